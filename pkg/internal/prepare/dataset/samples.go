package dataset

import (
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
)

// DropSamples leaves out the samples that have a reason, of the matrix and of
// the covariates, which it changes in place.
func (d *Dataset) DropSamples(reasons []string, because string, covariates []expression.Covariate) error {
	keep := make([]bool, len(reasons))
	var names []string
	for s, reason := range reasons {
		keep[s] = reason == ""
		if !keep[s] {
			names = append(names, d.Samples[s])
			d.Remarks.Omit(remarks.Sample, d.Samples[s], reason)
		}
	}
	if len(names) == len(reasons) {
		return fault.Inputf("%s: no sample remains, because all %s", d.URI, because)
	}
	if len(names) > 0 {
		d.Remarks.Warn("left out %d of %d samples, which %s: %s", len(names), len(reasons), because, prose.SomeOf(names))
	}
	d.KeepSamples(keep)
	for i, c := range covariates {
		covariates[i] = c.ForSamples(keep)
	}
	return nil
}

// dropEmptySamples comes before the gene filter, so that an empty sample counts against no gene.
func (d *Dataset) dropEmptySamples(covariates []expression.Covariate) error {
	reasons := make([]string, len(d.Samples))
	for s, has := range d.HasValues() {
		if !has {
			reasons[s] = "has no values"
		}
	}
	return d.DropSamples(reasons, "have no values", covariates)
}

// RestoreSamples gives the matrix all these samples again. Those that it lacked have every value missing.
func (d *Dataset) RestoreSamples(all []string) {
	if len(all) == len(d.Samples) {
		return
	}
	whole := &expression.Matrix{Genes: d.Genes, Samples: all, Values: slices.Repeat([]float64{math.NaN()}, len(d.Genes)*len(all))}
	places := lists.Places(all)
	for s, sample := range d.Samples {
		to := places[sample]
		for g := range d.Genes {
			whole.Gene(g)[to] = d.Gene(g)[s]
		}
	}
	d.Matrix = whole
}
