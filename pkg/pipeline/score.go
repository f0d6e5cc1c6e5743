package pipeline

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// ScoreJob asks for the fit of a given structure. Start from NewScoreJob.
type ScoreJob struct {
	// Input is the URI of the data, and Model that of a model.json with at least names, edges and strata.
	Input, Model string
	// Of the Options, those on input and preprocessing and the penalty apply.
	Options Options
}

// NewScoreJob returns a job with the default options.
func NewScoreJob(input, model string) ScoreJob {
	return ScoreJob{Input: input, Model: model, Options: DefaultOptions()}
}

// Score writes the model that ScoreResult returns to w, as model.json.
func (r *Runner) Score(ctx context.Context, job ScoreJob, w io.Writer) error {
	model, err := r.ScoreResult(ctx, job)
	if err != nil {
		return err
	}
	return sggm.WriteModel(w, model)
}

// ScoreResult fits the structure of a model to the data, and returns the
// complete model with its score and its preprocessing.
func (r *Runner) ScoreResult(ctx context.Context, job ScoreJob) (*sggm.Model, error) {
	if err := errors.Join(requiredURI("input", job.Input), requiredURI("model", job.Model), job.Options.Validate()); err != nil {
		return nil, err
	}
	structure, err := readModel(ctx, r.store(), job.Model, job.Options.Input)
	if err != nil {
		return nil, err
	}
	d, err := r.read(ctx, r.store(), job.Input, job.Options.Input, structure.Names())
	if err != nil {
		return nil, err
	}
	genes, err := d.Find(structure.Names())
	if err != nil {
		return nil, err
	}
	steps := job.Options.Preprocess.steps()
	if err := d.MatchSamples(ctx, steps); err != nil {
		return nil, err
	}
	recipe, err := d.Normalize(ctx, steps, nil)
	if err != nil {
		return nil, err
	}
	d.KeepGenes(genes)
	d.Genes = structure.Names()
	if err := d.AdjustGenes(ctx, recipe, steps); err != nil {
		return nil, err
	}
	if old := structure.Preprocessing; old != nil && !sameSteps(old, recipe) {
		d.Remarks.Warn("the model's bounds are for data with %s, but these get %s: unless they were preprocessed already, give the flags of the model's run", flagsOf(old), flagsOf(recipe))
	}
	data, err := modelData(d)
	if err != nil {
		return nil, err
	}
	model, err := sggm.Fit(ctx, data, structure, job.Options.Search.penalty())
	if err != nil {
		return nil, fmt.Errorf("%s on %s: %w", job.Model, job.Input, err)
	}
	model.Preprocessing = recipe
	return model, nil
}

func sameSteps(a, b *expression.Recipe) bool {
	return a.Transform == b.Transform && a.Normalize == b.Normalize && slices.Equal(a.Columns(), b.Columns())
}

// flagsOf describes a recipe by the flags that would make it.
func flagsOf(recipe *expression.Recipe) string {
	text := fmt.Sprintf("--transform %s --normalize %s", recipe.Transform, recipe.Normalize)
	if recipe.Covariates != nil {
		text += " and the covariates " + prose.SomeOf(recipe.Columns())
	}
	return text
}
