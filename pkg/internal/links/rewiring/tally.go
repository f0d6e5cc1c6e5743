package rewiring

import (
	"cmp"
	"maps"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// Tally sums up the significant rows of one programme or column.
type Tally struct {
	// Context is a place in the table's.
	Context int
	// Genes and Subsets are the places of its rows without a caveat. The genes are in order of evidence, and the subsets of effect.
	Genes, Subsets []int
	// GenesWithCaveat and SubsetsWithCaveat count the others.
	GenesWithCaveat, SubsetsWithCaveat int
	SubsetsTested                      int
}

// fewestForBroad is the number of subsets from which a context can be said to rewire most of them.
const fewestForBroad = 5

// IsBroad reports whether the context rewires most subsets. Being rewired then tells no subset from the others.
func (t Tally) IsBroad() bool {
	return t.SubsetsTested >= fewestForBroad && 2*(len(t.Subsets)+t.SubsetsWithCaveat) > t.SubsetsTested
}

// IsEmpty reports whether the context has no significant row.
func (t Tally) IsEmpty() bool {
	return len(t.Genes)+len(t.Subsets)+t.GenesWithCaveat+t.SubsetsWithCaveat == 0
}

// Tallies returns one for each programme and column, in the order of the table's contexts.
func (t *Table) Tallies() (tallies []Tally) {
	for i, c := range t.Contexts {
		if c.Kind != findings.Gene {
			tallies = append(tallies, Tally{Context: i})
		}
	}
	for i, r := range t.Rows {
		if r.Context >= len(tallies) || !r.IsTested() {
			continue
		}
		own := &tallies[r.Context]
		clean, doubted := &own.Genes, &own.GenesWithCaveat
		if t.Pools[r.Pool].IsSubset {
			clean, doubted = &own.Subsets, &own.SubsetsWithCaveat
			own.SubsetsTested++
		}
		if r.IsSignificant() && r.Caveats == 0 {
			*clean = append(*clean, i)
		} else if r.IsSignificant() {
			*doubted++
		}
	}
	for _, own := range tallies {
		slices.SortStableFunc(own.Subsets, func(i, j int) int { return cmp.Compare(t.Rows[j].Effect, t.Rows[i].Effect) })
	}
	return tallies
}

// Notable returns those of a tally's subsets that may be singled out.
func (t *Table) Notable(own Tally) []int {
	return slices.DeleteFunc(slices.Clone(own.Subsets), func(i int) bool { return own.IsBroad() && !t.Rows[i].StandsOut })
}

// Modulation sums up the rows of a gene in focus against the context genes.
type Modulation struct {
	Gene string
	// Rows are the places of the significant ones without a caveat, best first.
	Rows               []int
	WithCaveat, Tested int
}

// Modulations returns one for each gene in focus, in the order of the table's genes.
func (t *Table) Modulations() []Modulation {
	byPool := map[int]Modulation{}
	for i, r := range t.Rows {
		if t.Contexts[r.Context].Kind != findings.Gene {
			continue
		}
		m := byPool[r.Pool]
		if m.Gene, m.Tested = t.Pools[r.Pool].Name, m.Tested+min(1, r.Links); r.IsSignificant() && r.Caveats == 0 {
			m.Rows = append(m.Rows, i)
		} else if r.IsSignificant() {
			m.WithCaveat++
		}
		byPool[r.Pool] = m
	}
	return lists.Map(slices.Sorted(maps.Keys(byPool)), func(pool int) Modulation { return byPool[pool] })
}

// CountRewired returns the number of genes with a significant row and no caveat, and that of the genes with any test.
func (t *Table) CountRewired() (rewired, tested int) {
	isRewired, isTested := make([]bool, len(t.Pools)), make([]bool, len(t.Pools))
	for _, r := range t.Rows {
		if r.IsTested() && !t.Pools[r.Pool].IsSubset {
			isTested[r.Pool], isRewired[r.Pool] = true, isRewired[r.Pool] || r.IsSignificant() && r.Caveats == 0
		}
	}
	return lists.Count(isRewired), lists.Count(isTested)
}
