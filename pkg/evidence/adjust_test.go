package evidence

import (
	"fmt"
	"math"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// run builds subsets of one edge each.
type run struct {
	models      []*sggm.Model
	assessments []*Assessment
}

func (r *run) add(a, b string, p *float64, neighbours ...string) *Edge {
	assessment := &Assessment{Edges: []Edge{{Neighbours: neighbours, PValue: p}}}
	r.models, r.assessments = append(r.models, &sggm.Model{Edges: []sggm.Edge{{A: a, B: b}}}), append(r.assessments, assessment)
	return &assessment.Edges[0]
}

func wantQ(t *testing.T, e *Edge, want float64) {
	t.Helper()
	if math.Abs(*e.QValue-want) > 1e-12 {
		t.Errorf("p = %g has q = %g, want %g", *e.PValue, *e.QValue, want)
	}
}

func TestAdjustIsBenjaminiAndHochbergOverAllEligibleEdges(t *testing.T) {
	for seed := range 50 {
		rng := seeded(seed)
		var r run
		var tested []*Edge
		const pairs = 40
		for i := range pairs {
			if rng.IntN(3) == 0 {
				tested = append(tested, r.add("A", fmt.Sprint(i), new(float64(1+rng.IntN(30))/300), "C"))
			} else {
				r.add("A", fmt.Sprint(i), nil, "C")
			}
			r.add("not eligible", fmt.Sprint(i), nil)
		}
		if got := Adjust(append(r.models, nil), append(r.assessments, nil)); got != pairs {
			t.Fatalf("%d pairs, want %d", got, pairs)
		}
		for _, e := range tested {
			want := 1.0
			for _, cut := range tested {
				passed := 0.0
				for _, other := range tested {
					if *other.PValue <= *cut.PValue {
						passed++
					}
				}
				if *cut.PValue >= *e.PValue {
					want = min(want, *cut.PValue*pairs/passed)
				}
			}
			wantQ(t, e, want)
		}
	}
}

func TestOverlapIsNoFurtherEvidence(t *testing.T) {
	var r run
	for i := range 9 {
		r.add("X", fmt.Sprint(i), nil, "C")
	}
	first := r.add("A", "B", new(0.01), "C")
	for range 20 {
		r.add("B", "A", new(0.01), "C")
	}
	if pairs := Adjust(r.models, r.assessments); pairs != 10 {
		t.Errorf("%d pairs, want 10", pairs)
	}
	wantQ(t, first, 0.1)

	// Other neighbours are a second chance for the pair, and a weak stratum borrows nothing from a strong one.
	weak := r.add("A", "B", new(0.04), "C", "D")
	Adjust(r.models, r.assessments)
	wantQ(t, first, 0.2)
	wantQ(t, weak, 0.8)
}
