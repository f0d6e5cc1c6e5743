package likelihood

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/gauss"
)

func graphOf(nodes int, cliques ...[]int) *chordal.Graph {
	g := chordal.New(nodes)
	for _, clique := range cliques {
		for i, a := range clique {
			for _, b := range clique[:i] {
				if !g.Has(a, b) {
					g.Flip(a, b)
				}
			}
		}
	}
	return g
}

func above(x float64) strata.Interval { return strata.Interval{Low: x, High: math.Inf(1)} }
func below(x float64) strata.Interval { return strata.Interval{Low: math.Inf(-1), High: x} }

// oneStratum is a triangle whose edge {a, hub} vanishes where b lies in an interval.
func oneStratum(hub, a, b int, where strata.Interval) strata.Clique {
	return strata.Clique{Hub: hub, Parents: []int{a, b}, Strata: [][]strata.Box{{{strata.Everything(), where}}, nil}}
}

// crossed is a clique in which the hub loses both a and b, where either is high.
// It keeps any further parents.
func crossed(hub, a, b int, further ...int) strata.Clique {
	c := strata.Plain(append([]int{a, b}, further...), hub)
	c.Strata[0], c.Strata[1] = []strata.Box{strata.NewBox(len(c.Parents))}, []strata.Box{strata.NewBox(len(c.Parents))}
	c.Strata[0][0][1], c.Strata[1][0][0] = above(-0.6), above(0.4)
	return c
}

// stratified returns the structure of some stratified cliques and some plain ones.
func stratified(nodes int, cliques []strata.Clique, plain ...[]int) Structure {
	for _, c := range cliques {
		plain = append(plain, c.Nodes())
	}
	return Structure{Graph: graphOf(nodes, plain...), Cliques: cliques}
}

// bowtie is two triangles that meet in node 2, the hub of both. Its Z is not 1.
func bowtie() Structure { return stratified(5, []strata.Clique{crossed(2, 0, 1), crossed(2, 4, 3)}) }

// example is a structure, and whether its Z needs an integral.
type example struct {
	name       string
	structure  Structure
	integrated bool
}

func examples() []example {
	all := strata.Everything()
	// Edge {0, 3} vanishes in two boxes, and edge {1, 3} in a third that is apart from both.
	threeBlocks := strata.Clique{Hub: 3, Parents: []int{0, 1, 2}, Strata: [][]strata.Box{
		{{all, above(0), above(0.3)}, {all, all, above(1)}}, {{below(0.5), all, below(-0.3)}}, nil,
	}}
	return []example{
		{"plain", stratified(7, nil, []int{0, 1, 2, 3}, []int{1, 3, 4}, []int{4, 5}), false},
		{"one stratum", stratified(4, []strata.Clique{oneStratum(1, 0, 2, strata.Interval{Low: -0.5, High: 0.8})}, []int{0, 3}), false},
		{"three blocks", stratified(4, []strata.Clique{threeBlocks}), false},
		{"cliques that share an edge", stratified(4, []strata.Clique{crossed(0, 1, 2), oneStratum(3, 1, 2, above(0))}), false},
		{"single strata at one hub", stratified(5, []strata.Clique{oneStratum(2, 0, 1, above(0)), oneStratum(2, 3, 4, below(0))}), false},
		{"bowtie", bowtie(), true},
		{"bowtie with a leaf", stratified(6, bowtie().Cliques, []int{0, 5}), true},
		{"hubs joined by a path", stratified(7, []strata.Clique{crossed(2, 0, 1), crossed(4, 5, 6)}, []int{2, 3}, []int{3, 4}), true},
		{"hub in a separator of two", stratified(6, []strata.Clique{crossed(2, 0, 1, 3), crossed(2, 4, 5, 3)}), true},
	}
}

// distributionOf gives a structure parameters that differ from node to node. The
// covariance is that of one common factor, so it is positive definite.
func distributionOf(t *testing.T, s Structure) *Distribution {
	t.Helper()
	rng, d := rand.New(rand.NewPCG(1, 2)), s.Graph.Len()
	mean, loading, noise := make([]float64, d), make([]float64, d), make([]float64, d)
	for v := range d {
		mean[v], loading[v], noise[v] = 0.4*rng.Float64()-0.2, 0.9+0.4*rng.Float64(), 0.4+0.4*rng.Float64()
	}
	loading[len(loading)/2] *= -1
	dist, err := NewDistribution(s, mean, func(a, b int) float64 {
		if a == b {
			return loading[a]*loading[a] + noise[a]
		}
		return loading[a] * loading[b]
	})
	if err != nil {
		t.Fatal(err)
	}
	return dist
}

func sample(t *testing.T, d *Distribution, samples int) [][]float64 {
	t.Helper()
	columns, err := d.Sample(t.Context(), samples, rand.New(rand.NewPCG(3, 4)))
	if err != nil {
		t.Fatal(err)
	}
	return columns
}

func draw(t *testing.T, s Structure, samples int) *gauss.Table {
	t.Helper()
	return gauss.NewTable(sample(t, distributionOf(t, s), samples))
}

func logDensities(t *testing.T, d *Distribution, columns [][]float64) []float64 {
	t.Helper()
	densities, err := d.LogDensities(t.Context(), columns, len(columns[0]))
	if err != nil {
		t.Fatal(err)
	}
	return densities
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.12g, want %.12g within %g", what, got, want, tolerance)
	}
}
