package table

import (
	"fmt"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/geneid"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/vocabulary"
	"github.com/sggm-step/sggm-step/pkg/internal/input/quality"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// axes is what a table shows of its two sides.
type axes struct {
	declared frame.Declaration
	header   string   // of the id column
	rows     []string // the ids; nil if there is no id column
	aliases  [][]string
	columns  []string
	// otherNames has a clue for a side whose members have a second name, under a header such as gene_symbol.
	otherNames []clue
	// levels looks at the values. It is nil where they cannot be had.
	levels func() quality.Levels
}

// clue is one piece of evidence on where the genes are.
type clue struct {
	genesIn, why string
}

func opposite(side string) string {
	if side == frame.InRows {
		return frame.InColumns
	}
	return frame.InRows
}

func (a axes) byFormat() []clue {
	if a.declared.GenesIn == "" {
		return nil
	}
	return []clue{{a.declared.GenesIn, a.declared.Why}}
}

func (a axes) byWanted(wanted []string) []clue {
	if len(wanted) == 0 {
		return nil
	}
	wanted = lists.Distinct(lists.Map(wanted, geneid.Fold))
	among := func(ids []string) int {
		index, found := geneid.NewIndex(ids, nil), map[int]bool{}
		for _, name := range wanted {
			for _, id := range index.Find(name) {
				found[id] = true
			}
		}
		return len(found)
	}
	rows, columns := among(a.rows), among(a.columns)
	for _, ids := range a.aliases {
		rows = max(rows, among(ids))
	}
	// Numbered samples match Entrez ids by chance, and a lone match may be a sample named after a gene.
	const why = "%d of the genes that were asked for are in the %s"
	enough := min(2, len(wanted))
	switch {
	case rows >= enough && rows > 4*columns && !vocabulary.IsRowNumbers(a.rows):
		return []clue{{frame.InRows, fmt.Sprintf(why, rows, frame.InRows)}}
	case columns >= enough && columns > 4*rows && !vocabulary.IsRowNumbers(a.columns):
		return []clue{{frame.InColumns, fmt.Sprintf(why, columns, frame.InColumns)}}
	}
	return nil
}

// side returns the ids on one side, and what to call them.
func (a axes) side(side string) (ids []string, name string) {
	if side == frame.InColumns {
		return a.columns, "column names"
	}
	return a.rows, "row ids"
}

// eachSide gathers the clues that look finds in the ids of each side.
func (a axes) eachSide(look func(ids []string) (vocabulary.Role, string)) (clues []clue) {
	for _, side := range []string{frame.InRows, frame.InColumns} {
		ids, name := a.side(side)
		switch role, why := look(ids); role {
		case vocabulary.Genes:
			clues = append(clues, clue{side, "the " + name + " " + why})
		case vocabulary.Samples:
			clues = append(clues, clue{opposite(side), "the " + name + " " + why})
		}
	}
	return clues
}

// sign is a kind of id, and what it says of a side on which most ids are of that kind.
type sign struct {
	fits func(id string) bool
	role vocabulary.Role
	says string
}

// bySigns takes, for each side, the first sign that most of its ids show.
func (a axes) bySigns(signs ...sign) []clue {
	return a.eachSide(func(ids []string) (vocabulary.Role, string) {
		for _, s := range signs {
			if id, ok := vocabulary.Most(ids, s.fits); ok {
				return s.role, s.says + ", such as " + prose.Quote(id)
			}
		}
		return vocabulary.NoRole, ""
	})
}

func (a axes) byAccessions() []clue {
	return a.bySigns(
		sign{vocabulary.IsSampleAccession, vocabulary.Samples, "look like sample accessions"},
		sign{vocabulary.IsGeneAccession, vocabulary.Genes, "look like gene or probe accessions"})
}

func (a axes) byWellKnownGenes() []clue {
	return a.eachSide(func(ids []string) (vocabulary.Role, string) {
		n, id := vocabulary.Count(ids, func(id string) bool { return vocabulary.IsWellKnownGene(strings.ToUpper(id)) })
		if n >= 3 || n == 2 && len(ids) <= 10 {
			return vocabulary.Genes, "include well-known genes, such as " + prose.Quote(id)
		}
		return vocabulary.NoRole, ""
	})
}

func (a axes) byHeader() []clue {
	why := "the id column is headed " + prose.Quote(a.header)
	switch vocabulary.RoleOf(a.header) {
	case vocabulary.Genes:
		return []clue{{frame.InRows, why}}
	case vocabulary.Samples:
		return []clue{{frame.InColumns, why}}
	}
	return nil
}

func (a axes) byWords() []clue {
	return a.bySigns(
		sign{vocabulary.IsGeneLabel, vocabulary.Genes, "read like names of genes"},
		sign{vocabulary.IsSampleLabel, vocabulary.Samples, "read like names of samples"})
}

func (a axes) byNumberedRun() []clue {
	clues := a.eachSide(func(ids []string) (vocabulary.Role, string) {
		if vocabulary.IsNumberedRun(ids) {
			return vocabulary.Samples, "are a run of numbered labels, such as " + prose.Quote(ids[0])
		}
		return vocabulary.NoRole, ""
	})
	// Two runs cancel out. With no ids to compare it with, one run is as likely to be of genes.
	if len(clues) > 1 || a.rows == nil {
		return nil
	}
	return clues
}

func (a axes) byLackOfIDs() []clue {
	if a.rows != nil {
		return nil
	}
	return []clue{{frame.InColumns, "the rows have no ids, and genes need names"}}
}

// byValues returns what the levels of the values say, and how clearly.
func (a axes) byValues() (clue, quality.Strength) {
	if a.levels == nil {
		return clue{}, quality.Silent
	}
	l, side := a.levels(), frame.InColumns
	if l.Strength == quality.Silent {
		return clue{}, quality.Silent
	}
	if l.InRows {
		side = frame.InRows
	}
	return clue{side, fmt.Sprintf("the %s differ in level as genes do (they explain %.0f%% of the variance, and the %s %.0f%%)", side, 100*l.Share, opposite(side), 100*l.Other)}, l.Strength
}

// hints returns the signs that the genes are on one side which are too weak to count alone.
func (a axes) hints(genesIn string) (hints []string) {
	if ids, name := a.side(genesIn); vocabulary.HasLongNumbers(ids) {
		hints = append(hints, "the "+name+" could be locus tags, such as "+prose.Quote(ids[0]))
	}
	if ids, name := a.side(opposite(genesIn)); vocabulary.AreReplicates(ids) {
		hints = append(hints, "the "+name+" read like replicates, such as "+prose.Quote(ids[0]))
	}
	return hints
}
