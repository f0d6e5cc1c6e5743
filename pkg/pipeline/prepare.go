package pipeline

import (
	"context"
	"io"
	"time"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/format/parquet"
	"github.com/sggm-step/sggm-step/pkg/internal/parallel"
	"github.com/sggm-step/sggm-step/pkg/internal/plotdata"
	"github.com/sggm-step/sggm-step/pkg/internal/prose"
	"github.com/sggm-step/sggm-step/pkg/internal/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/subsets"
	"github.com/sggm-step/sggm-step/pkg/search"
)

// minSamples is the fewest in which a correlation is not bound to be 1 or -1.
const minSamples = 3

// Prepared says what remains to be done after Prepare.
type Prepared struct {
	// Output is the folder to give to Fit and Merge. For a versioned job it is below the job's.
	Output string `json:"output"`
	// Shards is the number of shards to fit, and zero if the analysis is already finished.
	Shards  int `json:"shards"`
	Subsets int `json:"subsets"`
}

// Prepare preprocesses the whole matrix, chooses the subsets and packs them into shards.
func (r *Runner) Prepare(ctx context.Context, job Job) (*Prepared, error) {
	out, p, finished, err := r.prepare(ctx, job)
	if err != nil {
		return nil, err
	}
	prepared := &Prepared{Output: out.uri, Shards: p.Shards, Subsets: len(p.Subsets)}
	if finished != nil {
		prepared.Shards = 0
	}
	return prepared, nil
}

// prepare returns a manifest only if the analysis is already finished.
func (r *Runner) prepare(ctx context.Context, job Job) (folder, *plan, *manifest, error) {
	start, out := time.Now(), folder{r.store(), job.Output}
	if err := job.Validate(); err != nil {
		return out, nil, nil, err
	}
	if err := refuseOverlap(job, out.uri); err != nil {
		return out, nil, nil, err
	}
	store := storage.NewSnapshot(ctx, r.store())
	defer store.Close()
	s, err := identify(ctx, store, job)
	if err != nil {
		return out, nil, nil, err
	}
	if job.Versioned {
		out.uri = out.at(s.fingerprint)
	}
	o, err := out.occupant(ctx)
	if err != nil {
		return out, nil, nil, err
	}
	if o.is(s.fingerprint) && o.plan != nil && o.have.holds(o.plan.Files) {
		finished := o.finished()
		r.log().Info("the output holds this analysis already", "output", out.uri, "finished", finished != nil)
		if finished == nil && o.plan.pack(job.Shards) {
			_, err = out.put(ctx, planFile, asJSON(o.plan))
		}
		return out, o.plan, finished, err
	}
	if !o.is(s.fingerprint) && !job.Overwrite {
		if err := o.refuseResults(out); err != nil {
			return out, nil, nil, err
		}
	}

	// Nothing is deleted before the new input has proved good.
	p, files, err := r.makePlan(ctx, store, job, s)
	switch {
	case err != nil:
	case o.is(s.fingerprint) && o.manifest != nil:
		err = out.store.Delete(ctx, out.at(manifestFile))
	case o.is(s.fingerprint):
	case job.Overwrite:
		err = o.evict(ctx, out)
	default:
		err = o.refuseLeftovers(ctx, out, files)
	}
	if err != nil {
		return out, nil, nil, err
	}
	if p.Files, err = out.putAll(ctx, files); err != nil {
		return out, nil, nil, err
	}
	p.Seconds = secondsSince(start)
	if _, err := out.put(ctx, planFile, asJSON(p)); err != nil {
		return out, nil, nil, err
	}
	r.log().Info("prepared", "genes", p.Genes, "samples", p.Samples, "subsets", len(p.Subsets))
	return out, p, nil, nil
}

