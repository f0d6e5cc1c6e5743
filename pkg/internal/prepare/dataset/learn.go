package dataset

import (
	"context"
	"fmt"

	"github.com/sggm-step/sggm-step/pkg/expression"
)

// Auto is the value of Steps.Normalize that goes by the number of genes.
const Auto = "auto"

// From autoQuantileFrom genes up, a sample's distribution says more about the assay than about the sample.
const autoQuantileFrom = 100

// Steps says what Learn does. pipeline.PreprocessOptions documents the fields of the same names.
type Steps struct {
	Transform, Normalize          string
	Covariates                    string
	CovariateColumns, Categorical []string
	// Contexts and ContextColumns are as in pipeline.FindingOptions. They change no value.
	Contexts       string
	ContextColumns []string
	// AllReadings keeps every column of Contexts, as labels and, if it can be, as numbers too. It is for hypotheses that say which they need.
	AllReadings bool

	// KeepEmptySamples leaves the samples without values in the result. They shape nothing either way.
	KeepEmptySamples bool

	// Distributions is as in expression.Steps.
	Distributions *expression.Distributions

	// These are called in this order, if set. BeforeTransform sees the samples
	// that remain, with their values as they were read. Only AfterNormalize may
	// change the matrix, as in expression.Steps.
	BeforeTransform func() error
	AfterNormalize  func(normalized bool) error
}

// Learn preprocesses the dataset and returns the recipe. Every command that
// estimates a preprocessing does so here, so all give the same values.
func (d *Dataset) Learn(ctx context.Context, steps Steps) (*expression.Recipe, error) {
	covariateSheet, contextSheet, err := d.readSheets(ctx, steps)
	if err != nil {
		return nil, err
	}
	if d.Covariates, err = d.trainingCovariates(covariateSheet, steps); err != nil {
		return nil, err
	}
	if steps.KeepEmptySamples {
		defer d.restoreSamples(d.Samples)
	} else if err := d.dropEmptySamples(d.Covariates); err != nil {
		return nil, err
	}
	if d.Contexts, err = d.readContexts(contextSheet, steps); err != nil {
		return nil, err
	}
	if steps.BeforeTransform != nil {
		if err := steps.BeforeTransform(); err != nil {
			return nil, err
		}
	}
	warning, normalize := scaleWarning(d.Values, steps.Transform), d.normalizes(steps.Normalize)
	var callerErr error // names the file already
	recipe, err := expression.Learn(ctx, d.Matrix, expression.Steps{
		Transform: steps.Transform, Quantile: normalize, Covariates: d.Covariates, Threads: d.Threads, Distributions: steps.Distributions,
		BeforeNormalize: func() error {
			// The warning waits until the transform has succeeded: an error would say more.
			if warning != "" {
				d.Remarks.Warn("%s", warning)
			}
			return nil
		},
		AfterNormalize: func() error {
			if steps.AfterNormalize != nil {
				callerErr = steps.AfterNormalize(normalize)
			}
			return callerErr
		},
	})
	if err != nil && callerErr == nil {
		return nil, fmt.Errorf("%s: %w", d.URI, err)
	}
	return recipe, err
}

// readSheets returns nil for a sheet that the steps do not name.
func (d *Dataset) readSheets(ctx context.Context, steps Steps) (covariates, contexts *sheet, err error) {
	if covariates, err = d.readSheet(ctx, steps.Covariates); err != nil {
		return nil, nil, err
	}
	if contexts, err = d.readSheet(ctx, steps.Contexts); err != nil {
		return nil, nil, err
	}
	return covariates, contexts, requireColumns(steps.Categorical, covariates, contexts)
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
