package search

import (
	"math"
	"math/bits"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/search/moves"
)

// everyGraph visits each decomposable graph of a few nodes with its score above
// the empty one. It tries all sets of edges, and takes determinants from gonum.
func everyGraph(p *problem, visit func(rows []uint, score float64)) {
	d := len(p.names)
	terms := make([]float64, 1<<d)
	for set := 1; set < len(terms); set++ {
		m := mat.NewDense(d, d, nil)
		for a := range d {
			for b := range d {
				if a == b || set>>a&(set>>b)&1 != 0 {
					m.Set(a, b, p.data.Correlation(a, b))
				}
			}
		}
		terms[set] = -float64(p.data.Samples) / 2 * math.Log(mat.Det(m))
	}
	rows := make([]uint, d)
	var decide func(a, b int)
	decide = func(a, b int) {
		switch {
		case a == d:
			if score, ok := eliminate(rows, terms, p.scorer.EdgeCost); ok {
				visit(rows, score)
			}
		case b == a:
			decide(a+1, 0)
		default:
			for range 2 {
				decide(a, b+1)
				rows[a], rows[b] = rows[a]^1<<b, rows[b]^1<<a
			}
		}
	}
	decide(0, 0)
}

// eliminate takes away nodes whose neighbours are complete, and reports whether that removes all.
func eliminate(rows []uint, terms []float64, edgeCost float64) (score float64, ok bool) {
	left := uint(1)<<len(rows) - 1
	for before := uint(0); left != before; {
		before = left
		for v, row := range rows {
			around, complete := row&left, left>>v&1 != 0
			for rest := around; rest != 0 && complete; rest &= rest - 1 {
				u := bits.TrailingZeros(rest)
				complete = around&^rows[u] == 1<<u
			}
			if complete {
				score += terms[around|1<<v] - terms[around] - edgeCost*float64(bits.OnesCount(around))
				left &^= 1 << v
			}
		}
	}
	return score, left == 0
}

func TestPlainSearchFindsTheBestOfAllGraphs(t *testing.T) {
	decomposable := map[int]int{4: 61, 5: 822, 6: 18154, 7: 617675} // OEIS A058862
	for seed := range uint64(24) {
		d := 4 + int(seed%4)
		data, o := scenario.Banded(seed, d, 50<<(seed%5)), Options{NoStrata: true, Seed: seed}
		p, best, count := mustProblem(t, data, o), 0.0, 0
		everyGraph(p, func(_ []uint, score float64) { best, count = max(best, score), count+1 })
		near(t, "the number of graphs", float64(count), float64(decomposable[d]), 0)
		near(t, "score", mustRun(t, data, o).Model.Score.Total, p.emptyScore+best, 1e-6)
	}
}

func TestPosteriorApproachesThatOverAllGraphs(t *testing.T) {
	for seed := range uint64(4) {
		data, o := scenario.Banded(seed, 5, 60), Options{NoStrata: true, Effort: 10}
		p := mustProblem(t, data, o)
		total, with := 0.0, map[string]float64{}
		everyGraph(p, func(rows []uint, score float64) {
			total += math.Exp(score)
			for a, row := range rows {
				for b := range rows {
					with[p.names[a]+"-"+p.names[b]] += float64(row>>b&1) * math.Exp(score)
				}
			}
		})
		for name, e := range edgesOf(mustRun(t, data, o).Model) {
			near(t, "posterior of "+name, *e.Posterior, with[name]/total, 0.01)
		}
	}
}

func TestPosteriorSurvivesAFarBetterModel(t *testing.T) {
	p, e := newPosterior(0), moves.NewEdge(0, 1)
	p.visit(1, 0)
	p.flip(e)
	p.visit(2, 1000)
	p.visit(2, 1000)
	p.flip(e)
	p.visit(3, 1000+math.Log(3))
	near(t, "posterior", p.ofCurrent(e), 0.75, 1e-12)
}
