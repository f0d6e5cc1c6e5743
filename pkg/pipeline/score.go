package pipeline

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/geneid"
	"github.com/sggm-step/sggm-step/pkg/internal/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// ScoreJob asks for the fit of a given structure.
type ScoreJob struct {
	// Input is the URI of the data, and Model that of a model.json with at least names, edges and strata.
	Input, Model string
	// Of the Options, those on input and preprocessing and the penalty apply.
	Options Options
}

// Score fits the structure of a model to the data, and writes the complete model.json to w.
func (r *Runner) Score(ctx context.Context, job ScoreJob, w io.Writer) error {
	if err := errors.Join(requiredURI("input", job.Input), requiredURI("model", job.Model), job.Options.Validate()); err != nil {
		return err
	}
	structure, err := readModel(ctx, r.store(), job.Model, job.Options.Input)
	if err != nil {
		return err
	}
	d, err := r.load(ctx, r.store(), job.Input, job.Options, structure.genes())
	if err != nil {
		return err
	}
	genes, err := d.find(structure.genes())
	if err != nil {
		return err
	}
	if err := d.dropEmptySamples(); err != nil {
		return err
	}
	if err := d.preprocess(ctx, genes, structure.genes()); err != nil {
		return err
	}
	if old := structure.Preprocessing; old != nil && old.String() != d.recipe.String() {
		d.warn("the model's bounds are for data with %v, but these get %v: unless they were preprocessed already, give the flags of the model's run", old, &d.recipe)
	}
	data, err := d.completeData()
	if err != nil {
		return err
	}
	model, err := sggm.Fit(ctx, data, structure.Model, job.Options.Search.penalty())
	if err != nil {
		return fmt.Errorf("%s on %s: %w", job.Model, job.Input, err)
	}
	return asJSON(modelDocument{model, d.recipe.forGenes(lists.Sequence(len(genes)), d.ranks, d.slopes)})(w)
}

// preprocess takes every step without any filter. It keeps the given genes, under the given names.
func (d *dataset) preprocess(ctx context.Context, genes []int, names []string) error {
	if err := d.transform(ctx); err != nil {
		return err
	}
	if err := d.normalize(ctx); err != nil {
		return err
	}
	d.keepGenes(genes)
	d.Genes = names
	return d.adjust(ctx)
}

// find returns the gene that each name means.
func (d *dataset) find(names []string) ([]int, error) {
	index := geneid.NewIndex(d.Genes, d.description.Aliases)
	match := index.Match(names)
	if err := d.refuseUnmatched(index, match.Absent, match.Ambiguous); err != nil {
		return nil, err
	}
	genes := make([]int, len(names))
	for i, name := range names {
		genes[i] = index.Find(name)[0]
		if len(match.Genes) < len(names) && slices.Contains(genes[:i], genes[i]) {
			return nil, fault.Inputf("%s: the model's %q and %q both mean the gene %q: give each a row of its own", d.uri, names[slices.Index(genes, genes[i])], name, d.Genes[genes[i]])
		}
	}
	return genes, nil
}

// completeData leaves out the samples that lack any gene, and returns the others.
func (d *dataset) completeData() (sggm.Data, error) {
	data, reasons := completeSamples(sggm.Data{Names: d.Genes, Columns: columnsOf(d.Matrix, lists.Sequence(len(d.Genes)))})
	_, err := d.dropSamples(reasons, "lack a gene of the model")
	return data, err
}
