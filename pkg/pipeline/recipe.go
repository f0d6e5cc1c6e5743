package pipeline

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/prose"
	"github.com/sggm-step/sggm-step/pkg/internal/storage"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// inlineQuantiles is the longest target that every model of a run repeats. A longer one is stored once.
const inlineQuantiles = 1000

// modelDocument is model.json.
type modelDocument struct {
	*sggm.Model
	Preprocessing *recipe `json:"preprocessing,omitempty"`
}

// recipe holds what it takes to preprocess new samples as a model's own were.
type recipe struct {
	Transform string     `json:"transform"`
	Normalize string     `json:"normalize"`
	Quantiles *quantiles `json:"quantiles,omitempty"`
	// Ranks holds each gene's sorted values from just before rank-normal.
	Ranks      map[string][]float64 `json:"ranks,omitempty"`
	Covariates *covariates          `json:"covariates,omitempty"`
}

// quantiles is the target of quantile normalization, or else the digest of quantiles.json, which holds it.
type quantiles struct {
	Genes  []string  `json:"genes,omitempty"`
	Target []float64 `json:"target,omitempty"`
	SHA256 string    `json:"sha256,omitempty"`
}

type quantilesDocument struct {
	FormatVersion int `json:"format_version"`
	quantiles
}

type covariates struct {
	Terms []term `json:"terms"`
	// Slopes holds each gene's slope on each term.
	Slopes map[string][]float64 `json:"slopes,omitempty"`
}

func (r *recipe) String() string {
	text := fmt.Sprintf("--transform %s --normalize %s", r.Transform, r.Normalize)
	if r.Covariates != nil {
		text += " and the covariates " + prose.SomeOf(columnsOfTerms(r.Covariates.Terms))
	}
	return text
}

// forGenes completes the shared part of a recipe with some rows of ranks and slopes, either of which may be nil.
func (r recipe) forGenes(rows []int, ranks, slopes *expression.Matrix) *recipe {
	byGene := func(m *expression.Matrix) map[string][]float64 {
		values := map[string][]float64{}
		for _, g := range rows {
			values[m.Genes[g]] = slices.DeleteFunc(slices.Clone(m.Gene(g)), math.IsNaN)
		}
		return values
	}
	if ranks != nil {
		r.Ranks = byGene(ranks)
	}
	if slopes != nil {
		r.Covariates = &covariates{r.Covariates.Terms, byGene(slopes)}
	}
	return &r
}

// readLimited reads a file of the user's choosing, up to the limit on a model's size.
func readLimited(ctx context.Context, store storage.Store, uri string, o InputOptions) ([]byte, error) {
	object, err := store.Open(ctx, uri)
	if err != nil {
		return nil, err
	}
	defer object.Close()
	if object.Size() > o.modelLimit() {
		return nil, fault.Inputf("%s has %d bytes, and a model may have %d: check the URI, or raise --max-model-bytes", uri, object.Size(), o.modelLimit())
	}
	text := make([]byte, object.Size())
	_, err = io.ReadFull(io.NewSectionReader(object, 0, object.Size()), text)
	return bytes.TrimPrefix(text, []byte("\uFEFF")), err
}

// readModel reads model.json. Its recipe is nil if it has none.
func readModel(ctx context.Context, store storage.Store, uri string, o InputOptions) (modelDocument, error) {
	text, err := readLimited(ctx, store, uri, o)
	if err != nil {
		return modelDocument{}, err
	}
	model, err := sggm.ReadModel(bytes.NewReader(text))
	if err != nil {
		return modelDocument{}, fmt.Errorf("%s: %w", uri, err)
	}
	var rest struct {
		Preprocessing *recipe `json:"preprocessing"`
	}
	if err := json.Unmarshal(text, &rest); err != nil {
		return modelDocument{}, fault.Inputf("%s: its preprocessing is damaged (%w): mend it, or remove that key", uri, err)
	}
	return modelDocument{model, rest.Preprocessing}, nil
}

func (m modelDocument) genes() []string {
	names := make([]string, len(m.Variables))
	for v, variable := range m.Variables {
		names[v] = variable.Name
	}
	return names
}

// check reports what keeps a recipe from being applied to these genes.
func (r *recipe) check(genes []string) error {
	if !slices.Contains([]string{methodNone, methodLog2, methodRankNormal}, r.Transform) ||
		r.Normalize != methodNone && r.Normalize != methodQuantile || (r.Normalize == methodQuantile) != (r.Quantiles != nil) {
		return fmt.Errorf("the transform is %q and the normalization %q", r.Transform, r.Normalize)
	}
	for _, gene := range genes {
		if ranks := r.Ranks[gene]; r.Transform == methodRankNormal && (len(ranks) == 0 || !slices.IsSorted(ranks)) {
			return fmt.Errorf("%q has no sorted ranks", gene)
		}
		if c := r.Covariates; c != nil && (len(c.Terms) == 0 || len(c.Slopes[gene]) != len(c.Terms)) {
			return fmt.Errorf("%q does not have a slope for each term", gene)
		}
	}
	return nil
}

// resolve returns the quantiles themselves, reading them from the file at uri
// if need be. Without a uri it looks where a run stores them for this model.
func (q *quantiles) resolve(ctx context.Context, store storage.Store, uri, model string, o InputOptions) (*quantiles, error) {
	if q.SHA256 == "" {
		return q, nil
	}
	if uri == "" {
		uri = storage.Join(storage.Parent(storage.Parent(storage.Parent(model))), quantilesFile)
	}
	text, err := readLimited(ctx, store, uri, o)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fault.Inputf("%s keeps its normalization in the %s of its run, which is not at %s: give it with --quantiles", model, quantilesFile, uri)
	} else if err != nil {
		return nil, err
	}
	if describeBytes(uri, text).SHA256 != q.SHA256 {
		return nil, fault.Inputf("%s is not from the run that made %s: give that run's file with --quantiles", uri, model)
	}
	var document quantilesDocument
	return &document.quantiles, decode(uri, text, &document)
}
