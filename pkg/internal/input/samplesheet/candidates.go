package samplesheet

import (
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/input/names/namematch"
)

// candidate is a column that names some of the samples.
type candidate struct {
	*column
	namematch.Result
	standing  standing
	isNumeric bool
	// isExact says that most of its matches are exact.
	isExact bool
	// rows has the rows of each sample that it names, in order, and rowCount their total.
	rows     map[int][]int
	rowCount int
}

// mostLooseColumns bounds the time spent on a very wide table. Further columns match only exactly, unless they are headed as ids.
const mostLooseColumns = 1000

// candidates returns the columns that name some samples, other than by chance.
func (g *grid) candidates(names *namematch.Samples, samples int) (found []*candidate) {
	for i, col := range g.columns {
		if col.cells == nil {
			continue
		}
		leeway := namematch.Loose
		switch rank := col.rank(); {
		case rank >= numberedIDs && !g.transposed:
			leeway = namematch.LooseNumbers
		case rank < numberedIDs && (i >= mostLooseColumns || col.holdsMeasurements()):
			leeway = namematch.ExactOnly
		}
		if c := newCandidate(col, names, leeway); c != nil && !c.overlapsByChance(samples) {
			found = append(found, c)
		}
	}
	return found
}

// newCandidate returns nil if the column names no sample.
func newCandidate(col *column, names *namematch.Samples, leeway namematch.Leeway) *candidate {
	result := names.Match(col.cells.Texts, leeway)
	if len(result.Pairs) == 0 {
		return nil
	}
	c := &candidate{column: col, Result: result, standing: col.rank(), isNumeric: col.holdsNumbers(), rows: map[int][]int{}}
	c.isExact = 2*c.Count(namematch.Exact) >= c.named()
	rowsOf := make([][]int, len(col.cells.Texts))
	for row, code := range col.cells.Codes {
		rowsOf[code] = append(rowsOf[code], row)
	}
	for _, p := range c.Pairs {
		var rows []int
		for _, id := range p.IDs {
			rows = append(rows, rowsOf[id]...)
		}
		slices.Sort(rows)
		c.rows[p.Sample], c.rowCount = rows, c.rowCount+len(rows)
	}
	return c
}

func (c *candidate) named() int { return len(c.Pairs) }

func nearlyAll(part, whole int) bool { return 10*part >= 9*whole }

func (c *candidate) namesNearlyAsMany(other *candidate) bool {
	return nearlyAll(c.named(), other.named())
}

// repeats reports whether many samples have several rows, as they would by an age or a batch.
func (c *candidate) repeats() bool { return !nearlyAll(c.named(), c.rowCount) }

// overlapsByChance reports whether the column is a quantity, of which some values equal numeric sample names.
func (c *candidate) overlapsByChance(samples int) bool {
	return c.isNumeric && c.standing == attribute && !nearlyAll(c.named(), min(samples, len(c.cells.Codes)))
}

// yieldsTo reports whether the other column holds the ids even though it may name fewer samples.
func (c *candidate) yieldsTo(other *candidate) bool {
	switch {
	case other.standing < unknownHeader || other.repeats():
		return false
	case c.namesPatients():
		// A patient's barcode would give a normal sample the row of the tumour.
		return !other.namesPatients() && 4*other.named() >= c.named()
	case !c.isNumeric || 2*other.named() < c.named():
		return false
	case c.standing == rowNumbers || c.standing == numberedIDs:
		return other.standing == headedIDs && strings.Contains(strings.ToLower(other.name), "sample") && (other.isExact || c.standing == rowNumbers)
	}
	return c.standing == attribute || c.standing == unknownHeader && c.repeats() && other.isExact
}

// namesPatients reports whether most samples were matched by the patient in their TCGA barcode.
func (c *candidate) namesPatients() bool {
	n := 0
	for _, p := range c.Pairs {
		if p.Rule == namematch.Barcode && namematch.IsPatient(c.cells.Texts[p.IDs[0]]) {
			n++
		}
	}
	return 2*n > c.named()
}

// disagreement returns a sample to which two columns give rows that have none in common, or -1.
func disagreement(a, b *candidate) int {
	for _, p := range b.Pairs {
		ours := a.rows[p.Sample]
		isOurs := func(row int) bool { _, ok := slices.BinarySearch(ours, row); return ok }
		if ours != nil && !slices.ContainsFunc(b.rows[p.Sample], isOurs) {
			return p.Sample
		}
	}
	return -1
}
