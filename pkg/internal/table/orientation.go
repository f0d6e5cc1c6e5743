package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/geneid"
)

// axes is what a table shows of its two sides.
type axes struct {
	declared clue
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
	if side == inRows {
		return inColumns
	}
	return inRows
}

// orient decides where the genes are. A transposed matrix gives confident
// nonsense, so it goes by evidence and never by shape: the strongest kind of
// evidence decides, and if that points both ways the user must.
func (r *reading) orient(a axes) error {
	ranks := [][]clue{a.byFormat(), a.byWanted(r.wanted), a.byAccessions(), a.byHeader(), a.byWellKnownGenes(), a.byLabels(), a.byLackOfIDs()}
	const lastStrong, ofHeader, ofLabels = 2, 3, 5
	// A Xena table has "sample" in its corner, over its genes, so that word yields to the names themselves.
	if roleOf(a.header) == ofSamples {
		ranks[ofHeader], ranks[ofHeader+1] = ranks[ofHeader+1], slices.Concat(ranks[ofHeader], ranks[ofLabels])
		ranks[ofLabels] = nil
	}
	decisive := slices.IndexFunc(ranks, func(clues []clue) bool { return len(clues) > 0 })
	if r.GenesIn = r.opts.GenesIn; r.GenesIn != "" {
		r.Evidence = append(r.Evidence, "--genes-in says so")
	} else if decisive < 0 {
		return fault.Inputf("nothing tells whether the genes are the rows (%s) or the columns (%s); give --genes-in rows or --genes-in columns",
			some(a.rows[:min(3, len(a.rows))]), some(a.columns[:min(3, len(a.columns))]))
	} else {
		first := ranks[decisive][0]
		if i := slices.IndexFunc(ranks[decisive], func(c clue) bool { return c.genesIn != first.genesIn }); i >= 0 {
			return fault.Inputf("the genes could be in rows or in columns: %s, but %s; give --genes-in rows or --genes-in columns", first.why, ranks[decisive][i].why)
		}
		r.GenesIn = first.genesIn
	}
	for rank, clues := range ranks {
		for _, c := range clues {
			if c.genesIn == r.GenesIn {
				r.Evidence = append(r.Evidence, c.why)
			} else if rank <= lastStrong {
				r.warnf("the genes were taken to be in %s, although %s", r.GenesIn, c.why)
			}
		}
	}
	return nil
}

func (a axes) byFormat() []clue {
	if a.declared.genesIn == "" {
		return nil
	}
	return []clue{a.declared}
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
	rows, _ := count(a.rows, isWanted)
	for _, ids := range a.aliases {
		n, _ := count(ids, isWanted)
		rows = max(rows, n)
	}
	columns, _ := count(a.columns, isWanted)
	// Numbered samples match Entrez ids by chance, and a lone match may be a sample named after a gene.
	const why = "%d of the genes that were asked for are in the %s"
	enough := min(2, len(set))
	switch {
	case rows >= enough && rows > 4*columns && !isCounting(a.rows):
		return []clue{{inRows, fmt.Sprintf(why, rows, inRows)}}
	case columns >= enough && columns > 4*rows && !isCounting(a.columns):
		return []clue{{inColumns, fmt.Sprintf(why, columns, inColumns)}}
	}
	return nil
}

// count returns how many ids pass a test, and the first that does.
func count(ids []string, test func(string) bool) (n int, first string) {
	for _, id := range ids {
		if test(id) {
			if n++; n == 1 {
				first = id
			}
		}
	}
	return n, first
}

// most returns an id that passes a test, if more than half of them do. It looks at a few hundred, evenly spread.
func most(ids []string, test func(string) bool) (string, bool) {
	var picked []string
	for i := 0; i < len(ids); i += 1 + len(ids)/500 {
		picked = append(picked, ids[i])
	}
	n, first := count(picked, test)
	return first, 2*n > len(picked)
}

// eachSide gathers the clues that look finds in the ids of each side.
func (a axes) eachSide(look func(ids []string) (role, string)) (clues []clue) {
	for _, side := range []string{inRows, inColumns} {
		ids, name := a.rows, "row ids"
		if side == inColumns {
			ids, name = a.columns, "column names"
		}
		switch role, why := look(ids); role {
		case ofGenes:
			clues = append(clues, clue{side, "the " + name + " " + why})
		case ofSamples:
			clues = append(clues, clue{opposite(side), "the " + name + " " + why})
		}
	}
	return clues
}

func (a axes) byAccessions() []clue {
	return a.eachSide(func(ids []string) (role, string) {
		if id, ok := most(ids, sampleID.MatchString); ok {
			return ofSamples, "look like sample accessions, such as " + quote(id)
		}
		if id, ok := most(ids, geneID.MatchString); ok {
			return ofGenes, "look like gene or probe accessions, such as " + quote(id)
		}
		return noRole, ""
	})
}

func (a axes) byWellKnownGenes() []clue {
	return a.eachSide(func(ids []string) (role, string) {
		n, id := count(ids, func(id string) bool { return wellKnownGenes[strings.ToUpper(id)] })
		if n >= 3 || n == 2 && len(ids) <= 10 {
			return ofGenes, "include well-known genes, such as " + quote(id)
		}
		return noRole, ""
	})
}

func (a axes) byHeader() []clue {
	why := "the id column is headed " + quote(a.header)
	switch roleOf(a.header) {
	case ofGenes:
		return []clue{{inRows, why}}
	case ofSamples:
		return []clue{{inColumns, why}}
	}
	return nil
}

func (a axes) byLabels() []clue {
	clues := a.eachSide(func(ids []string) (role, string) {
		if id, ok := most(ids, geneWord.MatchString); ok {
			return ofGenes, "read like names of genes, such as " + quote(id)
		}
		if id, ok := most(ids, sampleWord.MatchString); ok {
			return ofSamples, "read like names of samples, such as " + quote(id)
		}
		return noRole, ""
	})
	if len(clues) > 0 {
		return clues
	}
	clues = a.eachSide(func(ids []string) (role, string) {
		if isNumberedRun(ids) {
			return ofSamples, "are a run of numbered labels, such as " + quote(ids[0])
		}
		return noRole, ""
	})
	// Two runs cancel out. With no ids to compare it with, one run is as likely to be of genes.
	if len(clues) > 1 || a.rows == nil {
		return nil
	}
	return clues
}

// isNumberedRun reports whether nearly all ids are one stem and a number, as AML0001 and AML0004 are.
func isNumberedRun(ids []string) bool {
	if len(ids) < 3 {
		return false
	}
	middle := numberedLabel.FindStringSubmatch(ids[len(ids)/2])
	if middle == nil || placeholder.MatchString(middle[1]) {
		return false
	}
	n, _ := count(ids, func(id string) bool {
		number, ok := strings.CutPrefix(id, middle[1])
		return ok && isDigits(number)
	})
	return 10*n >= 9*len(ids)
}

func isDigits(s string) bool { return s != "" && strings.Trim(s, "0123456789") == "" }

// isCounting reports whether ids are 0, 1, 2 and so on, or the same from 1.
func isCounting(ids []string) bool {
	start := 1
	if len(ids) > 0 && ids[0] == "0" {
		start = 0
	}
	for i, id := range ids {
		if id != fmt.Sprint(start+i) {
			return false
		}
	}
	return len(ids) > 0
}

func (a axes) byLackOfIDs() []clue {
	if a.rows != nil {
		return nil
	}
	return []clue{{inColumns, "the rows have no ids, and genes need names"}}
}
