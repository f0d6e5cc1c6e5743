package correlated

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func draw(rng *rand.Rand, count, depth int) [][]float64 {
	vectors := make([][]float64, count)
	for i := range vectors {
		scale := math.Exp(10 * rng.NormFloat64())
		for range depth {
			vectors[i] = append(vectors[i], scale*rng.NormFloat64())
		}
	}
	return vectors
}

func pack(queries, candidates [][]float64) (*Queries, *Candidates) {
	q, c := NewQueries(len(queries), len(queries[0])), NewCandidates(len(candidates), len(queries[0]))
	for i, x := range queries {
		q.Set(i, x)
	}
	for i, x := range candidates {
		c.Set(i, x)
	}
	return q, c
}

func leadersOf(t testing.TB, q *Queries, c *Candidates, o Options) [][]Leader[int] {
	all := make([][]Leader[int], q.count)
	if err := q.Leaders(t.Context(), c, o, func(_, i int, leaders []Leader[int]) { all[i] = slices.Clone(leaders) }); err != nil {
		t.Fatal(err)
	}
	return all
}

func TestLeadersAreThoseOfExactCosines(t *testing.T) {
	const tolerance = 6e-4
	rng := rand.New(rand.NewPCG(1, 1))
	for _, shape := range [][3]int{{1, 1, 3}, {33, 13, 50}, {600, 70, 20}, {5, 40, 2*blockDepth + 1}} {
		queries, candidates := draw(rng, shape[0], shape[2]), draw(rng, shape[1], shape[2])
		q, c := pack(queries, candidates)
		o := Options{Most: 5, Floor: 0.04, Threads: 1}
		all := leadersOf(t, q, c, o)
		for i, leaders := range all {
			var exact []float64
			for _, y := range candidates {
				exact = append(exact, math.Abs(floats.Dot(queries[i], y))/floats.Norm(queries[i], 2)/floats.Norm(y, 2))
			}
			least := o.Floor
			for rank, l := range leaders {
				if math.Abs(l.Strength-exact[l.Item]) > tolerance || l.Strength < o.Floor || rank > 0 && l.Strength > leaders[rank-1].Strength {
					t.Fatalf("%v: query %d has the leaders %v, and the cosines %v", shape, i, leaders, exact)
				}
				if exact[l.Item] = 0; rank == o.Most-1 {
					least = l.Strength
				}
			}
			if missed := slices.Max(exact); missed > least+tolerance {
				t.Fatalf("%v: the leaders %v lack a cosine of %g", shape, leaders, missed)
			}
		}
		if o.Threads = 7; !slices.EqualFunc(all, leadersOf(t, q, c, o), slices.Equal) {
			t.Errorf("%v: the leaders depend on the threads", shape)
		}
	}
}

func TestNoProductIsRounded(t *testing.T) {
	// Every value is just above 2.5 when scaled, and rounds up to 3.
	const depth = length * length * 4 / 25 * 99 / 100
	q := NewQueries(1, depth/16)
	for _, p := range []*panels{&q.panels, {1, depth, 1, make([]float32, depth)}} {
		p.Set(0, slices.Repeat([]float64{1}, p.depth))
		square := 0.0
		for _, x := range p.values {
			square += float64(x) * float64(x)
		}
		if square == 0 || square >= 1<<24 {
			t.Errorf("%d values have the square length %g", p.depth, square)
		}
	}
}

func TestVectorsWithoutADirectionNeverLead(t *testing.T) {
	q, c := pack([][]float64{{1, 2}, {0, 0}}, [][]float64{{0, 0}, {math.NaN(), 1}, {-2, -4}, {math.Inf(1), 1}, {1, 2}})
	got := leadersOf(t, q, c, Options{Most: 5})
	if len(got[0]) != 2 || got[0][0].Item != 2 || got[0][1].Item != 4 || len(got[1]) != 0 {
		t.Errorf("the leaders are %v", got)
	}
}

func TestLeadersStopWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := NewQueries(1, 1).Leaders(ctx, NewCandidates(1, 1), Options{Most: 1}, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkLeaders(b *testing.B) {
	const count, depth = 8000, 500
	vectors := draw(rand.New(rand.NewPCG(1, 1)), count, depth)
	q, c := pack(vectors, vectors)
	for b.Loop() {
		leadersOf(b, q, c, Options{Most: 24, Threads: 1})
	}
	b.ReportMetric(2*count*count*depth*float64(b.N)/b.Elapsed().Seconds()/1e9, "Gflop/s")
}
