package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/geneid"
	"github.com/sggm-step/sggm-step/pkg/internal/support/excerpt"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/vocabulary"
)

// axes is what a table shows of its two sides.
type axes struct {
	declared frame.Declaration
	header   string   // of the id column
	rows     []string // the ids; nil if there is no id column
	aliases  [][]string
	columns  []string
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

// orientation is a decision on where the genes are.
type orientation struct {
	genesIn  string
	evidence []string // the clues that agree
	against  []string // the strong clues that do not
}

// orient decides where the genes are, unless given, the value of --genes-in, says so. A transposed
// matrix gives confident nonsense, so it goes by evidence and never by shape. The strongest
// kind of evidence decides. If that points both ways, or there is none, the user must.
func (a axes) orient(given string, wanted []string) (orientation, error) {
	ranks := [][]clue{a.byFormat(), a.byWanted(wanted), a.byAccessions(), a.byHeader(), a.byWellKnownGenes(), a.byLabels(), a.byLackOfIDs()}
	const lastStrong, ofHeader, ofLabels = 2, 3, 5
	// A Xena table has "sample" in its corner, over its genes, so that word yields to the names themselves.
	if vocabulary.RoleOf(a.header) == vocabulary.Samples {
		ranks[ofHeader], ranks[ofHeader+1] = ranks[ofHeader+1], slices.Concat(ranks[ofHeader], ranks[ofLabels])
		ranks[ofLabels] = nil
	}
	var o orientation
	switch decisive := slices.IndexFunc(ranks, func(clues []clue) bool { return len(clues) > 0 }); {
	case given != "":
		o.genesIn, o.evidence = given, []string{"--genes-in says so"}
	case decisive < 0:
		return o, fault.Inputf("nothing tells whether the genes are the rows (%s) or the columns (%s); give --genes-in rows or --genes-in columns",
			excerpt.List(a.rows[:min(3, len(a.rows))]), excerpt.List(a.columns[:min(3, len(a.columns))]))
	default:
		first := ranks[decisive][0]
		if i := slices.IndexFunc(ranks[decisive], func(c clue) bool { return c.genesIn != first.genesIn }); i >= 0 {
			return o, fault.Inputf("the genes could be in rows or in columns: %s, but %s; give --genes-in rows or --genes-in columns", first.why, ranks[decisive][i].why)
		}
		o.genesIn = first.genesIn
	}
	for rank, clues := range ranks {
		for _, c := range clues {
			if c.genesIn == o.genesIn {
				o.evidence = append(o.evidence, c.why)
			} else if rank <= lastStrong {
				o.against = append(o.against, c.why)
			}
		}
	}
	return o, nil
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
	set := make(map[string]bool, len(wanted))
	for _, gene := range wanted {
		set[geneid.Fold(gene)] = true
	}
	isWanted := func(id string) bool { return set[geneid.Fold(id)] }
	rows, _ := vocabulary.Count(a.rows, isWanted)
	for _, ids := range a.aliases {
		n, _ := vocabulary.Count(ids, isWanted)
		rows = max(rows, n)
	}
	columns, _ := vocabulary.Count(a.columns, isWanted)
	// Numbered samples match Entrez ids by chance, and a lone match may be a sample named after a gene.
	const why = "%d of the genes that were asked for are in the %s"
	enough := min(2, len(set))
	switch {
	case rows >= enough && rows > 4*columns && !vocabulary.IsRowNumbers(a.rows):
		return []clue{{frame.InRows, fmt.Sprintf(why, rows, frame.InRows)}}
	case columns >= enough && columns > 4*rows && !vocabulary.IsRowNumbers(a.columns):
		return []clue{{frame.InColumns, fmt.Sprintf(why, columns, frame.InColumns)}}
	}
	return nil
}

// eachSide gathers the clues that look finds in the ids of each side.
func (a axes) eachSide(look func(ids []string) (vocabulary.Role, string)) (clues []clue) {
	for _, side := range []string{frame.InRows, frame.InColumns} {
		ids, name := a.rows, "row ids"
		if side == frame.InColumns {
			ids, name = a.columns, "column names"
		}
		switch role, why := look(ids); role {
		case vocabulary.Genes:
			clues = append(clues, clue{side, "the " + name + " " + why})
		case vocabulary.Samples:
			clues = append(clues, clue{opposite(side), "the " + name + " " + why})
		}
	}
	return clues
}

func (a axes) byAccessions() []clue {
	return a.eachSide(func(ids []string) (vocabulary.Role, string) {
		if id, ok := vocabulary.Most(ids, vocabulary.IsSampleAccession); ok {
			return vocabulary.Samples, "look like sample accessions, such as " + excerpt.Quote(id)
		}
		if id, ok := vocabulary.Most(ids, vocabulary.IsGeneAccession); ok {
			return vocabulary.Genes, "look like gene or probe accessions, such as " + excerpt.Quote(id)
		}
		return vocabulary.NoRole, ""
	})
}

func (a axes) byWellKnownGenes() []clue {
	return a.eachSide(func(ids []string) (vocabulary.Role, string) {
		n, id := vocabulary.Count(ids, func(id string) bool { return vocabulary.IsWellKnownGene(strings.ToUpper(id)) })
		if n >= 3 || n == 2 && len(ids) <= 10 {
			return vocabulary.Genes, "include well-known genes, such as " + excerpt.Quote(id)
		}
		return vocabulary.NoRole, ""
	})
}

func (a axes) byHeader() []clue {
	why := "the id column is headed " + excerpt.Quote(a.header)
	switch vocabulary.RoleOf(a.header) {
	case vocabulary.Genes:
		return []clue{{frame.InRows, why}}
	case vocabulary.Samples:
		return []clue{{frame.InColumns, why}}
	}
	return nil
}

func (a axes) byLabels() []clue {
	clues := a.eachSide(func(ids []string) (vocabulary.Role, string) {
		if id, ok := vocabulary.Most(ids, vocabulary.IsGeneLabel); ok {
			return vocabulary.Genes, "read like names of genes, such as " + excerpt.Quote(id)
		}
		if id, ok := vocabulary.Most(ids, vocabulary.IsSampleLabel); ok {
			return vocabulary.Samples, "read like names of samples, such as " + excerpt.Quote(id)
		}
		return vocabulary.NoRole, ""
	})
	if len(clues) > 0 {
		return clues
	}
	clues = a.eachSide(func(ids []string) (vocabulary.Role, string) {
		if vocabulary.IsNumberedRun(ids) {
			return vocabulary.Samples, "are a run of numbered labels, such as " + excerpt.Quote(ids[0])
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
