package patch

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/gauss"
	"github.com/sggm-step/sggm-step/pkg/internal/search/random"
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
		s := NewSolver(p, random.New(1))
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
		s := NewSolver(p, random.New(seed))
		for step := range 30 {
			s.move(step%d, 4)
		}
		start, got, want := s.graph, math.Inf(-1), math.Inf(-1)
		for choice := range set(1 << (d - 1)) {
			s.connect(d-1, choice, 1)
			want = max(want, slowScore(p, s.graph))
		}
		s.restore(&start, 0)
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
	s := NewSolver(p, random.New(1))
	if got := s.Anneal(p.Pinned, Schedule{Focus: appendNodes(nil, 1023), Sweeps: 50, Hot: 2}); got != p.Pinned {
		t.Errorf("the graph is %b", got[:10])
	}
}

func TestForbiddenCliquesNeverForm(t *testing.T) {
	p := randomProblem(2, 12)
	p.EdgeCost = -1
	p.Allowed = func(nodes []int) bool {
		return len(nodes) <= 8 && (!slices.Contains(nodes, 0) || !slices.Contains(nodes, 1))
	}
	s, largest := NewSolver(p, random.New(1)), 0
	for step := range 600 {
		s.move(step%p.Nodes, 2)
		s.decompose()
		for v := range p.Nodes {
			clique := appendNodes(nil, s.cliques[lowest(s.holders[v])].nodes)
			if largest = max(largest, len(clique)); !p.Allowed(clique) {
				t.Fatalf("step %d formed the clique %v", step, clique)
			}
		}
	}
	if largest != 8 {
		t.Errorf("the largest clique had %d nodes", largest)
	}
}
