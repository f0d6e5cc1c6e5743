package findings

import (
	"maps"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/gaps"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// Complete returns the samples that have all of the Genes.
func (d Data) Complete() Data {
	genes, keep := gaps.Complete(d.Genes)
	kept := func(c expression.Covariate) expression.Covariate { return c.ForSamples(keep) }
	complete := Data{Genes: genes, Zeros: map[string][]bool{}, Contexts: lists.Map(d.Contexts, kept), Covariates: lists.Map(d.Covariates, kept)}
	if slices.Contains(keep, false) {
		complete.kept = keep
	}
	for _, gene := range d.Genes.Names {
		if zeros := lists.Keep(d.Zeros[gene], keep); slices.Contains(zeros, true) {
			complete.Zeros[gene] = zeros
		}
	}
	return complete
}

// With returns the data with more genes, which may have missing values. Those and their zeros cover all samples of the analysis.
func (d Data) With(more sggm.Data, zeros map[string][]bool) Data {
	isPresent := lists.Among(d.Genes.Names)
	d.Genes, d.Zeros = sggm.Data{Names: slices.Clip(d.Genes.Names), Columns: slices.Clip(d.Genes.Columns)}, maps.Collect(maps.All(d.Zeros))
	for v, name := range more.Names {
		if !isPresent(name) {
			var values []float64
			values, d.Zeros[name] = d.own(more.Columns[v], zeros[name])
			d.Genes.Names, d.Genes.Columns = append(d.Genes.Names, name), append(d.Genes.Columns, values)
		}
	}
	return d
}

// own returns a gene's values and zeros in the data's own samples, given those in all of the analysis.
func (d Data) own(values []float64, zeros []bool) ([]float64, []bool) {
	if d.kept != nil {
		values, zeros = lists.Keep(values, d.kept), lists.Keep(zeros, d.kept)
	}
	if !slices.Contains(zeros, true) {
		zeros = nil
	}
	return values, zeros
}

// gapped is data with missing values. Each of its links is tested in the samples that have the link's own genes.
type gapped struct {
	Data
	places map[string]int
}

// withGaps returns nil if the data are complete. It checks that they have the named genes.
func (d Data) withGaps(names []string) (*gapped, error) {
	if gaps.Count(d.Genes) == 0 {
		return nil, nil
	}
	_, err := gaps.Select(d.Genes, names)
	return &gapped{d, lists.Places(d.Genes.Names)}, err
}

// forLink returns the genes of a link, in the samples that have them all, as data and as ranks.
func (d gapped) forLink(t Test) (Data, genes) {
	names := append([]string{t.A, t.B}, t.Given...)
	d.Genes = sggm.Data{Names: names, Columns: lists.Map(names, func(name string) []float64 { return d.Genes.Columns[d.places[name]] })}
	part, ranked := d.Complete(), genes{}
	for v, name := range names {
		ranked[name] = newGene(part.Genes.Columns[v], part.Zeros[name])
	}
	return part, ranked
}

func (d gapped) linkOf(t Test) (link, []bool) {
	d.Contexts, d.Covariates = nil, nil
	part, ranked := d.forLink(t)
	return ranked.link(t), part.kept
}

// A link with too few samples has a P of 1, and warnOfUntestable names it.

func (d gapped) testNeighbours(tests []Test) {
	d.Contexts, d.Covariates = nil, nil
	for i, t := range tests {
		if part, ranked := d.forLink(t); part.Genes.Samples() < 2*MinGroup {
			tests[i].P = 1
		} else {
			ranked.testNeighbours(tests[i : i+1])
		}
	}
}

func (d gapped) columnTest(column expression.Covariate) func(Test) Test {
	d.Contexts, d.Covariates = []expression.Covariate{column}, nil
	return func(t Test) Test {
		part, ranked := d.forLink(t)
		if part.Genes.Samples() < 2*MinGroup {
			t.P = 1
			return t
		}
		return ranked.columnTest(part.Contexts[0])(t)
	}
}
