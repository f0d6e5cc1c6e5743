// Package retest takes a finding or a stratum, as it stands, to other samples.
package retest

import (
	"math"
	"slices"
	"sort"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// Hypothesis is a finding or a stratum in a form that other samples can test. Each threshold is
// kept as the share of the samples that lie below it, so it carries over to data in any units.
type Hypothesis struct {
	A, B  string
	Given []string
	// Context is a gene, a column or a programme. For Boxes it is the genes that bound them, joined by ";".
	Context string
	Kind    findings.Kind
	Shape   findings.Shape
	// WeakLevel and StrongLevel are set for Levels.
	WeakLevel, StrongLevel string

	// shares are the cuts of a Trend or a Middle, and weakIsSecond says that the link is weak in the second of their regions.
	shares       [2]float64
	weakIsSecond bool
	// boxes have shares for bounds.
	boxes []sggm.Box
	// sign is that of the strong group's correlation less the weak group's.
	sign float64
}

// HypothesisOf returns what a finding claims, once Describe has measured it.
func HypothesisOf(f findings.Finding) Hypothesis {
	weak := f.Weak.Region
	return Hypothesis{
		A: f.A, B: f.B, Given: f.Given, Context: f.Context, Kind: f.Kind, Shape: f.Shape,
		WeakLevel: weak.Level, StrongLevel: f.Strong.Region.Level,
		shares: f.Shares, weakIsSecond: weak.Outside || math.IsInf(weak.High, 1), sign: math.Copysign(1, f.Strong.R-f.Weak.R),
	}
}

// StratumHypothesis returns the claim that a stratified edge's link differs inside its stratum as
// it does in data, which are the samples of its model. given are the edge's common neighbours.
func StratumHypothesis(e sggm.Edge, given []string, data statistic.Data) Hypothesis {
	h := Hypothesis{A: min(e.A, e.B), B: max(e.A, e.B), Given: given, Shape: findings.Boxes, sign: 1}
	for _, box := range e.Stratum {
		inShares := sggm.Box{}
		for _, name := range strata.BoundedGenes(box) {
			if v := slices.Index(data.Genes.Names, name); v >= 0 {
				sorted := slices.Sorted(slices.Values(data.Genes.Columns[v]))
				below := func(isPast func(x float64) bool) float64 {
					return float64(sort.Search(len(sorted), func(s int) bool { return isPast(sorted[s]) })) / float64(len(sorted))
				}
				side := box[name]
				inShares[name] = sggm.Interval{Low: below(func(x float64) bool { return x > side.Low }), High: below(func(x float64) bool { return x >= side.High })}
			}
		}
		h.boxes = append(h.boxes, inShares)
	}
	h.Context = strings.Join(h.ContextGenes(), ";")
	if o := h.Test(data, false); o.Strong.R < o.Weak.R {
		h.sign = -1
	}
	return h
}

// ContextGenes returns the genes whose values define the two groups.
func (h Hypothesis) ContextGenes() []string {
	if h.Shape != findings.Boxes && h.Kind == findings.Gene {
		return []string{h.Context}
	}
	return strata.BoundedGenes(h.boxes...)
}

// Agrees reports whether another hypothesis on the same link names the same groups, and the same difference between them.
func (h Hypothesis) Agrees(other Hypothesis) bool {
	return h.Context == other.Context && h.Shape == other.Shape && h.sign == other.sign &&
		h.weakIsSecond == other.weakIsSecond && h.WeakLevel == other.WeakLevel && h.StrongLevel == other.StrongLevel
}

// Genes returns all genes that the test needs.
func (h Hypothesis) Genes() []string { return append([]string{h.A, h.B}, h.givenContext()...) }

// givenContext returns the common neighbours, with a context gene that is not among them.
func (h Hypothesis) givenContext() []string {
	if h.Shape == findings.Boxes || h.Kind != findings.Gene {
		return h.Given
	}
	return findings.Test{Given: h.Given, Context: h.Context}.GivenContext().Given
}

// Effect returns the strong group's correlation less the weak group's, with the sign that makes it positive where it was found.
func (h Hypothesis) Effect(o Outcome) float64 { return h.sign * (o.Strong.R - o.Weak.R) }
