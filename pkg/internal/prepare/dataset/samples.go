package dataset

import (
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/gaps"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// dropSamples leaves out the samples that have a reason, of the matrix and of
// the covariates, which it changes in place.
func (d *Dataset) dropSamples(reasons []string, because string, covariates []expression.Covariate) error {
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
	return d.dropSamples(reasons, "have no values", covariates)
}

// restoreSamples gives the matrix all these samples again. Those that it lacked have every value missing.
func (d *Dataset) restoreSamples(all []string) {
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

// Complete leaves out the samples that lack any gene, and returns the others.
func (d *Dataset) Complete() (sggm.Data, error) {
	data, reasons := CompleteSamples(sggm.DataOf(d.Matrix))
	return data, d.dropSamples(reasons, "lack a gene of the model", nil)
}

// CompleteSamples returns the samples that have every variable. It also returns,
// for each of all the samples, why it was left out or else "".
func CompleteSamples(data sggm.Data) (complete sggm.Data, reasons []string) {
	reasons = make([]string, data.Samples())
	for v, column := range data.Columns {
		for s, x := range column {
			if math.IsNaN(x) && reasons[s] == "" {
				reasons[s] = "has no value of " + data.Names[v]
			}
		}
	}
	complete, _ = gaps.Complete(data)
	return complete, reasons
}
