package workdir

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"io"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/evidence"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/plotdata"
	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/support/jsonfile"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// Fit is fits/<id>.json: what fit found out about a subset besides its models.
// It is written after the models, and marks the subset as finished.
type Fit struct {
	Header
	Subset  string  `json:"subset"`
	Seconds float64 `json:"seconds"`
	// Failure is why the subset could not be fitted. Then it has no model.
	Failure string `json:"failure,omitempty"`
	// Crashed says that the failure was the program's and not the data's, so a rerun tries again.
	Crashed     bool                 `json:"crashed,omitempty"`
	ModelFile   File                 `json:"model,omitzero"`
	PlainScore  float64              `json:"plain_score"`
	MinBlock    int                  `json:"min_block"`
	ChainScores []float64            `json:"chain_scores"`
	Notes       []string             `json:"notes"`
	LeftOut     []remarks.Omission   `json:"left_out"`
	Evidence    *evidence.Assessment `json:"evidence"`
	Pictures    []plotdata.Picture   `json:"pictures"`

	// Filled counts the missing values that the search filled. It is nil without --impute.
	Filled *int `json:"filled,omitempty"`

	// These come with FindingsMethod. Screening is nil if the findings are turned off.
	PlainFile       File                `json:"plain,omitzero"`
	ValidatedFile   File                `json:"validated,omitzero"`
	ValidatedStrata int                 `json:"validated_strata,omitempty"`
	Screening       *findings.Screening `json:"screening,omitempty"`
	// Networks come with SymbolsMethod. They hold the edges of Plain in the groups of each column.
	Networks []findings.Networks `json:"networks,omitempty"`

	// Each model has a file of its own. Only Model and Plain are read back, and without their preprocessing, which can be large.
	Model      *sggm.Model `json:"-"`
	Plain      *sggm.Model `json:"-"`
	Validated  *sggm.Model `json:"-"`
	modelTexts [][]byte
	file       File
}

// storedModel is one of a fit's models, with the field that describes its file.
type storedModel struct {
	model *sggm.Model
	path  func(id string) string
	file  *File
}

func (r *Fit) models() []storedModel {
	all := []storedModel{{r.Model, ModelFile, &r.ModelFile}, {r.Plain, PlainFile, &r.PlainFile}, {r.Validated, ValidatedFile, &r.ValidatedFile}}
	return slices.DeleteFunc(all, func(m storedModel) bool { return m.model == nil })
}

// Encode readies a fit with models for WriteFit. It fails if a number is not
// finite, which lets the subset fail, and not the write and with it the whole shard.
func (r *Fit) Encode() error {
	for _, m := range r.models() {
		var text bytes.Buffer
		if err := sggm.WriteModel(&text, m.model); err != nil {
			return err
		}
		r.modelTexts = append(r.modelTexts, text.Bytes())
	}
	return json.NewEncoder(io.Discard).Encode(r)
}

// WriteFit stores a subset's result, unless another pod has done so meanwhile. That pod's models may differ in
// their last digits, as processors do. So if the writes of two pods have mixed, the later one writes all again.
func (f Folder) WriteFit(ctx context.Context, p *Plan, s Subset, r *Fit) error {
	const mostWrites = 3
	for writes := range mostWrites {
		stored, _, err := f.readFits(ctx, p, []Subset{s})
		if err != nil || stored[0] != nil && (writes > 0 || !stored[0].Crashed) {
			return err
		}
		if err := f.putFit(ctx, s, r); err != nil {
			return err
		}
	}
	return nil // merge checks every fit again
}

// putFit stores a subset's encoded models, if it has any, and then its fit.
func (f Folder) putFit(ctx context.Context, s Subset, r *Fit) (err error) {
	for i, m := range r.models() {
		*m.file, err = f.Put(ctx, m.path(s.ID), func(w io.Writer) error {
			_, err := w.Write(r.modelTexts[i])
			return err
		})
		if err != nil {
			return err
		}
	}
	_, err = f.Put(ctx, FitFile(s.ID), Sealed(func(w io.Writer) error { return json.NewEncoder(w).Encode(r) }))
	return err
}

