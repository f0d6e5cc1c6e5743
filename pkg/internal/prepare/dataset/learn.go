package dataset

import (
	"context"
	"fmt"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// Auto is the value of Steps.Normalize that goes by the number of genes.
const Auto = "auto"

// From autoQuantileFrom genes up, a sample's distribution says more about the assay than about the sample.
const autoQuantileFrom = 100

// Steps says how a dataset is preprocessed, which takes three calls: MatchSamples, Normalize and AdjustGenes.
// A caller may drop genes before the last. pipeline.PreprocessOptions documents the fields of the same names.
type Steps struct {
	Transform, Normalize          string
	Covariates                    string
	CovariateColumns, Categorical []string
	// Contexts, ContextColumns and SubjectColumn are as in pipeline.FindingOptions. They change no value.
	Contexts       string
	ContextColumns []string
	SubjectColumn  string
	// AllReadings keeps every column of Contexts, as labels and, if it can be, as numbers too. It is for hypotheses that say which they need.
	AllReadings bool

	// KeepEmptySamples is for a caller that will RestoreSamples: those without values are then no omission.
	KeepEmptySamples bool
}

// MatchSamples reads the sample sheets, and leaves out the samples that lack a covariate or any value. It changes no value.
func (d *Dataset) MatchSamples(ctx context.Context, steps Steps) error {
	covariateSheet, contextSheet, err := d.readSheets(ctx, steps)
	if err != nil {
		return err
	}
	if d.Covariates, err = d.trainingCovariates(covariateSheet, steps); err != nil {
		return err
	}
	if !steps.KeepEmptySamples {
		if err := d.dropEmptySamples(d.Covariates); err != nil {
			return err
		}
	}
	if d.Contexts, err = d.readContexts(contextSheet, steps); err != nil {
		return err
	}
	return d.readSubjects(steps.SubjectColumn, contextSheet, covariateSheet)
}

// Normalize does the steps that need all genes: the logarithm and quantile normalization. It fills in distributions, unless that is nil.
func (d *Dataset) Normalize(ctx context.Context, steps Steps, distributions *expression.Distributions) (*expression.Recipe, error) {
	warning := scaleWarning(d.Values, steps.Transform)
	first := expression.Steps{Quantile: d.normalizes(steps.Normalize), Threads: d.Threads, Distributions: distributions}
	if steps.Transform == expression.MethodLog2 {
		first.Transform = steps.Transform
	}
	if steps.KeepEmptySamples {
		keep := d.HasValues()
		d.Covariates = lists.Map(d.Covariates, func(c expression.Covariate) expression.Covariate { return c.ForSamples(keep) })
	}
	recipe, err := expression.Learn(ctx, d.Matrix, first)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", d.URI, err)
	}
	// The warning waits until the transform has succeeded: an error would say more.
	if warning != "" {
		d.Remarks.Warn("%s", warning)
	}
	return recipe, nil
}

// AdjustGenes completes the recipe of Normalize by the steps that treat each gene on its own: the rank-normal transform and the covariates.
func (d *Dataset) AdjustGenes(ctx context.Context, recipe *expression.Recipe, steps Steps) error {
	if err := recipe.LearnPerGene(ctx, d.Matrix, expression.Steps{Transform: steps.Transform, Covariates: d.Covariates, Threads: d.Threads}); err != nil {
		return fmt.Errorf("%s: %w", d.URI, err)
	}
	return nil
}

// readSheets returns nil for a sheet that the steps do not name.
func (d *Dataset) readSheets(ctx context.Context, steps Steps) (covariates, contexts *sheet, err error) {
	if covariates, err = d.readSheet(ctx, steps.Covariates); err != nil {
		return nil, nil, err
	}
	if contexts, err = d.readSheet(ctx, steps.Contexts); err != nil {
		return nil, nil, err
	}
	required := steps.Categorical
	if name := steps.SubjectColumn; name != "" && !covariates.has(name) && !contexts.has(name) {
		required = append([]string{name}, required...)
	}
	for _, s := range []*sheet{covariates, contexts} {
		if s.has(steps.SubjectColumn) {
			s.hasSubjects = true
			s.Reserve(steps.SubjectColumn)
		}
	}
	return covariates, contexts, requireColumns(required, covariates, contexts)
}

// normalizes settles whether to quantile-normalize, and logs why.
func (d *Dataset) normalizes(method string) bool {
	why := "--normalize"
	switch {
	case method != Auto:
	case len(d.Genes) >= autoQuantileFrom:
		method, why = expression.MethodQuantile, fmt.Sprintf("%d genes or more", autoQuantileFrom)
	default:
		method, why = expression.MethodNone, fmt.Sprintf("fewer than %d genes", autoQuantileFrom)
	}
	d.Remarks.Log.Info("normalization: "+method, "because", why)
	return method == expression.MethodQuantile
}