// makePlan does all of prepare's work in memory, and returns the files that the plan rests on.
func (r *Runner) makePlan(ctx context.Context, store storage.Store, job Job, s *sources) (*plan, []pending, error) {
	d, err := r.load(ctx, store, job.Input, job.Options, s.wanted())
	if err != nil {
		return nil, nil, err
	}
	for _, warning := range s.setWarnings {
		d.warn("%s", warning)
	}
	h := header{formatVersion, s.fingerprint}
	seen := preparation{header: h, InputGenes: d.description.Genes, InputSamples: d.description.Samples, GenesIn: d.description.GenesIn}
	c := &chooser{d, map[string]bool{}}
	if err := c.preprocessWhole(ctx, &seen); err != nil {
		return nil, nil, err
	}
	p := &plan{header: h, Version: Version(), Versioned: job.Versioned, Input: s.input, Options: job.Options}
	if o := job.Options.Subsets; o.GeneSets != "" || len(o.Genes) > 0 {
		p.Subsets, err = c.fromSets(ctx, s.sets, len(o.Genes) > 0)
	} else {
		p.Subsets, err = c.fromData(ctx, o)
	}
	if err != nil {
		return nil, nil, err
	}
	if err := c.arrange(ctx, p); err != nil {
		return nil, nil, err
	}
	p.pack(job.Shards)

	seen.Warnings, seen.LeftOut, p.Preprocessing = d.warnings, d.leftOut, d.recipe
	files := []pending{{matrixFile, asGenes(d.Matrix)}, {preparationFile, asJSON(seen)}}
	if d.ranks != nil {
		files = append(files, pending{ranksFile, asGenes(d.ranks)})
	}
	if d.slopes != nil {
		files = append(files, pending{slopesFile, asGenes(d.slopes)})
	}
	if q := d.recipe.Quantiles; q != nil {
		document := asJSON(quantilesDocument{formatVersion, *q})
		files = append(files, pending{quantilesFile, document})
		if len(q.Target) > inlineQuantiles {
			var written file
			written, err = describe(quantilesFile, document, io.Discard)
			p.Preprocessing.Quantiles = &quantiles{SHA256: written.SHA256}
		}
	}
	return p, files, err
}

func asGenes(m *expression.Matrix) content {
	return func(w io.Writer) error { return parquet.WriteGenes(w, m) }
}

// preprocessWhole takes the steps that need all genes, and screens the genes around them.
func (c *chooser) preprocessWhole(ctx context.Context, seen *preparation) (err error) {
	if err := c.dropEmptySamples(); err != nil {
		return err
	}
	if len(c.Samples) < minSamples {
		return fault.Inputf("%s has %s, and a graph needs %d or more: check the orientation with inspect", c.uri, prose.Count(len(c.Samples), "usable sample"), minSamples)
	}
	if err := c.screen(ctx, ""); err != nil {
		return err
	}
	if err := c.transform(ctx); err != nil {
		return err
	}
	if seen.Before, err = plotdata.Spreads(ctx, c.Matrix, c.threads); err != nil {
		return err
	}
	if err := c.normalize(ctx); err != nil || c.recipe.Quantiles == nil {
		return err
	}
	if seen.After, err = plotdata.Spreads(ctx, c.Matrix, c.threads); err != nil {
		return err
	}
	// A gene that is the highest of every sample is now constant.
	return c.screen(ctx, " after normalization")
}

// arrange leaves only the subsets' genes, subset by subset so that a shard's lie
// together, and completes the subsets' entries in the plan.
func (c *chooser) arrange(ctx context.Context, p *plan) error {
	places := c.keepNamed(genesOf(p.Subsets))
	p.Genes, p.Samples = len(c.Genes), len(c.Samples)
	names := make([]string, len(p.Subsets))
	for i, s := range p.Subsets {
		names[i] = s.Name
	}
	ids := subsets.IDs(names)
	return parallel.For(ctx, len(p.Subsets), c.threads, func(_, i int) error {
		s := &p.Subsets[i]
		for _, name := range s.Genes {
			s.Indices = append(s.Indices, places[name])
		}
		s.ID, s.Checksum = ids[i], checksum(columnsOf(c.Matrix, s.Indices))
		s.Cost = search.Cost(len(s.Genes), p.Samples, p.Options.Search.forSearch())
		return nil
	})
}

// columnsOf returns the values of some genes, in the matrix's memory.
func columnsOf(m *expression.Matrix, genes []int) [][]float64 {
	columns := make([][]float64, len(genes))
	for i, g := range genes {
		columns[i] = m.Gene(g)
	}
	return columns
}