// readFits returns the fit of each of some subsets, with its model. A fit is nil if any of its files is missing, damaged, or
// from another analysis or an earlier method, all of which a new fit repairs. It also names the subsets that have a damaged file.
func (f Folder) readFits(ctx context.Context, p *Plan, subsets []Subset) (fits []*Fit, damaged []string, err error) {
	m, err := f.manifestOf(ctx, p)
	if err != nil {
		return nil, nil, err
	}
	fits, isDamaged := make([]*Fit, len(subsets)), make([]bool, len(subsets))
	err = parallel.For(ctx, len(subsets), Transfers, func(_, i int) error {
		r, err := f.readFit(ctx, subsets[i], m)
		if err == nil && r.Failure == "" && p.Method >= FindingsMethod {
			r.Plain, err = f.readModel(ctx, PlainFile(subsets[i].ID), r.PlainFile)
			err = cmp.Or(err, f.check(ctx, ValidatedFile(subsets[i].ID), r.ValidatedFile))
		}
		if err == nil && r.Fingerprint == p.Fingerprint {
			fits[i] = r
		}
		if isDamaged[i] = errors.Is(err, jsonfile.ErrUnreadable); IsMissingOrCorrupt(err) {
			return nil
		}
		return err
	})
	return fits, lists.Map(lists.Keep(subsets, isDamaged), func(s Subset) string { return s.Name }), err
}

// check fails unless a file is as it was described.
func (f Folder) check(ctx context.Context, path string, want File) error {
	present, err := describe(path, stored(ctx, f.Store, f.At(path)), io.Discard)
	if err == nil && present != want {
		return jsonfile.ErrUnreadable
	}
	return err
}

// Resume returns those of some subsets that are still to be fitted. If that includes one that
// crashed, it deletes the manifest: the results will change, so the next merge is no repair.
func (f Folder) Resume(ctx context.Context, p *Plan, subsets []Subset) (todo []Subset, err error) {
	fits, damaged, err := f.readFits(ctx, p, subsets)
	if err != nil {
		return nil, err
	}
	if len(damaged) > 0 {
		f.Warn("searching the subsets again whose files are damaged", "subsets", prose.SomeOf(damaged))
	}
	for i, fit := range fits {
		if fit == nil || fit.Crashed {
			todo = append(todo, subsets[i])
		}
	}
	if slices.ContainsFunc(fits, func(fit *Fit) bool { return fit != nil && fit.Crashed }) {
		err = f.Store.Delete(ctx, f.At(ManifestFile))
	} else if len(todo) > 0 {
		err = f.beginRepair(ctx, p.Fingerprint)
	}
	return todo, err
}

// readFit takes the analysis's manifest, or nil.
func (f Folder) readFit(ctx context.Context, s Subset, m *Manifest) (r *Fit, err error) {
	r = &Fit{}
	var state seal
	r.file, state, err = f.getSealed(ctx, FitFile(s.ID), r)
	if err == nil && isAltered(r.file, state, m) {
		err = jsonfile.ErrUnreadable
	}
	if err != nil || r.Failure != "" {
		return r, err
	}
	if r.Model, err = f.readModel(ctx, ModelFile(s.ID), r.ModelFile); err != nil {
		return r, err
	}
	if r.Evidence == nil || len(r.Evidence.Edges) != len(r.Model.Edges) || !r.isOf(s, r.Model) {
		return r, jsonfile.ErrUnreadable
	}
	return r, nil
}

// readModel fails unless the file is as it was described.
func (f Folder) readModel(ctx context.Context, path string, want File) (*sggm.Model, error) {
	text, err := storage.ReadAll(ctx, f.Store, f.At(path))
	if err != nil {
		return nil, err
	}
	var stored *struct {
		sggm.Model
		Skipped struct{} `json:"preprocessing"`
	}
	if describeBytes(path, text) != want || json.Unmarshal(text, &stored) != nil || stored == nil {
		return nil, jsonfile.ErrUnreadable
	}
	return &stored.Model, nil
}

// isOf reports whether a fit with its model has the genes of a subset. If a later release repairs a lost plan, it may draw other modules.
func (r *Fit) isOf(s Subset, model *sggm.Model) bool {
	genes := model.Names()
	for _, o := range r.LeftOut {
		if o.Kind == remarks.Gene {
			genes = append(genes, o.Name)
		}
	}
	slices.Sort(genes)
	return slices.Equal(genes, slices.Sorted(slices.Values(s.Genes)))
}
