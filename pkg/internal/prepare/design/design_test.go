package design

import (
	"fmt"
	"log/slog"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/dataset"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// study has subjects with some samples each, and genes in modules of five. The subjects fall into four subtypes.
func study(subjectCount, each, genes int, between float64) *dataset.Dataset {
	rng, n := rand.New(rand.NewPCG(uint64(subjectCount), uint64(genes))), subjectCount*each
	draw := func(count int) []float64 {
		return lists.Map(lists.Sequence(count), func(int) float64 { return rng.NormFloat64() })
	}
	d := &dataset.Dataset{Matrix: &expression.Matrix{Genes: lists.Numbered("g", genes), Samples: lists.Numbered("s", n)}}
	d.Remarks.Log = slog.New(slog.DiscardHandler)
	var module []float64
	for g := range genes {
		if g%5 == 0 {
			module = draw(subjectCount)
		}
		own, subtype := draw(subjectCount), draw(4)
		for s := range n {
			d.Values = append(d.Values, math.Sqrt(between/3)*(module[s/each]+own[s/each]+subtype[s/each%4])+math.Sqrt(1-between)*rng.NormFloat64())
		}
	}
	return d
}

func labelled(name string, samples int, level func(s int) int) expression.Covariate {
	return expression.Covariate{Name: name, Labels: lists.Map(lists.Sequence(samples), func(s int) string { return fmt.Sprint(name, level(s)) })}
}

func checkWarning(t *testing.T, what string, d *dataset.Dataset, want string) {
	t.Helper()
	if got := strings.Join(d.Remarks.Warnings, "\n"); !strings.Contains(got, want) || want == "" && got != "" {
		t.Errorf("%s: got %q, want %q", what, got, want)
	}
}

func TestNearCopiesAreNoticedWithoutASheet(t *testing.T) {
	for _, c := range []struct {
		subjects, each, genes int
		between               float64
		want                  string
	}{
		{100, 2, 8, 1, "near copies"}, {40, 3, 30, 0.95, "near copies"}, {30, 6, 500, 0.7, "near copies"}, {12, 20, 500, 0.7, "near copies"}, {1500, 2, 100, 0.9, "near copies"},
		{300, 1, 3, 1, ""}, {300, 1, 6, 1, ""}, {300, 1, 30, 1, ""}, {20, 1, 500, 1, ""}, {3, 1, 500, 1, ""},
	} {
		d := study(c.subjects, c.each, c.genes, c.between)
		WarnOfRepeats(d)
		checkWarning(t, fmt.Sprint(c), d, c.want)
	}
}

func TestAColumnOfSubjectsIsToldFromOneOfSubtypes(t *testing.T) {
	bySubject, bySubtype := func(s int) int { return s / 10 }, func(s int) int { return s / 10 % 4 }
	for _, c := range []struct {
		subjects int
		between  float64
		column   expression.Covariate
		want     string
	}{
		{30, 0.4, labelled("origin", 300, bySubject), `--subject-column "origin"`},
		{6, 0.25, labelled("Donor ID", 60, bySubject), `--subject-column "Donor ID"`},
		{30, 0, labelled("patient", 300, bySubject), ""},
		{30, 0.4, labelled("subtype", 300, bySubtype), ""},
	} {
		d := study(c.subjects, 10, 30, c.between)
		d.Groupings = []expression.Covariate{c.column}
		WarnOfRepeats(d)
		checkWarning(t, c.column.Name, d, c.want)
	}
}

func TestNamedSubjectsSilenceTheWarningOnlyIfTheyJoinTheCopies(t *testing.T) {
	patient, specimen := labelled("patient", 160, func(s int) int { return s / 4 }), labelled("specimen", 160, func(s int) int { return s / 2 })
	for _, c := range []struct {
		named  expression.Covariate
		others []expression.Covariate
		want   string
	}{{patient, []expression.Covariate{specimen}, ""}, {specimen, []expression.Covariate{patient}, `--subject-column "patient"`}, {specimen, nil, "does not join them"}} {
		d := study(40, 4, 50, 0.95)
		d.Subjects, d.Groupings = c.named, c.others
		WarnOfRepeats(d)
		checkWarning(t, c.named.Name, d, c.want)
	}
}

func TestOnlySmallLevelsEraseAContrast(t *testing.T) {
	for size, want := range map[int]string{2: "erases any difference", 4: "erases half or more", 10: ""} {
		d := study(120, 1, 3, 1)
		d.Covariates = []expression.Covariate{labelled("block", 120, func(s int) int { return s / size })}
		WarnOfSmallLevels(d)
		checkWarning(t, fmt.Sprint(size), d, want)
	}
}

func TestAColumnThatAnotherFixesIsNamed(t *testing.T) {
	day := expression.Covariate{Name: "day", Numbers: lists.Map(lists.Sequence(120), func(s int) float64 { return float64(s) })}
	group := labelled("group", 120, func(s int) int { return s / 60 })
	for want, columns := range map[string][2]expression.Covariate{
		`"group" from "plate"`: {group, labelled("plate", 120, func(s int) int { return s / 20 })},
		`"day" from "plate"`:   {day, labelled("plate", 120, func(s int) int { return s / 10 })},
		"":                     {group, labelled("patient", 120, func(s int) int { return s / 2 })},
	} {
		d := study(120, 1, 3, 1)
		d.Contexts, d.Covariates = columns[:1], []expression.Covariate{columns[1], labelled("sex", 120, func(s int) int { return s % 2 })}
		WarnOfConfounding(d)
		checkWarning(t, columns[0].Name, d, want)
	}
}

func TestASmallSubtypeIsNoSetOfCopies(t *testing.T) {
	d, rng := study(60, 1, 200, 0), rand.New(rand.NewPCG(1, 1))
	for g := range d.Genes {
		floats.AddConst(3*rng.NormFloat64(), d.Gene(g)[:8])
	}
	WarnOfRepeats(d)
	checkWarning(t, "8 of 60 samples", d, "")
}
