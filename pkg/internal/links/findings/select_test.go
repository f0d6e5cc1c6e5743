package findings

import (
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

func qValues(s *Selection) map[string]float64 {
	q := map[string]float64{}
	for _, f := range s.Findings {
		q[f.A+f.B+" "+f.Context] = f.QValue
	}
	return q
}

func checkQValues(t *testing.T, s *Selection, want map[string]float64) {
	t.Helper()
	if diff := cmp.Diff(want, qValues(s), cmpopts.EquateApprox(1e-12, 0)); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestSelectMatchesTheDefinitionOfBenjaminiAndHochberg(t *testing.T) {
	for seed := range 50 {
		rng, s, want := seeded(seed), &Screening{}, map[string]float64{}
		for _, name := range lists.Numbered("A", 1+rng.IntN(40)) {
			s.Genes = append(s.Genes, Test{A: name, B: "B", Context: "C", P: math.Pow(rng.Float64(), 4)})
		}
		for _, test := range s.Genes {
			q := 1.0
			for _, cut := range s.Genes {
				if passed := count(lists.Map(s.Genes, func(other Test) bool { return other.P <= cut.P })); cut.P >= test.P {
					q = min(q, cut.P*float64(len(s.Genes))/float64(passed))
				}
			}
			if q <= Threshold {
				want[test.A+"B C"] = q
			}
		}
		checkQValues(t, Select([]*Screening{s, nil}), want)
	}
}

func TestAPairCountsOnceAndPaysForEachWayItWasTested(t *testing.T) {
	subset := func(p float64, given ...string) *Screening {
		return &Screening{Samples: 100, Genes: []Test{{A: "A", B: "B", Given: given, Context: given[0], P: p}}}
	}
	checkQValues(t, Select([]*Screening{subset(0.01, "C"), subset(0.01, "C")}), map[string]float64{"AB C": 0.01})
	checkQValues(t, Select([]*Screening{subset(0.5, "C"), subset(0.01, "D", "E")}), map[string]float64{"AB D": 0.02})
}

func TestEachColumnIsAFamilyOfAllThePairsThatItTested(t *testing.T) {
	sex := ColumnTests{"sex", []Test{{A: "A", B: "B", P: 0.001, Indirect: true}}}
	s := Select([]*Screening{
		{Genes: []Test{{A: "A", B: "C", Context: "D", P: 0.04}}, Columns: []ColumnTests{sex, {Name: "age"}}, AllPairsOf: []string{"A", "B", "C", "D"}},
		{Columns: []ColumnTests{{Name: "sex"}, {Name: "age"}}, AllPairsOf: []string{"A", "B", "E"}},
	})
	checkQValues(t, s, map[string]float64{"AC D": 0.04, "AB sex": 0.008})
	if want := []Family{{"", 1, 1}, {"sex", 8, 1}, {"age", 8, 0}}; !slices.Equal(s.Families, want) {
		t.Errorf("got the families %v, want %v", s.Families, want)
	}
	if got, want := s.ByContext(), []Tally{{Context: "sex", IsColumn: true, Links: 1}, {Context: "D", Links: 1}, {Context: "age", IsColumn: true}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
