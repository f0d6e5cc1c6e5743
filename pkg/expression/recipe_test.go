package expression_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// cohort draws tied counts with a few missing values, and a batch and an age for each sample.
func cohort(genes, samples int, seed uint64) (*expression.Matrix, []expression.Covariate) {
	rng := rand.New(rand.NewPCG(seed, 1))
	m := &expression.Matrix{Genes: lists.Numbered("g", genes), Samples: lists.Numbered("s", samples)}
	for range genes * samples {
		x := math.Round(math.Exp(3 + rng.NormFloat64()))
		if rng.IntN(30) == 0 {
			x = math.NaN()
		}
		m.Values = append(m.Values, x)
	}
	batch, age := expression.Covariate{Name: "batch"}, expression.Covariate{Name: "age"}
	for s := range samples {
		batch.Labels, age.Numbers = append(batch.Labels, fmt.Sprint("b", s%3)), append(age.Numbers, 20+60*rng.Float64())
	}
	return m, []expression.Covariate{batch, age}
}

func learn(t *testing.T, m *expression.Matrix, steps expression.Steps) *expression.Recipe {
	t.Helper()
	recipe, err := expression.Learn(t.Context(), m, steps)
	if err != nil {
		t.Fatal(err)
	}
	return recipe
}

func TestAStoredRecipeRepeatsWhatWasLearnt(t *testing.T) {
	for i := range 12 {
		raw, covariates := cohort(20, 30, uint64(i))
		steps := expression.Steps{Transform: []string{"", expression.MethodLog2, expression.MethodRankNormal}[i%3], Quantile: i/3%2 == 1, Covariates: covariates[:i/6*2]}
		want, genes := raw.Clone(), []string{"g07", "g02", "g20"}
		text, err := json.Marshal(learn(t, want, steps).ForGenes(genes))
		var recipe expression.Recipe
		if err := errors.Join(err, json.Unmarshal(text, &recipe)); err != nil {
			t.Fatal(err)
		}
		if err := recipe.Apply(t.Context(), raw, genes, covariates, 2); err != nil {
			t.Fatal(err)
		}
		want.KeepGenes([]int{6, 1, 19})
		if diff := cmp.Diff(want, raw, cmpopts.EquateNaNs()); diff != "" {
			t.Errorf("case %d (-learnt +applied):\n%s", i, diff)
		}
	}
}

func TestASampleWithoutValuesShapesNothing(t *testing.T) {
	with, covariates := cohort(20, 30, 1)
	keep := slices.Repeat([]bool{true}, 30)
	keep[4], covariates[0].Labels[4] = false, "its own batch"
	for g := range with.Genes {
		with.Gene(g)[4] = math.NaN()
	}
	without := with.Clone()
	without.KeepSamples(keep)

	got := learn(t, with, expression.Steps{Quantile: true, Covariates: covariates})
	want := learn(t, without, expression.Steps{Quantile: true, Covariates: []expression.Covariate{covariates[0].ForSamples(keep), covariates[1].ForSamples(keep)}})
	if diff := cmp.Diff(want, got) + cmp.Diff(without, with, cmpopts.EquateNaNs()); diff != "" {
		t.Error(diff)
	}
}

// call is the arguments of Learn and Apply, for a test to spoil.
type call struct {
	m          *expression.Matrix
	covariates []expression.Covariate
	transform  string
	recipe     *expression.Recipe
	genes      []string
}

func TestWrongArgumentsAreNamed(t *testing.T) {
	const learning, applying = 1, 2
	for message, c := range map[string]struct {
		in    int
		kind  error
		spoil func(*call)
	}{
		"has 7 values":              {learning | applying, expression.ErrInput, func(c *call) { c.m.Values = c.m.Values[:7] }},
		`"g01" is infinite`:         {learning | applying, expression.ErrInput, func(c *call) { c.m.Values[0] = math.Inf(1) }},
		`two genes are named "g02"`: {learning | applying, expression.ErrInput, func(c *call) { c.m.Genes[0] = "g02" }},
		"has no log2":               {learning | applying, expression.ErrInput, func(c *call) { c.m.Values[0] = -3 }},
		"0 numbers and 2 labels":    {learning | applying, expression.ErrInput, func(c *call) { c.covariates[0].Labels = []string{"b0", "b1"} }},
		`"s02" has no value of`:     {learning | applying, expression.ErrInput, func(c *call) { c.covariates[1].Numbers[1] = math.NaN() }},
		"has no values":             {learning, expression.ErrInput, func(c *call) { c.m, c.covariates = &expression.Matrix{}, nil }},
		`the transform is "vst"`:    {learning, expression.ErrUsage, func(c *call) { c.transform = "vst" }},
		"two covariates are named":  {learning, expression.ErrUsage, func(c *call) { c.covariates[1].Name = "batch" }},
		`adjusted for "age"`:        {applying, expression.ErrUsage, func(c *call) { c.covariates = c.covariates[:1] }},
		`holds "b9"`:                {applying, expression.ErrInput, func(c *call) { c.covariates[0].Labels[0] = "b9" }},
		"holds numbers":             {applying, expression.ErrInput, func(c *call) { c.covariates[0] = expression.Covariate{Name: "batch", Numbers: c.covariates[1].Numbers} }},
		`no gene "g01"`:             {applying, expression.ErrInput, func(c *call) { c.m.Genes[0] = "other" }},
		"asked for twice":           {applying, expression.ErrUsage, func(c *call) { c.genes = []string{"g01", "g01"} }},
		"has 15 of the 20":          {applying, expression.ErrInput, func(c *call) { c.m.KeepGenes(lists.Sequence(15)) }},
		"a slope for each term":     {applying, expression.ErrInput, func(c *call) { c.recipe = c.recipe.ForGenes([]string{"g05"}) }},
		"rising list":               {applying, expression.ErrInput, func(c *call) { slices.Reverse(c.recipe.Quantiles.Target) }},
	} {
		for _, in := range []int{learning, applying} {
			if c.in&in == 0 {
				continue
			}
			args := call{transform: expression.MethodLog2, genes: []string{"g01"}}
			args.m, args.covariates = cohort(20, 30, 1)
			steps := func() expression.Steps {
				return expression.Steps{Transform: args.transform, Quantile: true, Covariates: args.covariates}
			}
			args.recipe = learn(t, args.m.Clone(), steps())
			c.spoil(&args)
			var err error
			if in == learning {
				_, err = expression.Learn(t.Context(), args.m, steps())
			} else {
				err = args.recipe.Apply(t.Context(), args.m, args.genes, args.covariates, 0)
			}
			if !errors.Is(err, c.kind) || !strings.Contains(err.Error(), message) {
				t.Errorf("got %v, want %v with %q", err, c.kind, message)
			}
		}
	}
}
