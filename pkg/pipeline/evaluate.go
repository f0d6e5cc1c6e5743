package pipeline

import (
	"context"
	"errors"
	"fmt"
	"io"

	"gonum.org/v1/gonum/floats"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/jsonfile"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// EvaluateJob asks how likely new samples are under a fitted model.
type EvaluateJob struct {
	// Input is the URI of the new samples, and Model that of a fitted model.json.
	Input, Model string
	InputOptions InputOptions
	// Covariates is the URI of the new samples' sheet, for a model whose data were adjusted.
	Covariates string
	// Quantiles is the URI of the quantiles.json of the model's run, if the model has left its folder.
	Quantiles string
	// Preprocessed says that the samples are in the model's units already.
	Preprocessed bool
}

// Evaluation says how likely some samples are under a model. The figures are
// densities of the preprocessed values, so compare them only between models with
// the same genes and preprocessing.
type Evaluation struct {
	FormatVersion int `json:"format_version"`
	// LogLikelihood is the sum over the Samples that have all genes of the model.
	LogLikelihood     float64            `json:"log_likelihood"`
	Samples           int                `json:"samples"`
	MeanLogLikelihood float64            `json:"mean_log_likelihood"`
	PerSample         []SampleLikelihood `json:"per_sample"`
	LeftOut           []Omission         `json:"left_out"`
}

// SampleLikelihood is the log-likelihood of one sample.
type SampleLikelihood struct {
	Sample        string  `json:"sample"`
	LogLikelihood float64 `json:"log_likelihood"`
}

// Evaluate writes what EvaluateResult returns to w, as JSON.
func (r *Runner) Evaluate(ctx context.Context, job EvaluateJob, w io.Writer) error {
	evaluation, err := r.EvaluateResult(ctx, job)
	if err != nil {
		return err
	}
	return jsonfile.Write(w, evaluation)
}

// EvaluateResult preprocesses new samples as the model's own were, and returns
// their log-likelihoods under the model as it stands.
func (r *Runner) EvaluateResult(ctx context.Context, job EvaluateJob) (*Evaluation, error) {
	if err := errors.Join(requiredURI("input", job.Input), requiredURI("model", job.Model), job.InputOptions.Validate()); err != nil {
		return nil, err
	}
	model, err := readModel(ctx, r.store(), job.Model, job.InputOptions)
	if err != nil {
		return nil, err
	}
	recipe, err := r.recipeFor(ctx, job, model)
	if err != nil {
		return nil, err
	}
	d, err := r.read(ctx, r.store(), job.Input, job.InputOptions, model.Names())
	if err != nil {
		return nil, err
	}
	if err := d.Apply(ctx, recipe, model.Names(), job.Covariates); err != nil {
		return nil, err
	}
	data, err := modelData(d)
	if err != nil {
		return nil, err
	}
	densities, err := model.LogDensities(ctx, data)
	if err != nil {
		return nil, fmt.Errorf("%s on %s: %w", job.Model, job.Input, err)
	}
	e := &Evaluation{FormatVersion: workdir.FormatVersion, LogLikelihood: floats.Sum(densities), Samples: len(densities), LeftOut: exportOmissions(d.Remarks.LeftOut)}
	e.MeanLogLikelihood = e.LogLikelihood / float64(e.Samples)
	for s, density := range densities {
		e.PerSample = append(e.PerSample, SampleLikelihood{d.Samples[s], density})
	}
	return e, nil
}

// recipeFor returns the complete recipe that a job's samples need.
func (r *Runner) recipeFor(ctx context.Context, job EvaluateJob, model *sggm.Model) (*expression.Recipe, error) {
	recipe := model.Preprocessing
	if recipe == nil || job.Preprocessed {
		recipe = &expression.Recipe{Transform: expression.MethodNone, Normalize: expression.MethodNone}
	}
	if err := recipe.Validate(model.Names()); err != nil {
		return nil, fault.Inputf("%s: its preprocessing cannot be applied (%w): use the model as it was written, with a release that is as new", job.Model, err)
	}
	if job.Covariates != "" && recipe.Covariates == nil {
		return nil, fault.Usagef("there is nothing to regress out for %s: leave out --covariates", job.Model)
	}
	return recipe, loadQuantiles(ctx, r.store(), recipe, job)
}
