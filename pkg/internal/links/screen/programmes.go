package screen

import (
	"context"
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/links/caveats"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/simd"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
	"gonum.org/v1/gonum/stat"
)

// screenProgrammes returns the test of each edge's best programme. The edge is taken given no other gene, because a programme
// moves the links of a whole group of genes, and common neighbours would absorb that change.
//
// As in a pool, rough z-scores pick the programmes that get a full test: the first, and any that comes near it and could pass.
func screenProgrammes(ctx context.Context, t tester, data statistic.Data, edges []findings.Test, o Options) ([]findings.Test, error) {
	programmes, inAnalysis := data.Programmes, data.PlacesInAnalysis()
	if len(programmes) == 0 {
		return nil, nil
	}
	inAll, tests := rankProgrammes(programmes, nil), make([]findings.Test, len(edges))
	return tests, parallel.For(ctx, len(tests), o.Threads, func(_, i int) error {
		blank, best := findings.Test{A: edges[i].A, B: edges[i].B}, &tests[i]
		*best = findings.Test{A: blank.A, B: blank.B, P: 1, Untested: true}
		l, measured := t.linkOf(blank)
		if !canMakeGroups(blank, l.Samples(), l.Units()) {
			return nil
		}
		ranked, samples, scratch := inAll, inAnalysis, regress.NewScratch()
		defer scratch.Close()
		if l = l.In(scratch); measured != nil {
			ranked, samples = rankProgrammes(programmes, measured), lists.Keep(inAnalysis, measured)
		}
		bare := l.OnNeighbours()
		for _, p := range promising(l, bare, ranked) {
			blank.Context = programmes[p].Name
			scratch.Within(func() {
				g := l.AlongQuantity(ranked[p].Variable)
				test := g.Test(blank, bare, len(programmes))
				if test.P <= findings.Threshold && o.Measured.Measured != nil {
					g.Allowance = noiseAllowance(g, test, o.Measured, samples)
					test = g.Test(blank, bare, len(programmes))
				}
				keepBetter(best, test)
			})
		}
		return nil
	})
}

// rankedProgramme has the weights of each shape.
type rankedProgramme struct {
	statistic.Variable
	weights []statistic.Weighting
}

// rankProgrammes takes the marked samples, or all if marks is nil.
func rankProgrammes(programmes []expression.Covariate, marks []bool) []rankedProgramme {
	return lists.Map(programmes, func(p expression.Covariate) rankedProgramme {
		if marks != nil {
			p = p.ForSamples(marks)
		}
		v := statistic.NewVariable(p.Numbers)
		return rankedProgramme{v, v.AllWeights()}
	})
}

// promising returns the programmes that are worth a full test. A gene may follow a programme closely, so its rough z-score takes out a straight line.
func promising(l statistic.Link, bare regress.Design, programmes []rankedProgramme) []int {
	cosines := lists.Map(programmes, func(p rankedProgramme) (best float64) {
		bare.Scratch.Within(func() {
			if influence := l.RoughInfluence(bare.And(p.Scores)); influence != nil {
				for _, w := range p.weights {
					best = max(best, math.Abs(simd.Dot(influence, w.Values))/w.Length)
				}
				best /= math.Sqrt(simd.Dot(influence, influence))
			}
		})
		return best
	})
	order, n := lists.Descending(cosines), l.Samples()
	floor := max(leastCosine(len(programmes), n, neighbourMargin), cosines[order[0]]-roughMargin/math.Sqrt(float64(n)))
	return append(order[:1:1], slices.DeleteFunc(order[1:], func(p int) bool { return !(cosines[p] > floor) })...)
}

// noiseAllowance returns the change in a link that the measurement noise of its genes could account for. samples are its places in the analysis.
func noiseAllowance(g statistic.Ordered, t findings.Test, c caveats.Cohort, samples []int) float64 {
	context, drift := g.Context(), 0.0
	for i, gene := range []statistic.Variable{g.A, g.B} {
		left := 1 - math.Pow(stat.Correlation(gene.Scores, context.Scores, nil), 2)
		drift += caveats.Drift(c.Noise(c.Measured[t.Pair()[i]], samples), context.Weights(t.Shape), left)
	}
	return math.Abs(drift * regress.PartialCorrelation(g.A.Scores, g.B.Scores, context.Scores))
}
