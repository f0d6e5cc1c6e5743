package screen

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/links/caveats"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/pvalue"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/simd"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

// fewestForRough is the number of subjects below which every edge gets a full test, as only that tells whether its groups are large enough.
const fewestForRough = 6 * findings.MinGroup

// programmeScreen tests the edges of one subset against the programmes.
type programmeScreen struct {
	programmes []expression.Covariate
	inAll      []rankedProgramme
	measured   caveats.Cohort
	// samples are the data's places in the analysis, and noise remembers each gene's in all of those.
	samples []int
	noise   map[string]func() []float64
}

// rankedProgramme has the weights of a trend.
type rankedProgramme struct {
	statistic.Variable
	weights []float64
}

// screenProgrammes returns the test of each edge's best programme. The edge is taken given no other gene, because a programme
// moves the links of a whole group of genes, and common neighbours would absorb that change. Only a trend is tested: with heavy
// tails, the samples at both ends of a programme are those that are extreme in all genes, and normalization bends their links.
func screenProgrammes(ctx context.Context, t tester, data statistic.Data, edges []findings.Test, o Options) ([]findings.Test, error) {
	if len(data.Programmes) == 0 {
		return nil, nil
	}
	s := programmeScreen{programmes: data.Programmes, measured: o.Measured, samples: data.PlacesInAnalysis(), noise: map[string]func() []float64{}}
	s.inAll = s.rank(nil)
	for name, values := range o.Measured.Measured {
		s.noise[name] = sync.OnceValue(func() []float64 { return o.Measured.Noise(values, s.samples) })
	}
	tests := make([]findings.Test, len(edges))
	return tests, parallel.For(ctx, len(tests), o.Threads, func(_, i int) error {
		blank := findings.Test{A: edges[i].A, B: edges[i].B}
		l, kept := t.linkOf(blank)
		tests[i] = s.test(blank, l, kept)
		return nil
	})
}

// rank takes the marked samples, or all if marks is nil.
func (s programmeScreen) rank(marks []bool) []rankedProgramme {
	return lists.Map(s.programmes, func(p expression.Covariate) rankedProgramme {
		if marks != nil {
			p = p.ForSamples(marks)
		}
		v := statistic.NewVariable(p.Numbers)
		return rankedProgramme{v, v.Weights(findings.Trend)}
	})
}

// test takes a link in the kept samples. As in a pool, rough z-scores pick the programmes that get a full
// test: those that could pass, and come near the first. If there is none, the link keeps its best rough test.
func (s programmeScreen) test(blank findings.Test, l statistic.Link, kept []bool) findings.Test {
	best, ranked, tries := findings.Test{A: blank.A, B: blank.B, P: 1, Untested: true}, s.inAll, len(s.programmes)
	if !canMakeGroups(blank, l.Samples(), l.Units()) {
		return best
	}
	scratch := regress.NewScratch()
	defer scratch.Close()
	if l = l.In(scratch); kept != nil {
		ranked = s.rank(kept)
	}
	bare := l.OnNeighbours()
	rough := lists.Map(ranked, func(p rankedProgramme) float64 { return l.AlongQuantity(p.Variable).RoughTrend(bare, p.weights) })
	order := lists.Descending(rough)
	first := rough[order[0]]
	floor := max(pvalue.Deviate(findings.Threshold/float64(tries))-neighbourMargin, first-roughMargin)
	if 0 < first && first <= floor && l.Units() >= fewestForRough {
		blank.Context, blank.Shape, blank.Z, blank.P = s.programmes[order[0]].Name, findings.Trend, first, min(1, pvalue.TwoSided(first)*float64(tries))
		return blank
	}
	for _, i := range append(order[:1:1], slices.DeleteFunc(order[1:], func(i int) bool { return rough[i] <= floor })...) {
		g := l.AlongQuantity(ranked[i].Variable)
		blank.Context, g.OnlyTrend, g.Allowance = s.programmes[i].Name, true, s.allowance(g, blank, kept)
		scratch.Within(func() { keepBetter(&best, g.Test(blank, bare, tries)) })
	}
	return best
}

// allowance returns the change in a link that the measurement noise of its genes could account for.
func (s programmeScreen) allowance(g statistic.Ordered, t findings.Test, kept []bool) float64 {
	if s.measured.Measured == nil {
		return 0
	}
	correlation := func(x, y []float64) float64 { return simd.Dot(x, y) / math.Sqrt(simd.Dot(x, x)*simd.Dot(y, y)) }
	scores := g.Context().Scores
	drift, follows := 0.0, [2]float64{correlation(g.A.Scores, scores), correlation(g.B.Scores, scores)}
	for i, name := range t.Pair() {
		var noise []float64
		if kept == nil {
			noise = s.noise[name]()
		} else {
			noise = s.measured.Noise(s.measured.Measured[name], lists.Keep(s.samples, kept))
		}
		drift += caveats.Drift(noise, scores, 1-follows[i]*follows[i])
	}
	partial := (correlation(g.A.Scores, g.B.Scores) - follows[0]*follows[1]) / math.Sqrt((1-follows[0]*follows[0])*(1-follows[1]*follows[1]))
	// A gene that is the programme, or is constant, has no link to test.
	if allowance := math.Abs(drift * partial); allowance < math.Inf(1) {
		return allowance
	}
	return 0
}
