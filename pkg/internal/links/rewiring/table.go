package rewiring

import (
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// Table holds every test of a run. Its JSON is part of the stored format.
type Table struct {
	// Genes are the names that the pools' links refer to.
	Genes    []string  `json:"genes"`
	Pools    []Pool    `json:"pools"`
	Contexts []Context `json:"contexts"`
	// Rows are in order, best first.
	Rows []Row `json:"rows"`
}

// Pool is the links of a gene with its partners, or those of a subset's genes with theirs.
type Pool struct {
	Name     string `json:"name"`
	IsSubset bool   `json:"subset,omitempty"`
	// Links are places in Table.Genes. Each link of a gene has that gene first.
	Links [][2]int32 `json:"links"`
}

// Context is a programme, a column or a gene.
type Context struct {
	Name string        `json:"name"`
	Kind findings.Kind `json:"kind"`
	// Levels are those of a column of labels that were compared.
	Levels []string `json:"levels,omitempty"`
}

// Row is the test of one pool against one context.
type Row struct {
	// Pool and Context are places in the Table.
	Pool    int `json:"pool"`
	Context int `json:"context"`
	// Links counts those that the samples could measure. If that is none, the row has no test.
	Links int `json:"links"`
	// Level is a place in the context's Levels. That level is the second of the two groups, and all others are the first.
	// The groups of any other context are its lowest and its highest third.
	Level int `json:"level,omitempty"`
	// Effect is the root mean square of the differences in r between the groups, less what noise gives.
	Effect float64 `json:"effect"`
	P      float64 `json:"p"`
	Q      float64 `json:"q"`
	// Caveats has Confounded only if P is at most findings.Threshold.
	Caveats findings.Caveats `json:"caveats,omitempty"`
	// StandsOut says of a significant subset that its Effect lies clearly above that of the context's median subset.
	StandsOut bool `json:"stands_out,omitempty"`
	// Detail is nil unless the row is significant.
	Detail *Detail `json:"detail,omitempty"`

	// effectError is the standard error of the square of a subset's Effect.
	effectError float64
}

// IsTested reports whether the row has a p-value.
func (r Row) IsTested() bool { return r.Links > 0 }

// IsSignificant reports whether the pool is rewired, at the false discovery rate of the findings.
func (r Row) IsSignificant() bool { return r.Detail != nil }

// Detail says how the links of a pool change.
type Detail struct {
	// Samples counts those of the two groups.
	Samples [2]int `json:"samples"`
	// Changes has one for each of the pool's links. They are whole numbers, as a run can store a million.
	Changes        []Change `json:"changes"`
	ConfoundedWith []string `json:"confounded_with,omitempty"`
}

// Change holds 100 times a link's z-score, and its r in each group. All are 0 if it could not be measured.
type Change [3]int16

func newChange(z float64, r [2]float64) (c Change) {
	for i, x := range [...]float64{z, r[0], r[1]} {
		c[i] = int16(math.Round(100 * max(-300, min(300, x))))
	}
	return c
}

// Z is positive if r is higher in the second group. It is scaled down where noise could account for it.
func (c Change) Z() float64 { return float64(c[0]) / 100 }

// R returns the correlation in a group.
func (c Change) R(group int) float64 { return float64(c[1+group]) / 100 }

// Link is one of a significant row's.
type Link struct {
	A, B string
	Change
}

// LinksOf returns the measured links of a significant row, those with the clearest change first.
func (t *Table) LinksOf(r Row) []Link {
	// A key has the size of z above the place, so that plain numbers are sorted.
	keys := make([]int64, 0, len(r.Detail.Changes))
	for i, change := range r.Detail.Changes {
		if change != (Change{}) {
			keys = append(keys, -int64(max(change[0], -change[0]))<<32|int64(i))
		}
	}
	slices.Sort(keys)
	return lists.Map(keys, func(key int64) Link {
		ends := t.Pools[r.Pool].Links[uint32(key)]
		return Link{t.Genes[ends[0]], t.Genes[ends[1]], r.Detail.Changes[uint32(key)]}
	})
}

// IsSound reports whether every place in a table that was read back refers to something.
func (t *Table) IsSound() bool {
	within := func(i, n int) bool { return 0 <= i && i < n }
	isStray := func(ends [2]int32) bool {
		return !within(int(ends[0]), len(t.Genes)) || !within(int(ends[1]), len(t.Genes))
	}
	return !slices.ContainsFunc(t.Pools, func(p Pool) bool { return slices.ContainsFunc(p.Links, isStray) }) &&
		!slices.ContainsFunc(t.Rows, func(r Row) bool {
			return !within(r.Pool, len(t.Pools)) || !within(r.Context, len(t.Contexts)) || !within(r.Level, max(1, len(t.Contexts[r.Context].Levels))) ||
				r.Detail != nil && len(r.Detail.Changes) != len(t.Pools[r.Pool].Links)
		})
}

// MarkSameGene gives that caveat to a significant row whose context is another probe of its gene, or whose statistic
// exceeds chance mostly through links between probes of one gene.
func (t *Table) MarkSameGene(isSame func(a, b string) bool) {
	for i, r := range t.Rows {
		if !r.IsSignificant() {
			continue
		}
		var same, all float64
		for _, l := range t.LinksOf(r) {
			excess := l.Z()*l.Z() - 1
			if all += excess; isSame(l.A, l.B) {
				same += excess
			}
		}
		if c := t.Contexts[r.Context]; same > 0 && 2*same > all || c.Kind == findings.Gene && isSame(c.Name, t.Pools[r.Pool].Name) {
			t.Rows[i].Caveats |= findings.SameGene
		}
	}
}
