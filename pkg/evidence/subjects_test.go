package evidence

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/subjects"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

func repeatedTriangle(seed uint64, design scenario.Repeated, isLinked func(int, float64) bool) (sggm.Data, []string) {
	rng := rand.New(rand.NewPCG(seed, 5))
	subjectOf := design.Layout(rng)
	names, _ := design.Sheet(subjectOf, rng)
	return design.Draw("", subjectOf, 1, isLinked, rng), names
}

func TestRepeatedSamplesFakeStrataUnlessSubjectsAreCounted(t *testing.T) {
	var small, validated [2]int
	for seed := range uint64(15) {
		data, names := repeatedTriangle(seed, scenario.Repeated{Subjects: 60, Each: 12, Between: 0.99}, nil)
		found := searched(t, data)
		for i, names := range [][]string{nil, names} {
			opts := DefaultOptions()
			opts.Subjects, opts.Permutations = names, 200
			for _, e := range assessed(t, data, found, opts).Edges {
				if e.PValue != nil && *e.PValue <= 0.01 {
					small[i]++
				}
			}
			model, err := ValidateBySubject(t.Context(), data, found, opts.Search, names)
			if err != nil {
				t.Fatal(err)
			}
			validated[i] += len(strataOf(slices.DeleteFunc(model.Edges, func(e sggm.Edge) bool { return !isStratified(e) })))
		}
	}
	if small[0] < 8 || small[1] > 1 || validated[0] < 4 || validated[1] > 1 {
		t.Errorf("counting samples and then subjects, %v strata have a small p-value and %v are validated", small, validated)
	}
}

func TestATrueStratumAmongRepeatedSamplesIsFound(t *testing.T) {
	data, names := repeatedTriangle(1, scenario.Repeated{Subjects: 150, Each: 3, Between: 0.6, Uneven: true}, func(_ int, c float64) bool { return c < 0 })
	found, opts := searched(t, data), DefaultOptions()
	opts.Subjects = names
	if !slices.ContainsFunc(assessed(t, data, found, opts).Edges, func(e Edge) bool { return e.PValue != nil && *e.PValue < 0.001 }) {
		t.Error("no stratum has a small p-value")
	}
	opts.Subjects = lists.Map(lists.Sequence(len(names)), func(s int) string { return fmt.Sprint(s % 9) })
	if a := assessed(t, data, found, opts); len(a.Notes) != 1 || slices.ContainsFunc(a.Edges, func(e Edge) bool { return e.PValue != nil }) {
		t.Errorf("9 subjects gave %+v", a)
	}
	opts.Subjects = names[1:]
	if _, err := Assess(t.Context(), data, found, opts); fault.KindOf(err) != fault.Usage {
		t.Errorf("too few names gave %v", err)
	}
}

func TestASubsampleTakesWholeSubjects(t *testing.T) {
	_, names := repeatedTriangle(2, scenario.Repeated{Subjects: 30, Each: 4, Uneven: true}, nil)
	train, test := holdOut(len(names), subjects.New(names), rand.New(rand.NewPCG(1, 1)))
	ofTrain, ofTest := lists.Distinct(lists.Pick(names, train)), lists.Distinct(lists.Pick(names, test))
	if len(ofTrain) != 20 || len(ofTest) != 10 || !slices.Equal(slices.Sorted(slices.Values(append(train, test...))), lists.Sequence(len(names))) {
		t.Errorf("got the subjects %v and %v", ofTrain, ofTest)
	}
}

func TestMirroringReversesASamplesPull(t *testing.T) {
	data, names := repeatedTriangle(3, scenario.Repeated{Subjects: 20, Each: 2}, nil)
	points, _ := residualPairs(data.Columns[0], data.Columns[1], data.Columns[2:])
	r := 0.0
	for _, p := range points {
		r += p.u * p.v
	}
	pull := func(p point) float64 { return p.u*p.v - r*(p.u*p.u+p.v*p.v)/2 }
	for s, p := range newReflector(points, subjects.New(names)).mirrored {
		if math.Abs(pull(p)+pull(points[s])) > 1e-12 {
			t.Errorf("sample %d pulls by %g, and its mirror image by %g", s, pull(points[s]), pull(p))
		}
	}
}
