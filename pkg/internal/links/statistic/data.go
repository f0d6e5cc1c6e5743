package statistic

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/subjects"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/gaps"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// Data is what is known of one subset's samples.
type Data struct {
	// Genes may have missing values. Each link is then taken in the samples that have its genes.
	Genes sggm.Data
	// Zeros marks, for some genes, the samples that were zero before preprocessing
	// moved them apart. The zeros of other genes are found from their values.
	Zeros map[string][]bool
	// Contexts are the columns of a sample sheet that are tested. Covariates are not
	// tested, but may explain a finding, as may the other Contexts. Both may have gaps.
	Contexts, Covariates []expression.Covariate
	// Programmes hold the samples' scores. They are tested, and may explain a finding.
	Programmes []expression.Covariate

	// Subjects is nil if the samples are independent.
	Subjects *subjects.Index
	// Kept marks these samples among those of the analysis, if Complete has left any out.
	Kept []bool
}

// Complete returns the samples that have all of the Genes.
func (d Data) Complete() Data {
	genes, keep := gaps.Complete(d.Genes)
	kept := func(c expression.Covariate) expression.Covariate { return c.ForSamples(keep) }
	complete := Data{Genes: genes, Zeros: map[string][]bool{}, Contexts: lists.Map(d.Contexts, kept), Covariates: lists.Map(d.Covariates, kept), Programmes: lists.Map(d.Programmes, kept), Subjects: d.Subjects.Where(keep)}
	if slices.Contains(keep, false) {
		complete.Kept = keep
	}
	for _, gene := range d.Genes.Names {
		if zeros := lists.Keep(d.Zeros[gene], keep); slices.Contains(zeros, true) {
			complete.Zeros[gene] = zeros
		}
	}
	return complete
}

// PlacesInAnalysis returns those of the data's samples.
func (d Data) PlacesInAnalysis() []int {
	if d.Kept == nil {
		return lists.Sequence(d.Genes.Samples())
	}
	return lists.Marked(d.Kept)
}

// SampleSet returns a digest of which samples of the analysis the data have, or "" if they have all.
func (d Data) SampleSet() string {
	if d.Kept == nil {
		return ""
	}
	return fmt.Sprintf("%.8x", sha256.Sum256(fmt.Append(nil, lists.Marked(d.Kept))))
}

// With returns the data with more genes, which may have missing values. Those and their zeros cover all samples of the analysis.
func (d Data) With(more sggm.Data, zeros map[string][]bool) Data {
	isPresent := lists.Among(d.Genes.Names)
	d.Genes, d.Zeros = sggm.Data{Names: slices.Clip(d.Genes.Names), Columns: slices.Clip(d.Genes.Columns)}, maps.Collect(maps.All(d.Zeros))
	for v, name := range more.Names {
		if !isPresent(name) {
			var values []float64
			values, d.Zeros[name] = d.InOwnSamples(more.Columns[v], zeros[name])
			d.Genes.Names, d.Genes.Columns = append(d.Genes.Names, name), append(d.Genes.Columns, values)
		}
	}
	return d
}

// InOwnSamples returns a gene's values and zeros in the data's own samples, given those in all of the analysis.
func (d Data) InOwnSamples(values []float64, zeros []bool) ([]float64, []bool) {
	if d.Kept != nil {
		values, zeros = lists.Keep(values, d.Kept), lists.Keep(zeros, d.Kept)
	}
	if !slices.Contains(zeros, true) {
		zeros = nil
	}
	return values, zeros
}

// Column returns a context that is no gene, and whether the data have it.
func (d Data) Column(kind findings.Kind, name string) (expression.Covariate, bool) {
	among := d.Contexts
	if kind == findings.Programme {
		among = d.Programmes
	}
	i := slices.IndexFunc(among, func(c expression.Covariate) bool { return c.Name == name })
	if i < 0 {
		return expression.Covariate{}, false
	}
	return among[i], true
}

// GenesOnly returns the data without their columns and programmes.
func (d Data) GenesOnly() Data {
	d.Contexts, d.Covariates, d.Programmes = nil, nil, nil
	return d
}

// Rivals returns the columns of both sheets that a context may stand in for.
func (d Data) Rivals(kind findings.Kind, context string) (columns []expression.Covariate) {
	seen := map[string]bool{context: kind == findings.Column}
	for _, column := range slices.Concat(d.Covariates, d.Contexts) {
		if !seen[column.Name] {
			seen[column.Name], columns = true, append(columns, column)
		}
	}
	return columns
}
