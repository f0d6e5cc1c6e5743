package paper

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// centredData returns the first d variables of Appendix C with mean zero, by columns and by rows.
func centredData(seed uint64, d, n int) (sggm.Data, [][]float64) {
	data := AppendixC(seed, n)
	data = sggm.Data{Names: data.Names[:d], Columns: data.Columns[:d]}
	rows := Centred(data)
	for s, x := range rows {
		for v := range x {
			data.Columns[v][s] = x[v]
		}
	}
	return data, rows
}

// randomGraph walks by the paper's operators until the graph has some boxes, and no small part.
func randomGraph(p *Proposer, rows [][]float64, boxes int) Graph {
	g := Graph{Nodes: len(rows[0])}
	for step := 0; step < 60 || len(g.Boxes) < boxes; step++ {
		next, ok := p.Propose(g, []int{1, 1, 2, 2, 2, 4, 5}[p.IntN(7)])
		if ok && len(next.Boxes) <= boxes && !slices.ContainsFunc(NewLikelihood(next, rows).parts, func(p part) bool { return p.count < 15 }) {
			g = next
		}
	}
	return g
}

func fit(t *testing.T, data sggm.Data, g Graph) (*sggm.Model, *Matrix) {
	t.Helper()
	m, err := sggm.Fit(t.Context(), data, g.Model(), sggm.Penalty{})
	if err != nil {
		t.Fatal(err)
	}
	var sigma Matrix
	for v, variable := range m.Variables {
		sigma[v][v] = variable.Variance
	}
	for i, ends := range g.Edges() {
		sigma[ends[0]][ends[1]], sigma[ends[1]][ends[0]] = m.Edges[i].Covariance, m.Edges[i].Covariance
	}
	return m, &sigma
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.8f, and by the paper %.8f", what, got, want)
	}
}

func TestFastFitAgreesWithThePaperOnRandomGraphs(t *testing.T) {
	interacting := 0
	for seed := range uint64(40) {
		data, rows := centredData(seed, 3+int(seed%4), 300)
		g := randomGraph(NewProposer(rand.New(rand.NewPCG(seed, 1)), rows), rows, 1+int(seed%3))
		m, sigma := fit(t, data, g)
		l := NewLikelihood(g, rows)
		near(t, "the parameter count", float64(m.Score.Parameters), float64(g.parameters()), 0)
		near(t, "the log-likelihood without Z", m.Score.LogLikelihood+300*m.Score.LogZ, l.At(sigma), 1e-6)
		if m.Score.LogZ == 0 {
			near(t, "the maximum", m.Score.LogLikelihood, l.Maximize(1e-6), 0.01)
		}
		if bounded := slices.DeleteFunc(slices.Clone(l.omega[:]), func(o []float64) bool { return len(o) <= 2 }); len(bounded) <= 3 {
			near(t, "n log Z", 300*m.Score.LogZ, 300*math.Log(l.Z(sigma)), 0.01)
		}
		if slices.ContainsFunc(g.Boxes, func(b Box) bool { _, hubs := g.in(g.cliqueOf(b)); return len(members(hubs)) == 1 }) {
			interacting++
		}
	}
	if interacting < 5 {
		t.Errorf("only %d of the graphs had interacting strata", interacting)
	}
}

// Two triangles that meet in their hub, or in an edge of one, do not peel.
func TestZAgreesWithIntegrationOverAllCells(t *testing.T) {
	for seed := range uint64(6) {
		data, rows := centredData(seed, 5, 300)
		rng := rand.New(rand.NewPCG(seed, 2))
		nodes, g := rng.Perm(5), Graph{Nodes: 5}
		for _, pair := range [][]int{nodes[1:3], nodes[3:]} {
			g.edges.flip(pair[0], pair[1])
			for i, parent := range pair {
				g.edges.flip(nodes[0], parent)
				box := Box{nodes[0], parent, strata.NewBox(5)}
				box.Sides[pair[1-i]].Low = 0.3 + 0.6*rng.Float64()
				g.Boxes = append(g.Boxes, box)
			}
		}
		m, sigma := fit(t, data, g)
		l := NewLikelihood(g, rows)
		whole := func(sigma *Matrix) float64 { return l.At(sigma) - 300*math.Log(l.Z(sigma)) }
		near(t, "the log-likelihood", m.Score.LogLikelihood, whole(sigma), 0.01)
		if m.Score.LogZ == 0 {
			t.Errorf("seed %d: Z was not integrated", seed)
		}
		for _, step := range []float64{-0.01, 0.01} {
			moved := *sigma
			moved[nodes[0]][nodes[1]] += step
			moved[nodes[1]][nodes[0]] += step
			if rise := whole(&moved) - whole(sigma); rise > 0.001 {
				t.Errorf("seed %d: a step from the fit gains %g", seed, rise)
			}
		}
	}
}

func TestSearchFindsStrata(t *testing.T) {
	data := AppendixC(1, 3000)
	data = sggm.Data{Names: data.Names[:3], Columns: data.Columns[4:]}
	rows := Centred(data)
	complete, _ := fit(t, data, Graph{Nodes: 3, edges: adjacency{0b110, 0b101, 0b011}})
	// No plain graph can gain more than the cost of the three edges.
	target, left := complete.Score.Total+1.5*math.Log(3000), 5000
	Search(rand.New(rand.NewPCG(1, 3)), rows, func(score float64) bool {
		left--
		return score > target || left == 0
	})
	if left <= 0 {
		t.Errorf("the search did not pass %.2f", target)
	}
}
