package links

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/linktest"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/retest"
	"github.com/sggm-step/sggm-step/pkg/internal/links/screen"
	"github.com/sggm-step/sggm-step/pkg/internal/links/selection"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/pvalue"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/subjects"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// repeated draws a triangle in a design, with the columns group, visit and age.
func repeated(design scenario.Repeated, seed int, isLinked func(sample int, c float64) bool) statistic.Data {
	rng := linktest.Seeded(seed)
	subjectOf := design.Layout(rng)
	names, columns := design.Sheet(subjectOf, rng)
	return statistic.Data{Genes: design.Draw("", subjectOf, 1, isLinked, rng), Contexts: columns, Subjects: subjects.New(names)}
}

func TestConstantLinksAmongRepeatedSamplesPassAsSeldomAsTheyShould(t *testing.T) {
	for _, design := range []scenario.Repeated{{Subjects: 60, Each: 3, Between: 0.95}, {Subjects: 30, Each: 6, Between: 0.7, Uneven: true}} {
		var shares [2]float64
		for i := range shares {
			var passed, all float64
			for seed := range 150 {
				data := repeated(design, seed, nil)
				if i == 0 {
					data.Subjects = nil
				}
				s := screened(t, data, screen.Options{})
				for _, test := range slices.Concat(s.Genes, s.Columns[0].Tests, s.Columns[2].Tests) {
					if all++; test.P <= 0.05 {
						passed++
					}
				}
			}
			shares[i] = passed / all
		}
		if shares[0] < 0.15 || shares[1] > 0.07 || shares[1] < 0.015 {
			t.Errorf("%s: %.3f pass if samples are counted, and %.3f if subjects are", design, shares[0], shares[1])
		}
	}
}

func TestCopiesOfEverySampleAddNoEvidence(t *testing.T) {
	once := repeated(scenario.Repeated{Subjects: 300, Each: 1}, 1, func(s int, c float64) bool { return c < -0.5 || s%2 == 0 && c < 1 })
	copies := slices.Repeat(lists.Sequence(300), 3)
	thrice := statistic.Data{
		Genes:    sggm.Data{Names: once.Genes.Names, Columns: lists.Map(once.Genes.Columns, func(x []float64) []float64 { return lists.Pick(x, copies) })},
		Contexts: []expression.Covariate{{Name: "group", Labels: lists.Pick(once.Contexts[0].Labels, copies)}},
		Subjects: subjects.New(lists.Pick(lists.Numbered("P", 300), copies)),
	}
	want, got := findingOn(t, once, "group"), findingOn(t, thrice, "group")
	linktest.Near(t, "z by group", got.Z, want.Z, 0.08*want.Z)
	linktest.Near(t, "the width of an interval", got.Strong.High-got.Strong.R, want.Strong.High-want.Strong.R, 0.015)
	z := findingOn(t, once, "C").Z
	linktest.Near(t, "z by a gene", findingOn(t, thrice, "C").Z, z, 0.08*z)
	if got.Weak.Subjects != 150 || got.Weak.Samples != 450 {
		t.Errorf("the weak group has %d samples of %d subjects", got.Weak.Samples, got.Weak.Subjects)
	}
	// A replication counts them too.
	h := retest.HypothesisOf(want)
	linktest.Near(t, "z of a new test", h.Test(thrice, false).Z, h.Test(once, false).Z, 0.08*want.Z)
}

func TestPairingSharpensTheComparisonOfVisits(t *testing.T) {
	var paired, unpaired float64
	for seed := range 20 {
		data := repeated(scenario.Repeated{Subjects: 60, Each: 2, Between: 0.95}, seed, func(s int, _ float64) bool { return s%2 == 0 || s%10 > 3 })
		paired += screened(t, data, screen.Options{}).Columns[1].Tests[0].Z
		data.Subjects = nil
		unpaired += screened(t, data, screen.Options{}).Columns[1].Tests[0].Z
	}
	if paired < 1.1*unpaired {
		t.Errorf("the z-scores add up to %.1f with the pairing, and %.1f without", paired, unpaired)
	}
}

func TestTheSumOfSubjectsIsReadAsStudentsT(t *testing.T) {
	rng, of := linktest.Seeded(2), subjects.New(slices.Repeat(lists.Numbered("P", 25), 4))
	terms := lists.Map(lists.Sequence(100), func(int) float64 { return 0.3 + rng.NormFloat64() })
	sums := of.Sums(terms)
	// The jackknife's factor shrinks the sum against the root of the squares.
	z := floats.Sum(sums) / floats.Norm(sums, 2) * 24 / 25
	want := 2 * distuv.StudentsT{Sigma: 1, Nu: 24}.Survival(z*math.Sqrt(24/(25-z*z)))
	linktest.Near(t, "p", pvalue.TwoSided(statistic.SumDeviate(terms, of)), want, 1e-9)
}

func TestGroupsOfTooFewSubjectsAreNotTested(t *testing.T) {
	s := screened(t, repeated(scenario.Repeated{Subjects: 12, Each: 20, Between: 0.3}, 1, nil), screen.Options{Levels: map[string][]string{"group": {"case"}}})
	want := []findings.Shortfall{{Column: "group", Untested: 3, Links: 3}, {Column: "group", Level: "case", Untested: 3, Links: 3}, {Column: "age", Untested: 3, Links: 3}}
	tested := lists.Map(selection.Select([]*findings.Screening{s}).Families, func(f findings.Family) int { return f.Pairs })
	if !slices.Equal(s.Shortfalls, want) || !slices.Equal(tested, []int{3, 0, 3, 0}) {
		t.Errorf("got %+v, and %v pairs tested", s.Shortfalls, tested)
	}
}
