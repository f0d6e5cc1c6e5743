package statistic

import (
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/gaps"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// Gapped is data with missing values. Each of its links is tested in the samples that have the link's own genes.
type Gapped struct {
	Data
	places map[string]int
}

// NewGapped indexes the genes of d.
func NewGapped(d Data) *Gapped { return &Gapped{d, lists.Places(d.Genes.Names)} }

// WithGaps returns nil if the data are complete. It checks that they have the named genes.
func (d Data) WithGaps(names []string) (*Gapped, error) {
	if gaps.Count(d.Genes) == 0 {
		return nil, nil
	}
	_, err := gaps.Select(d.Genes, names)
	return NewGapped(d), err
}

// ForLink returns the genes of a link, in the samples that have them all, as data and as ranks.
func (d Gapped) ForLink(t findings.Test) (Data, Genes) {
	names := append([]string{t.A, t.B}, t.Given...)
	d.Genes = sggm.Data{Names: names, Columns: lists.Map(names, func(name string) []float64 { return d.Genes.Columns[d.places[name]] })}
	part, ranked := d.Complete(), Genes{}
	for v, name := range names {
		ranked[name] = NewGene(part.Genes.Columns[v], part.Zeros[name], part.Subjects)
	}
	return part, ranked
}

// WithoutGaps returns the values that are not missing, and marks them unless that is all.
func WithoutGaps(values []float64) ([]float64, []bool) {
	if !slices.ContainsFunc(values, math.IsNaN) {
		return values, nil
	}
	marks := lists.Map(values, func(x float64) bool { return !math.IsNaN(x) })
	return lists.Keep(values, marks), marks
}

// Spread puts the values of some samples in their places among all, with zeros between. Nil marks all.
func Spread(values []float64, marks []bool) []float64 {
	if marks == nil {
		return values
	}
	all := make([]float64, len(marks))
	for s, marked := range marks {
		if marked {
			all[s], values = values[0], values[1:]
		}
	}
	return all
}

// UnitVector is Spread for values that first get the mean 0 and the length 1. It is all 0 if they are constant.
func UnitVector(values []float64, marks []bool) []float64 {
	unit, varies := regress.On().Residual(values)
	if !varies {
		unit = make([]float64, len(values))
	}
	return Spread(unit, marks)
}
