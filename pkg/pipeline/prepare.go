package pipeline

import (
	"context"
	"io"
	"time"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/format/parquet"
	"github.com/sggm-step/sggm-step/pkg/internal/storage"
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

func asGenes(m *expression.Matrix) content {
	return func(w io.Writer) error { return parquet.WriteGenes(w, m) }
}

// columnsOf returns the values of some genes, in the matrix's memory.
func columnsOf(m *expression.Matrix, genes []int) [][]float64 {
	columns := make([][]float64, len(genes))
	for i, g := range genes {
		columns[i] = m.Gene(g)
	}
	return columns
}
