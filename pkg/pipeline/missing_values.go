package pipeline

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/prepare/dataset"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/gaps"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/subsets"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// manyLost is the share of a subset's samples from which their loss calls for a warning.
const manyLost = 0.1

// mostScattered is the number of a subset's genes that a sample may lack in any case, under --impute.
// One that lacks more, and more than half, would be mostly invented.
const mostScattered = 10

// usableData returns the subset's data without the samples that have too many gaps, and without
// the genes that are constant in the others. It records both in fit, and how many gaps remain to be filled.
// It also marks the samples that it keeps.
func (t subsetTask) usableData(fit *workdir.Fit) (_ sggm.Data, isKept []bool, _ error) {
	omit := func(kind, name, reason string) {
		fit.LeftOut = append(fit.LeftOut, remarks.Omission{Kind: kind, Name: name, Subset: t.subset.Name, Reason: reason})
	}
	choose, kept, lacking, fix := gaps.CompleteSamples, "all", "one", "add --impute, lower --max-missing, or use smaller subsets"
	if t.analysis.options.Search.Impute {
		choose, kept, lacking, fix = fillableSamples, "enough of", "most", "lower --max-missing"
	}
	data, reasons := choose(t.shard.Data(t.subset))
	for sample, reason := range reasons {
		if reason != "" {
			omit(remarks.Sample, t.shard.Matrix.Samples[sample], reason)
		}
	}
	if lost := len(fit.LeftOut); lost > 0 {
		if data.Samples() < minSamples {
			return data, nil, fmt.Errorf("only %d of %d samples have %s its genes: %s", data.Samples(), len(reasons), kept, fix)
		}
		fit.Notes = append(fit.Notes, fmt.Sprintf("Left out %d of %d samples, which lack %s of its genes.", lost, len(reasons), lacking))

		varies := lists.Map(data.Columns, varies)
		for v, name := range data.Names {
			if !varies[v] {
				omit(remarks.Gene, name, "constant in the samples that have "+strings.TrimSuffix(kept, " of")+" genes of the subset")
			}
		}
		if data = (sggm.Data{Names: lists.Keep(data.Names, varies), Columns: lists.Keep(data.Columns, varies)}); len(data.Names) < subsets.MinGenes {
			return data, nil, fmt.Errorf("fewer than %d genes vary in the samples that have %s its genes: %s", subsets.MinGenes, kept, fix)
		}
	}
	if t.analysis.options.Search.Impute {
		fit.Filled = new(gaps.Count(data))
	}
	return data, lists.Map(reasons, func(reason string) bool { return reason == "" }), nil
}

func varies(values []float64) bool {
	measured := slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	return len(measured) > 0 && slices.Min(measured) < slices.Max(measured)
}

// fillableSamples is dataset.CompleteSamples for a search that fills scattered gaps.
func fillableSamples(data sggm.Data) (sggm.Data, []string) {
	reasons := lists.Map(gaps.BySample(data), func(lacks int) string {
		if lacks <= max(mostScattered, len(data.Names)/2) {
			return ""
		}
		return fmt.Sprintf("lacks %d of the subset's %d genes, too many to fill", lacks, len(data.Names))
	})
	return gaps.Where(data, lists.Map(reasons, func(reason string) bool { return reason == "" })), reasons
}

// warnOfLostSamples tells, before any search, what the gaps will cost the subsets without --impute.
func warnOfLostSamples(d *dataset.Dataset, chosen []subsets.Subset) {
	places := lists.Places(d.Genes)
	var names []string
	most := 0
	for _, s := range chosen {
		data := sggm.Data{Columns: lists.Map(s.Genes, func(gene string) []float64 { return d.Gene(places[gene]) })}
		lost := len(slices.DeleteFunc(gaps.BySample(data), func(lacks int) bool { return lacks == 0 }))
		if float64(lost) >= manyLost*float64(len(d.Samples)) {
			names, most = append(names, s.Name), max(most, lost)
		}
	}
	if len(names) > 0 {
		d.Remarks.Warn("missing values cost %d of %s a tenth or more of the samples (up to %d of %d): %s; --impute keeps those samples",
			len(names), prose.Count(len(chosen), "subset"), most, len(d.Samples), prose.SomeOf(names))
	}
}

// modelData leaves out the samples that lack any gene of a model, and returns the others.
func modelData(d *dataset.Dataset) (sggm.Data, error) {
	data, reasons := gaps.CompleteSamples(sggm.DataOf(d.Matrix))
	return data, d.DropSamples(reasons, "lack a gene of the model", nil)
}
