package expression

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

// Steps says what [Learn] does. The zero value changes no value.
type Steps struct {
	// Transform is MethodNone or empty, MethodLog2 or MethodRankNormal.
	Transform string
	// Quantile asks for quantile normalization.
	Quantile bool
	// Covariates are regressed out of every gene. Each needs a value for every sample.
	Covariates []Covariate
	Threads    int
	// Distributions, if set, is filled in before AfterNormalize is called.
	Distributions *Distributions

	// BeforeNormalize and AfterNormalize, if set, are called on either side of
	// normalization, even if there is none. Both may look at the matrix. The later
	// steps treat each gene on its own, so AfterNormalize may also drop, reorder
	// and rename genes.
	BeforeNormalize, AfterNormalize func() error
}

// Learn preprocesses m in the order that [Recipe] gives, and returns the recipe.
// It first removes the samples that have no values, so that they shape nothing.
func Learn(ctx context.Context, m *Matrix, steps Steps) (*Recipe, error) {
	r := &Recipe{Transform: cmp.Or(steps.Transform, MethodNone), Normalize: MethodNone}
	if err := steps.validate(m); err != nil {
		return nil, err
	}
	var err error
	if steps.Covariates, err = dropEmptySamples(m, steps.Covariates); err != nil {
		return nil, err
	}
	if err := r.inOrder(ctx, m, steps.Threads, r.learners(ctx, m, steps)); err != nil {
		return nil, err
	}
	return r, nil
}

// LearnPerGene adds the steps that treat each gene on its own, the rank-normal transform and the covariates, to a
// recipe that [Learn] made without them. In between, a caller can drop the genes that it does not need.
// It ignores the other steps, and keeps every sample.
func (r *Recipe) LearnPerGene(ctx context.Context, m *Matrix, steps Steps) error {
	if err := steps.validate(m); err != nil {
		return err
	}
	if r.Transform == MethodRankNormal || r.Covariates != nil || steps.Transform == MethodRankNormal && r.Transform == MethodLog2 {
		return fault.Usagef("the recipe has a transform or covariates already: learn it without them")
	}
	if steps.Transform == MethodRankNormal {
		r.Transform = MethodRankNormal
	}
	return r.perGene(r.learners(ctx, m, steps))
}

func (r *Recipe) learners(ctx context.Context, m *Matrix, steps Steps) stepFuncs {
	return stepFuncs{
		normalize:  func() error { return r.learnQuantiles(ctx, m, steps) },
		rankNormal: func() error { return r.learnRanks(ctx, m, steps.Threads) },
		regress:    func() error { return r.learnSlopes(ctx, m, steps.Covariates, steps.Threads) },
	}
}

func (s Steps) validate(m *Matrix) error {
	if !slices.Contains([]string{"", MethodNone, MethodLog2, MethodRankNormal}, s.Transform) {
		return fault.Usagef("the transform is %q: give %s, %s or %s", s.Transform, MethodNone, MethodLog2, MethodRankNormal)
	}
	named := map[string]bool{}
	for _, c := range s.Covariates {
		if named[c.Name] {
			return fault.Usagef("two covariates are named %q: keep one, or rename them", c.Name)
		}
		named[c.Name] = true
		if err := c.validate(m.Samples); err != nil {
			return err
		}
	}
	return m.validate()
}

// dropEmptySamples returns the covariates of the samples that remain.
func dropEmptySamples(m *Matrix, covariates []Covariate) (kept []Covariate, err error) {
	keep := m.HasValues()
	if !slices.Contains(keep, true) {
		return nil, fault.Inputf("the matrix has no values: give at least one gene and one sample")
	}
	m.KeepSamples(keep)
	for _, c := range covariates {
		kept = append(kept, c.ForSamples(keep))
	}
	return kept, nil
}

func (r *Recipe) learnQuantiles(ctx context.Context, m *Matrix, steps Steps) error {
	if steps.BeforeNormalize != nil {
		if err := steps.BeforeNormalize(); err != nil {
			return err
		}
	}
	if d := steps.Distributions; d != nil && !steps.Quantile {
		var err error
		if d.Before, err = SampleQuantiles(ctx, m, d.Probabilities, steps.Threads); err != nil {
			return err
		}
	}
	if steps.Quantile {
		target, err := normalizeQuantiles(ctx, m, steps.Threads, cmp.Or(steps.Distributions, &Distributions{}))
		if err != nil {
			return err
		}
		r.Normalize, r.Quantiles = MethodQuantile, &Quantiles{Genes: slices.Clone(m.Genes), Target: target}
	}
	if steps.AfterNormalize != nil {
		return steps.AfterNormalize()
	}
	return nil
}

func (r *Recipe) learnRanks(ctx context.Context, m *Matrix, threads int) error {
	sorted := make([][]float64, len(m.Genes))
	err := parallel.For(ctx, len(m.Genes), threads, func(_, g int) error {
		sorted[g] = slices.Clone(m.Gene(g))
		slices.Sort(sorted[g])
		sorted[g] = slices.DeleteFunc(sorted[g], math.IsNaN)
		return nil
	})
	if err != nil {
		return err
	}
	r.Ranks = byGene(m, sorted)
	return RankNormal(ctx, m, threads)
}

func (r *Recipe) learnSlopes(ctx context.Context, m *Matrix, covariates []Covariate, threads int) error {
	if len(covariates) == 0 {
		return nil
	}
	var terms []Term
	for _, c := range covariates {
		terms = append(terms, c.learnTerms()...)
	}
	values, err := predictors(terms, covariates, m.Samples)
	if err != nil {
		return err
	}
	slopes, err := RegressOut(ctx, m, values, threads)
	if err != nil {
		return err
	}
	r.Covariates = &Regression{terms, byGene(m, slopes)}
	return nil
}

func byGene(m *Matrix, rows [][]float64) map[string][]float64 {
	named := make(map[string][]float64, len(rows))
	for g, row := range rows {
		named[m.Genes[g]] = row
	}
	return named
}
