package selection

import (
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/linktest"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

func qValues(s *findings.Selection) map[string]float64 {
	q := map[string]float64{}
	for _, f := range s.Findings {
		q[f.A+f.B+" "+f.Context] = f.QValue
	}
	return q
}

func checkQValues(t *testing.T, s *findings.Selection, want map[string]float64) {
	t.Helper()
	if diff := cmp.Diff(want, qValues(s), cmpopts.EquateApprox(1e-12, 0)); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestSelectMatchesTheDefinitionOfBenjaminiAndHochberg(t *testing.T) {
	for seed := range 50 {
		rng, s, want := linktest.Seeded(seed), &findings.Screening{}, map[string]float64{}
		for _, name := range lists.Numbered("A", 1+rng.IntN(40)) {
			s.Genes = append(s.Genes, findings.Test{A: name, B: "B", Context: "C", P: math.Pow(rng.Float64(), 4)})
		}
		for _, test := range s.Genes {
			q := 1.0
			for _, cut := range s.Genes {
				if passed := lists.Count(lists.Map(s.Genes, func(other findings.Test) bool { return other.P <= cut.P })); cut.P >= test.P {
					q = min(q, cut.P*float64(len(s.Genes))/float64(passed))
				}
			}
			if q <= findings.Threshold {
				want[test.A+"B C"] = q
			}
		}
		checkQValues(t, Select([]*findings.Screening{s, nil}), want)
	}
}

func TestAPairCountsOnceAndPaysForEachWayItWasTested(t *testing.T) {
	subset := func(p float64, given ...string) *findings.Screening {
		return &findings.Screening{Samples: 100, Genes: []findings.Test{{A: "A", B: "B", Given: given, Context: given[0], P: p}}}
	}
	checkQValues(t, Select([]*findings.Screening{subset(0.01, "C"), subset(0.01, "C")}), map[string]float64{"AB C": 0.01})
	checkQValues(t, Select([]*findings.Screening{subset(0.5, "C"), subset(0.01, "D", "E")}), map[string]float64{"AB D": 0.02})
}

func TestEachColumnIsAFamilyOfAllThePairsThatItTested(t *testing.T) {
	sex := findings.ColumnTests{Name: "sex", Tests: []findings.Test{{A: "A", B: "B", P: 0.001, Indirect: true}}}
	s := Select([]*findings.Screening{
		{Genes: []findings.Test{{A: "A", B: "C", Context: "D", P: 0.04}}, Columns: []findings.ColumnTests{sex, {Name: "age"}}, AllPairsOf: []string{"A", "B", "C", "D"}},
		{Columns: []findings.ColumnTests{{Name: "sex"}, {Name: "age"}}, AllPairsOf: []string{"A", "B", "E"}},
	})
	checkQValues(t, s, map[string]float64{"AC D": 0.04, "AB sex": 0.008})
	if want := []findings.Family{{Pairs: 1, Findings: 1}, {Kind: findings.Column, Column: "sex", Pairs: 8, Findings: 1}, {Kind: findings.Column, Column: "age", Pairs: 8}}; !slices.Equal(s.Families, want) {
		t.Errorf("got the families %v, want %v", s.Families, want)
	}
	if got, want := s.ByContext(), []findings.Tally{{Context: "sex", Kind: findings.Column, Links: 1}, {Context: "D", Links: 1}, {Context: "age", Kind: findings.Column}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestNearTwinsJoinTheGeneWithMostLinks(t *testing.T) {
	rng := linktest.Seeded(6)
	x := linktest.Draw(300, func(int) []float64 {
		u, v := linktest.Correlated(-0.9, rng)
		return []float64{u, math.Exp(v), 0.4*u + rng.NormFloat64(), 1}
	})
	x.Columns[1][0] = math.NaN()
	s := findings.Selection{Families: []findings.Family{{}, {Kind: findings.Column, Column: "A"}}}
	for _, name := range []string{"A", "B", "B", "C", "D"} {
		s.Findings = append(s.Findings, findings.Finding{Test: findings.Test{Context: name}})
	}
	if err := FindTwins(t.Context(), &s, map[string][]float64{"A": x.Columns[0], "B": x.Columns[1], "C": x.Columns[2], "D": x.Columns[3]}); err != nil {
		t.Fatal(err)
	}
	want := []findings.Tally{{Context: "B", Links: 2}, {Context: "A", Links: 1, Twin: findings.Twin{Gene: "B", R: -0.9}}, {Context: "C", Links: 1}, {Context: "D", Links: 1}, {Context: "A", Kind: findings.Column}}
	if diff := cmp.Diff(want, s.ByContext(), cmpopts.EquateApprox(0, 0.03)); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
