package pipeline

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format"
	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// maxDrawn values take 2 GB, and twice that while they are written.
const maxDrawn = 250_000_000

// NormalizeJob asks for only the preprocessing of a matrix. Start from NewNormalizeJob.
type NormalizeJob struct {
	// Input and Output are the URIs of files. The extension of Output picks Parquet, Arrow, CSV or TSV.
	Input, Output string
	// Of the Options, those on input and preprocessing apply. No gene is filtered out.
	Options Options
}

// NewNormalizeJob returns a job with the default options.
func NewNormalizeJob(input, output string) NormalizeJob {
	return NormalizeJob{Input: input, Output: output, Options: DefaultOptions()}
}

// Normalize writes the values that Run would fit, for all genes, with genes in
// rows. A sample that has no values keeps its column, and shapes no other.
func (r *Runner) Normalize(ctx context.Context, job NormalizeJob) error {
	if err := errors.Join(requiredURI("input", job.Input), job.Options.Validate()); err != nil {
		return err
	}
	return r.writeMatrix(ctx, job.Output, []string{job.Input, job.Options.Preprocess.Covariates}, func() (*expression.Matrix, error) {
		d, err := r.read(ctx, r.store(), job.Input, job.Options.Input, nil)
		if err != nil {
			return nil, err
		}
		steps := job.Options.Preprocess.steps()
		steps.KeepEmptySamples = true
		if err := d.MatchSamples(ctx, steps); err != nil {
			return nil, err
		}
		samples := d.Samples
		recipe, err := d.Normalize(ctx, steps, nil)
		if err == nil {
			err = d.AdjustGenes(ctx, recipe, steps)
		}
		d.RestoreSamples(samples)
		return d.Matrix, err
	})
}

// SimulateJob asks for draws from a fitted model. Start from NewSimulateJob.
type SimulateJob struct {
	// Model is the URI of a fitted model.json. Output is that of a file, as in NormalizeJob.
	Model, Output string
	Samples       int
	Seed          uint64
	// Of the InputOptions, only the limit on a model's size applies.
	InputOptions InputOptions
}

// NewSimulateJob returns a job with the default seed.
func NewSimulateJob(model, output string, samples int) SimulateJob {
	return SimulateJob{Model: model, Output: output, Samples: samples, Seed: DefaultOptions().Search.Seed}
}

// Simulate writes exact draws from a model, in the units of its preprocessed data, with genes in rows.
func (r *Runner) Simulate(ctx context.Context, job SimulateJob) error {
	if err := errors.Join(requiredURI("model", job.Model), refuse(job.Samples < 1, "--samples is required, and must be 1 or more"), job.InputOptions.Validate()); err != nil {
		return err
	}
	return r.writeMatrix(ctx, job.Output, []string{job.Model}, func() (*expression.Matrix, error) {
		model, err := readModel(ctx, r.store(), job.Model, job.InputOptions)
		if err != nil {
			return nil, err
		}
		if most := maxDrawn / max(10, len(model.Variables)); job.Samples > most {
			return nil, fault.Usagef("--samples can be at most %d for this model: draw several files with different seeds", most)
		}
		data, err := model.Sample(ctx, job.Samples, rand.New(rand.NewPCG(job.Seed, 0)))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", job.Model, err)
		}
		return &expression.Matrix{Genes: data.Names, Samples: lists.Numbered("sample_", job.Samples), Values: slices.Concat(data.Columns...)}, nil
	})
}

// writeMatrix checks where a matrix is to go before it has it made from some sources.
func (r *Runner) writeMatrix(ctx context.Context, uri string, sources []string, produce func() (*expression.Matrix, error)) error {
	if err := requiredURI("output", uri); err != nil {
		return err
	}
	fileFormat, err := format.ByExtension(uri)
	if err != nil {
		return err
	}
	for _, source := range sources {
		if source != "" && storage.LiesIn(storage.Absolute(uri), storage.Absolute(source)) {
			return fault.Usagef("--output would replace or add to %s, which this command reads: choose another place", source)
		}
	}
	m, err := produce()
	if err != nil {
		return err
	}
	if err := r.store().Put(ctx, uri, func(w io.Writer) error { return format.WriteMatrix(w, fileFormat, m) }); err != nil {
		return err
	}
	r.log().Info("wrote the matrix", "output", uri, "genes", len(m.Genes), "samples", len(m.Samples))
	return nil
}
