package pipeline

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/sggm-step/sggm-step/pkg/evidence"
	"github.com/sggm-step/sggm-step/pkg/internal/dataset"
	"github.com/sggm-step/sggm-step/pkg/internal/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/omission"
	"github.com/sggm-step/sggm-step/pkg/internal/plotdata"
	"github.com/sggm-step/sggm-step/pkg/internal/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/subsets"
	"github.com/sggm-step/sggm-step/pkg/search"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// result is fits/<id>.json: what fit found out about a subset besides its model.
// It is written after the model, and marks the subset as finished.
type result struct {
	header
	Subset  string  `json:"subset"`
	Seconds float64 `json:"seconds"`
	// Failure is why the subset could not be fitted. Then it has no model.
	Failure     string               `json:"failure,omitempty"`
	ModelFile   file                 `json:"model,omitzero"`
	PlainScore  float64              `json:"plain_score"`
	MinBlock    int                  `json:"min_block"`
	ChainScores []float64            `json:"chain_scores"`
	Notes       []string             `json:"notes"`
	LeftOut     []omission.Omission  `json:"left_out"`
	Evidence    *evidence.Assessment `json:"evidence"`
	Pictures    []plotdata.Picture   `json:"pictures"`

	// readResult sets these.
	model *sggm.Model
	file  file
}

// fitSubset returns a subset's result and the text of its model. It fails only
// if ctx ends: whatever else goes wrong is that subset's own failure.
func (d *shardData) fitSubset(ctx context.Context, s subset, threads int, progress func(float64)) (*result, []byte, error) {
	start := time.Now()
	r := &result{header: header{formatVersion, d.plan.Fingerprint}, Subset: s.Name}
	model, err := d.search(ctx, s, r, threads, progress)
	if ctx.Err() != nil {
		return nil, nil, ctx.Err()
	}
	if err != nil {
		r = &result{header: r.header, Subset: s.Name, Failure: err.Error(), LeftOut: r.LeftOut}
	}
	r.Seconds = secondsSince(start)
	return r, model, nil
}

func (d *shardData) search(ctx context.Context, s subset, r *result, threads int, progress func(float64)) (model []byte, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			model, err = nil, fmt.Errorf("a fault in sggm-step, which is worth reporting: %v", cause)
		}
	}()
	data, err := d.complete(s, r)
	if err != nil {
		return nil, err
	}
	o := d.plan.Options
	searching := o.Search.forSearch()
	searching.Threads = threads
	searching.Progress = func(done float64) { progress(done / float64(1+o.Evidence.Resamples)) }
	found, err := search.Run(ctx, data, searching)
	if err != nil {
		return nil, err
	}
	r.PlainScore, r.MinBlock, r.ChainScores = found.Plain.Score.Total, found.MinBlock, found.ChainScores
	r.Notes = append(r.Notes, found.Notes...)
	r.Evidence, err = evidence.Assess(ctx, data, found, evidence.Options{Permutations: o.Evidence.Permutations, Resamples: o.Evidence.Resamples, Search: searching})
	if err != nil {
		return nil, err
	}
	if r.Pictures, err = plotdata.Pictures(data, found.Model); err != nil {
		return nil, err
	}
	// A number that JSON cannot hold must fail this subset, not the write and with it the shard.
	if err := asJSON(r)(io.Discard); err != nil {
		return nil, err
	}
	var text bytes.Buffer
	found.Model.Preprocessing = d.recipe.ForGenes(data.Names)
	err = sggm.WriteModel(&text, found.Model)
	return text.Bytes(), err
}

// complete returns a subset's data without the samples that lack any of its
// genes, and without the genes that are constant in the others. It records both in r.
func (d *shardData) complete(s subset, r *result) (sggm.Data, error) {
	rows := d.rows(s)
	data, reasons := dataset.CompleteSamples(sggm.Data{Names: lists.Pick(d.matrix.Genes, rows), Columns: columnsOf(d.matrix, rows)})
	for sample, reason := range reasons {
		if reason != "" {
			r.LeftOut = append(r.LeftOut, omission.Omission{Kind: omission.Sample, Name: d.matrix.Samples[sample], Subset: s.Name, Reason: reason})
		}
	}
	if len(r.LeftOut) == 0 {
		return data, nil
	}
	if data.Samples() < minSamples {
		return data, fmt.Errorf("only %d of %d samples have all its genes: lower --max-missing, or use smaller subsets", data.Samples(), len(reasons))
	}
	r.Notes = append(r.Notes, fmt.Sprintf("Left out %d of %d samples, which lack one of its genes.", len(r.LeftOut), len(reasons)))

	varies := make([]bool, len(rows))
	for v, column := range data.Columns {
		if varies[v] = slices.Min(column) < slices.Max(column); !varies[v] {
			r.LeftOut = append(r.LeftOut, omission.Omission{Kind: omission.Gene, Name: data.Names[v], Subset: s.Name, Reason: "constant in the samples that have all genes of the subset"})
		}
	}
	data = sggm.Data{Names: lists.Keep(data.Names, varies), Columns: lists.Keep(data.Columns, varies)}
	if len(data.Names) < subsets.MinGenes {
		return data, fmt.Errorf("fewer than %d genes vary in the samples that have all its genes: lower --max-missing", subsets.MinGenes)
	}
	return data, nil
}

func (f folder) writeResult(ctx context.Context, s subset, r *result, model []byte) (err error) {
	if r.Failure == "" {
		if r.ModelFile, err = f.put(ctx, modelFile(s.ID), asBytes(model)); err != nil {
			return err
		}
	}
	_, err = f.put(ctx, fitFile(s.ID), func(w io.Writer) error { return json.NewEncoder(w).Encode(r) })
	return err
}

// readResult returns a subset's result with its model. It returns nil if either
// is missing, damaged or from another analysis, all of which a new fit mends.
func (f folder) readResult(ctx context.Context, p *plan, s subset) (*result, error) {
	r, err := f.readResultFiles(ctx, s)
	switch {
	case err == nil && r.Fingerprint == p.Fingerprint:
		return r, nil
	case lacking(err):
		return nil, nil
	}
	return nil, err
}

func (f folder) readResultFiles(ctx context.Context, s subset) (r *result, err error) {
	r = &result{}
	if r.file, err = f.get(ctx, fitFile(s.ID), r); err != nil || r.Failure != "" {
		return r, err
	}
	text, err := storage.ReadAll(ctx, f.store, f.at(modelFile(s.ID)))
	if err != nil {
		return r, err
	}
	if describeBytes(modelFile(s.ID), text) != r.ModelFile || json.Unmarshal(text, &r.model) != nil ||
		r.model == nil || r.Evidence == nil || len(r.Evidence.Edges) != len(r.model.Edges) {
		return r, errUnreadable
	}
	r.model.Preprocessing = nil // large, and of no use to merge
	return r, nil
}
