package pipeline

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/omission"
	"github.com/sggm-step/sggm-step/pkg/internal/parallel"
	"github.com/sggm-step/sggm-step/pkg/internal/prose"
	"github.com/sggm-step/sggm-step/pkg/internal/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/table"
)

// autoQuantileFrom genes, a sample's distribution says more about the assay than about the sample.
const autoQuantileFrom = 100

// dataset is a matrix on its way through preprocessing. The steps that need the
// whole matrix (transform, normalize) come before those on single genes (adjust).
type dataset struct {
	*expression.Matrix
	remarks
	uri         string
	description *table.Description
	options     PreprocessOptions
	threads     int

	recipe     recipe
	covariates [][]float64 // centred; one for each of the recipe's terms
	// ranks and slopes have a row for each gene, once adjust has used them.
	ranks, slopes *expression.Matrix
}

// read parses a matrix. wanted names the genes that the user asked for.
func (r *Runner) read(ctx context.Context, store storage.Store, uri string, o InputOptions, wanted []string) (*dataset, error) {
	m, description, err := readInput(ctx, store, uri, o, wanted, r.log())
	if err != nil {
		return nil, err
	}
	d := &dataset{Matrix: m, remarks: remarks{log: r.log()}, uri: uri, description: description, threads: r.threads()}
	for _, warning := range description.Warnings {
		d.warn("%s", warning)
	}
	for _, l := range slices.Concat(description.IgnoredColumns, description.LeftOut) {
		d.omit(l.Kind, l.Name, l.Reason)
	}
	return d, nil
}

// load reads a matrix and its covariates, for preprocessing by these options.
func (r *Runner) load(ctx context.Context, store storage.Store, uri string, o Options, wanted []string) (*dataset, error) {
	d, err := r.read(ctx, store, uri, o.Input, wanted)
	if err != nil {
		return nil, err
	}
	d.options = o.Preprocess
	d.recipe = recipe{Transform: o.Preprocess.Transform, Normalize: methodNone}
	if o.Preprocess.Covariates != "" {
		err = d.learnCovariates(ctx, store, o.Input)
	}
	return d, err
}

// dropSamples leaves out the samples that have a reason, and returns which it kept.
func (d *dataset) dropSamples(reasons []string, because string) ([]bool, error) {
	keep := make([]bool, len(reasons))
	var names []string
	for s, reason := range reasons {
		if keep[s] = reason == ""; !keep[s] {
			names = append(names, d.Samples[s])
			d.omit(omission.Sample, d.Samples[s], reason)
		}
	}
	if len(names) == len(reasons) {
		return nil, fault.Inputf("%s: no sample remains, because all %s", d.uri, because)
	}
	if len(names) > 0 {
		d.warn("left out %d of %d samples, which %s: %s", len(names), len(reasons), because, prose.SomeOf(names))
	}
	d.KeepSamples(keep)
	for c, values := range d.covariates {
		d.covariates[c] = lists.Keep(values, keep)
	}
	return keep, nil
}

// dropEmptySamples comes before the filter, so that an empty sample counts against no gene.
func (d *dataset) dropEmptySamples() error {
	reasons := make([]string, len(d.Samples))
	for s := range reasons {
		g := 0
		for g < len(d.Genes) && math.IsNaN(d.Gene(g)[s]) {
			g++
		}
		if g == len(d.Genes) {
			reasons[s] = "has no values"
		}
	}
	_, err := d.dropSamples(reasons, "have no values")
	return err
}

func (d *dataset) keepGenes(genes []int) {
	for _, m := range []*expression.Matrix{d.Matrix, d.ranks, d.slopes} {
		if m != nil {
			m.KeepGenes(genes)
		}
	}
}

// transform takes logarithms if asked, and warns where that choice looks wrong.
func (d *dataset) transform(ctx context.Context) error {
	low, median, high, whole := glance(d.Values)
	switch d.options.Transform {
	case methodNone:
		if low >= 0 && high > 100 && high > 10*median {
			d.warn("the values look like raw counts (median about %.4g, largest about %.4g), whose skew makes false strata: consider --transform log2", median, high)
		}
	case methodLog2:
		if err := expression.Log2(ctx, d.Matrix, d.threads); err != nil {
			return fmt.Errorf("%s: %w", d.uri, err)
		}
		if high < 25 && !whole {
			d.warn("the values are fractions up to about %.4g, so they may be logarithms already: check that --transform log2 is wanted", high)
		}
	}
	return nil
}

// glance describes values by an even sample of them. All numbers are NaN if that has no value.
func glance(values []float64) (low, median, high float64, whole bool) {
	const most = 50_000
	var some []float64
	// Steps of the golden ratio fall in step with no gene and no sample.
	for i := range min(most, len(values)) {
		if len(values) > most {
			i = int(math.Mod(float64(i)*math.Phi, 1) * float64(len(values)))
		}
		if !math.IsNaN(values[i]) {
			some = append(some, values[i])
		}
	}
	if len(some) == 0 {
		return math.NaN(), math.NaN(), math.NaN(), false
	}
	slices.Sort(some)
	fractions := slices.ContainsFunc(some, func(x float64) bool { return x != math.Trunc(x) })
	return some[0], some[len(some)/2], some[len(some)-1], !fractions
}

// normalize equalizes the samples' distributions if asked, and says what it chose.
func (d *dataset) normalize(ctx context.Context) error {
	method, why := d.options.Normalize, "--normalize"
	switch {
	case method != methodAuto:
	case len(d.Genes) >= autoQuantileFrom:
		method, why = methodQuantile, fmt.Sprintf("%d genes or more", autoQuantileFrom)
	default:
		method, why = methodNone, fmt.Sprintf("fewer than %d genes", autoQuantileFrom)
	}
	d.log.Info("normalization: "+method, "because", why)
	if d.recipe.Normalize = method; method == methodNone {
		return nil
	}
	target, err := expression.NormalizeQuantiles(ctx, d.Matrix, d.threads)
	if err != nil {
		return fmt.Errorf("%s: %w", d.uri, err)
	}
	d.recipe.Quantiles = &quantiles{Genes: d.Genes, Target: target}
	return nil
}

// adjust takes normal scores and regresses out covariates, as asked. Ranks come
// first because they tame the outliers that would decide a regression.
func (d *dataset) adjust(ctx context.Context) error {
	if d.options.Transform == methodRankNormal {
		d.ranks = &expression.Matrix{Genes: d.Genes, Samples: lists.Numbered("rank_", len(d.Samples)), Values: slices.Clone(d.Values)}
		err := parallel.For(ctx, len(d.Genes), d.threads, func(_, g int) error {
			slices.Sort(d.ranks.Gene(g))
			return nil
		})
		if err != nil {
			return err
		}
		if err := expression.RankNormal(ctx, d.Matrix, d.threads); err != nil {
			return err
		}
	}
	if len(d.covariates) == 0 {
		return nil
	}
	d.centreCovariates()
	slopes, err := expression.RegressOut(ctx, d.Matrix, d.covariates, d.threads)
	d.slopes = &expression.Matrix{Genes: d.Genes, Samples: lists.Numbered("term_", len(d.covariates)), Values: slices.Concat(slopes...)}
	return err
}
