package pipeline

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/quality"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/subjects"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/dataset"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/subsets"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
)

// steps are those of an analysis, which also has contexts.
func (o Options) steps() dataset.Steps {
	steps := o.Preprocess.steps()
	steps.Contexts, steps.ContextColumns, steps.SubjectColumn = o.Findings.Contexts, o.Findings.ContextColumns, o.Findings.SubjectColumn
	return steps
}

// matchSamples settles the samples of an analysis, and the columns that its links are tested against.
func matchSamples(ctx context.Context, d *dataset.Dataset, o Options) error {
	if err := d.MatchSamples(ctx, o.steps()); err != nil {
		return err
	}
	if o.Findings.Contexts != "" {
		keepTestableContexts(d, o.Findings.Contexts)
	}
	return requireSamples(d, "a graph")
}

// keepTestableContexts leaves out the columns of a sheet that cannot make two groups, and notes the levels that are too rare.
func keepTestableContexts(d *dataset.Dataset, sheet string) {
	var described, untestable []string
	of, units, why := subjects.New(d.Subjects.Labels), "samples", " (the table left_out says why)"
	if of != nil {
		units, why = "subjects", ", as the groups have too few subjects"
	}
	d.Contexts = slices.DeleteFunc(d.Contexts, func(c expression.Covariate) bool {
		if !statistic.IsTestable(c, of) {
			reason := "has too few different values for 2 groups"
			if c.Numbers == nil {
				reason = "has fewer than 2 levels"
			}
			untestable = append(untestable, c.Name)
			d.Remarks.Omit(remarks.Context, c.Name, fmt.Sprintf("%s of %d %s or more", reason, findings.MinGroup, units))
			return true
		}
		common, rare := statistic.CommonLevels(c, of)
		for _, level := range rare {
			d.Remarks.Omit(remarks.Level, c.Name+" is "+level, fmt.Sprintf("has fewer than %d %s, too few for a correlation", findings.MinGroup, units))
		}
		described = append(described, dataset.DescribeColumn(c.Name, len(common)))
		return false
	})
	if len(untestable) > 0 {
		d.Remarks.Warn("could not test %s of %s%s: %s", prose.Count(len(untestable), "column"), sheet, why, prose.SomeOf(untestable))
	}
	d.Remarks.Log.Info("testing links against contexts", "columns", strings.Join(described, ", "))
}

// preprocess normalizes all genes, chooses among them, and adjusts the chosen ones. It notes the samples' distributions in seen.
// A step can make a gene constant or hide that it was, so the genes are screened around each.
func preprocess(ctx context.Context, d *dataset.Dataset, steps dataset.Steps, chooser *subsets.Chooser, seen *workdir.Preparation, s *survey) (*expression.Recipe, error) {
	if err := chooser.Screen(ctx, ""); err != nil {
		return nil, err
	}
	distributions := &expression.Distributions{Probabilities: quality.SpreadProbabilities()}
	recipe, err := d.Normalize(ctx, steps, distributions)
	if err != nil {
		return nil, err
	}
	seen.Before, seen.After = quality.Spreads(d.Samples, distributions.Before), quality.Spreads(d.Samples, distributions.After)
	if recipe.Quantiles != nil {
		if err := chooser.Screen(ctx, " after normalization"); err != nil {
			return nil, err
		}
	}
	s.measure(d, recipe)
	if err := chooser.Shortlist(); err != nil {
		return nil, err
	}
	if err := d.AdjustGenes(ctx, recipe, steps); err != nil || recipe.Covariates == nil {
		return recipe, err
	}
	return recipe, chooser.Screen(ctx, " once the covariates are regressed out")
}
