package patch

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/sggm-step/sggm-step/pkg/internal/dice"
	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/model/gauss"
)

func randomProblem(seed uint64, d int) *Problem {
	rng, p := rand.New(rand.NewPCG(seed, 0)), &Problem{Nodes: d, Samples: 100, EdgeCost: 1}
	columns := make([][]float64, d)
	for v := range columns {
		for range p.Samples {
			columns[v] = append(columns[v], rng.NormFloat64())
		}
		for range min(v, 2) {
			floats.AddScaled(columns[v], rng.Float64()-0.5, columns[rng.IntN(v)])
		}
	}
	data := gauss.NewTable(columns)
	for a := range d {
		for b := range d {
			p.Correlation[a][b] = data.Correlation(a, b)
		}
	}
	return p
}

// solverOf returns a solver that is ready for single moves.
func solverOf(p *Problem, seed uint64) *Solver {
	s := NewSolver(p, dice.New(seed))
	s.gains = p.borrow()
	return s
}

// slowScore scores a graph by its cliques' Cholesky factors. It is -Inf if the graph is not decomposable.
func slowScore(p *Problem, g Graph) (score float64) {
	graph := chordal.New(p.Nodes)
	for a := range p.Nodes {
		for _, b := range appendNodes(nil, g[a]&(1<<a-1)) {
			graph.Flip(a, b)
		}
	}
	tree, cycle := graph.Cliques(nil)
	if cycle != nil {
		return math.Inf(-1)
	}
	for _, c := range tree {
		k := len(c.Nodes)
		l := gauss.Gather(nil, c.Nodes, func(a, b int) float64 { return p.Correlation[a][b] })
		gauss.Cholesky(l, k)
		for i := c.Separator; i < k; i++ {
			score -= float64(p.Samples)*math.Log(l[i*k+i]) + float64(i)*p.EdgeCost
		}
	}
	return score
}

func TestRedrawsAddUpToTheScore(t *testing.T) {
	for seed, d := range []int{5, 20, 64, 14} {
		p := randomProblem(uint64(seed), d)
		if d == 14 {
			p.EdgeCost = -0.2 // for cliques larger than maxFree
		}
		s := solverOf(p, 1)
		for step := range 600 {
			s.move(step%d, 2)
			if want := slowScore(p, s.graph); !(math.Abs(s.score-want) < 1e-5) {
				t.Fatalf("%d nodes, step %d: the running score is %g, not %g", d, step, s.score, want)
			}
		}
	}
}

// One junction tree does not offer every legal choice, so this takes the best over many.
func TestColdRedrawFindsTheBestNeighbours(t *testing.T) {
	const d = 7
	for seed := range uint64(20) {
		p := randomProblem(seed, d)
		s := solverOf(p, seed)
		for step := range 30 {
			s.move(step%d, 4)
		}
		start, got, want := s.graph, math.Inf(-1), math.Inf(-1)
		for choice := range set(1 << (d - 1)) {
			s.connect(d-1, choice, 0)
			want = max(want, slowScore(p, s.graph))
		}
		s.graph = start
		for range 100 {
			s.hasTree = false
			s.redraw(d-1, 0, ^set(0))
			got = max(got, slowScore(p, s.graph))
		}
		if math.Abs(got-want) > 1e-6 {
			t.Errorf("seed %d: redraws reach %g, and the best neighbours %g", seed, got, want)
		}
	}
}

func TestPinnedEdgesStay(t *testing.T) {
	p := randomProblem(1, 10)
	p.EdgeCost, p.Pinned = 1000, Graph{0b110, 0b101, 0b011}
	s := NewSolver(p, dice.New(1))
	if got := s.Anneal(p.Pinned, Schedule{Focus: appendNodes(nil, 1023), Sweeps: 50, Hot: 2}); got != p.Pinned {
		t.Errorf("the graph is %b", got[:10])
	}
}

func TestTablesOutliveTheGrowthOfTheirIndex(t *testing.T) {
	p, rng := randomProblem(1, 40), rand.New(rand.NewPCG(1, 1))
	gains := p.borrow()
	for range maxEntries {
		nodes := rng.Perm(p.Nodes)[:2+rng.IntN(4)]
		var g Graph
		var clique set
		for _, v := range nodes[1:] {
			clique |= 1 << v
		}
		got := p.scale().score(gains.within(nodes[0], clique, clique))
		if rng.IntN(200) > 0 {
			continue
		}
		complete := func(nodes set) float64 {
			for _, v := range appendNodes(nil, nodes) {
				g[v] = nodes &^ (1 << v)
			}
			return slowScore(p, g)
		}
		if want := -complete(clique) + complete(clique|1<<nodes[0]); !(math.Abs(got-want) < 1e-7) {
			t.Fatalf("%v: the gain is %g, not %g", nodes, got, want)
		}
	}
}

func TestQuickLog(t *testing.T) {
	for x := 1e-12; x < 10; x *= 1.003 {
		if math.Abs(quickLog(x)-math.Log(x)) > 1e-11 {
			t.Fatalf("quickLog(%g) = %.15g", x, quickLog(x))
		}
	}
}
