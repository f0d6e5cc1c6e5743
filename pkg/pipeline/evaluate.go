package pipeline

import (
	"context"
	"errors"
	"fmt"
	"io"

	"gonum.org/v1/gonum/floats"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/geneid"
	"github.com/sggm-step/sggm-step/pkg/internal/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/omission"
)

// minShared is the least share of the training genes on which new samples can be
// quantile-normalized. Among fewer, a gene's rank no longer means what it did.
const minShared = 0.8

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

type evaluation struct {
	FormatVersion     int                 `json:"format_version"`
	LogLikelihood     float64             `json:"log_likelihood"`
	Samples           int                 `json:"samples"`
	MeanLogLikelihood float64             `json:"mean_log_likelihood"`
	PerSample         []sampleDensity     `json:"per_sample"`
	LeftOut           []omission.Omission `json:"left_out"`
}

type sampleDensity struct {
	Sample        string  `json:"sample"`
	LogLikelihood float64 `json:"log_likelihood"`
}

// Evaluate preprocesses new samples as the model's own were, and writes their
// log-likelihoods under the model as it stands to w, as JSON.
func (r *Runner) Evaluate(ctx context.Context, job EvaluateJob, w io.Writer) error {
	if err := errors.Join(requiredURI("input", job.Input), requiredURI("model", job.Model), job.InputOptions.Validate()); err != nil {
		return err
	}
	model, err := readModel(ctx, r.store(), job.Model, job.InputOptions)
	if err != nil {
		return err
	}
	if model.Preprocessing == nil || job.Preprocessed {
		model.Preprocessing = &recipe{Transform: methodNone, Normalize: methodNone}
	}
	if err := model.Preprocessing.check(model.genes()); err != nil {
		return fault.Inputf("%s: its preprocessing cannot be applied (%w): use the model as it was written, with a release that is as new", job.Model, err)
	}
	if job.Covariates != "" && model.Preprocessing.Covariates == nil {
		return fault.Usagef("there is nothing to regress out for %s: leave out --covariates", job.Model)
	}
	d, err := r.read(ctx, r.store(), job.Input, job.InputOptions, model.genes())
	if err != nil {
		return err
	}
	if err := r.repeat(ctx, d, model, job); err != nil {
		return err
	}
	data, err := d.completeData()
	if err != nil {
		return err
	}
	densities, err := model.LogDensities(ctx, data)
	if err != nil {
		return fmt.Errorf("%s on %s: %w", job.Model, job.Input, err)
	}
	e := evaluation{FormatVersion: formatVersion, LogLikelihood: floats.Sum(densities), Samples: len(densities), LeftOut: append([]omission.Omission{}, d.leftOut...)}
	e.MeanLogLikelihood = e.LogLikelihood / float64(e.Samples)
	for s, density := range densities {
		e.PerSample = append(e.PerSample, sampleDensity{d.Samples[s], density})
	}
	return asJSON(e)(w)
}

// repeat applies a model's recipe to d, and leaves only the model's genes. It
// learns nothing from d, so each sample's result is independent of the others.
func (r *Runner) repeat(ctx context.Context, d *dataset, model modelDocument, job EvaluateJob) error {
	recipe, names := model.Preprocessing, model.genes()
	genes, err := d.find(names)
	if err != nil {
		return err
	}
	var q *quantiles
	shared := genes
	if recipe.Quantiles != nil {
		if q, err = recipe.Quantiles.resolve(ctx, r.store(), job.Quantiles, job.Model, job.InputOptions); err != nil {
			return err
		}
		if shared, err = d.sharedWith(q.Genes); err != nil {
			return err
		}
	}
	// The model's genes come first.
	d.keepGenes(lists.Distinct(append(genes, shared...)))
	if recipe.Transform == methodLog2 {
		if err := expression.Log2(ctx, d.Matrix, d.threads); err != nil {
			return fmt.Errorf("%s: the model's data were transformed by log2, which --preprocessed skips, and %w", d.uri, err)
		}
	}
	if q != nil {
		if err := expression.MapToQuantiles(ctx, d.Matrix, q.Target, d.threads); err != nil {
			return fmt.Errorf("%s: %w", job.Model, err)
		}
	}
	d.keepGenes(lists.Sequence(len(names)))
	d.Genes = names

	var covariates [][]float64
	if recipe.Covariates != nil {
		if covariates, err = d.recallCovariates(ctx, r.store(), job.Covariates, job.InputOptions, recipe.Covariates.Terms); err != nil {
			return err
		}
	}
	for g, name := range names {
		if recipe.Transform == methodRankNormal {
			expression.MapToNormal(d.Gene(g), recipe.Ranks[name])
		}
		for t, values := range covariates {
			floats.AddScaled(d.Gene(g), -recipe.Covariates.Slopes[name][t], values)
		}
	}
	return nil
}

// sharedWith returns the genes that the model's data were normalized on too.
func (d *dataset) sharedWith(training []string) ([]int, error) {
	genes := geneid.NewIndex(d.Genes, d.description.Aliases).Match(training).Genes
	if float64(len(genes)) < minShared*float64(len(training)) {
		return nil, fault.Inputf("%s has %d of the %d genes that the model's data were quantile-normalized on, too few to repeat that: give the whole matrix, or add --preprocessed if it is in the model's units already",
			d.uri, len(genes), len(training))
	}
	if len(genes) < len(training) {
		d.warn("only %d of the %d genes that the model's data were quantile-normalized on are here; the others count as missing", len(genes), len(training))
	}
	return genes, nil
}
