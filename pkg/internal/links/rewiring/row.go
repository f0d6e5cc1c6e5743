package rewiring

import (
	"math"
	"sync"

	"github.com/sggm-step/sggm-step/pkg/internal/links/caveats"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// tester tests pools against one context. Goroutines may share it.
type tester struct {
	*view
	context Context
	// differsInDepth and rivals have an entry for each contrast.
	differsInDepth []bool
	rivals         []func() []rival
}

// rival is a column that accounts for much of a contrast, with a view of what it leaves.
type rival struct {
	name string
	rest *view
}

func newTester(c caveats.Cohort, genes []gene, d design, name string, kind findings.Kind) *tester {
	t := &tester{view: newView(c, genes, d)}
	t.context = Context{Name: name, Kind: kind, Levels: t.names}
	for _, own := range t.contrasts {
		t.differsInDepth = append(t.differsInDepth, c.DiffersInDepth([2][]int{lists.Pick(t.samples, own.groups[0]), lists.Pick(t.samples, own.groups[1])}))
		t.rivals = append(t.rivals, sync.OnceValue(func() (rivals []rival) {
			for _, other := range c.Data.Rivals(kind, name) {
				if rest, matters := t.without(own, other); matters {
					rivals = append(rivals, rival{other.Name, newView(c, genes, rest)})
				}
			}
			return rivals
		}))
	}
	return t
}

// best pools some links along the contrast with the highest statistic. It has no slopes if no link could be measured.
func (v *view) best(pool [][2]int32, scratch *regress.Scratch) (p pooled, contrast int) {
	if len(v.contrasts) == 0 {
		return p, 0
	}
	links, highest := v.links(pool, scratch), math.Inf(-1)
	for i := 0; i < len(v.contrasts) && len(v.contrasts) > 1; i++ {
		scratch.Within(func() {
			own := v.pool(links, i, scratch)
			if statistic, mean := own.sums(); mean > 0 && statistic-mean > highest {
				highest, contrast = statistic-mean, i
			}
		})
	}
	p = v.pool(links, contrast, scratch)
	p.correlate()
	return p, contrast
}

// test returns a row without its places and its q-value. It has a Detail if it may prove significant.
func (t *tester) test(pool Pool) Row {
	scratch := regress.NewScratch()
	defer scratch.Close()
	p, contrast := t.best(pool.Links, scratch)
	if len(p.slopes) == 0 {
		return Row{P: 1, Q: 1}
	}
	c := t.contrasts[contrast]
	r := Row{Links: len(p.slopes), Level: c.level, Effect: min(2, c.gap*math.Sqrt(max(0, p.meanSquare())))}
	if pool.IsSubset {
		r.effectError = c.gap * c.gap * p.meanSquareError()
	}
	// Šidák's correction allows for the other levels.
	r.P = -math.Expm1(float64(len(t.contrasts)) * math.Log1p(-p.pValue()))
	if isOff(p, contrast, pool.IsSubset) {
		r.Caveats |= findings.GeneOff
	}
	if t.differsInDepth[contrast] {
		r.Caveats |= findings.Depth
	}
	if r.P > findings.Threshold {
		return r
	}
	r.Detail = &Detail{Samples: [2]int{len(c.groups[0]), len(c.groups[1])}, Changes: make([]Change, len(pool.Links))}
	for _, s := range p.slopes {
		scratch.Within(func() { r.Detail.Changes[s.place] = newChange(s.trust*s.z, s.within(c, scratch)) })
	}
	for _, other := range t.rivals[contrast]() {
		if rest, _ := other.rest.best(pool.Links, scratch); len(rest.slopes) == 0 || rest.pValue() > findings.Threshold {
			r.Caveats, r.Detail.ConfoundedWith = r.Caveats|findings.Confounded, append(r.Detail.ConfoundedWith, other.name)
		}
	}
	return r
}

// isOff reports whether most of a pool's statistic comes from links with a gene that is hardly expressed where the link is weak.
// For a gene's pool it is enough that the gene itself is so where its links are weak on the whole.
func isOff(p pooled, contrast int, isSubset bool) bool {
	weakGroup := func(growth float64) int {
		if growth < 0 {
			return 1
		}
		return 0
	}
	var off, all, growth float64
	for _, s := range p.slopes {
		part, weak := s.trust*s.trust*s.z*s.z, weakGroup(s.r*s.z)
		if s.a.isOff[contrast][weak] || s.b.isOff[contrast][weak] {
			off += part
		}
		all, growth = all+part, growth+s.r*s.z
	}
	return 2*off > all || !isSubset && p.slopes[0].a.isOff[contrast][weakGroup(growth)]
}
