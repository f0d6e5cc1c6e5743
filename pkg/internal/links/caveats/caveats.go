// Package caveats tells the findings that are trivial or technical: a gene that is simply off, or groups that differ in library size.
// It also says how far measurement noise may move a link.
package caveats

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/depth"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

// Cohort is one subset's samples, with what preprocessing has hidden of them.
type Cohort struct {
	// Data is what the findings were described in.
	Data statistic.Data
	// Measured has the findings' genes on the Scale, and LibrarySizes is nil unless they are read counts. Both cover all samples of the analysis.
	Measured     map[string][]float64
	Scale        findings.Scale
	LibrarySizes []float64
	IsNormalized bool
}

// Mark sets the genes' levels and the caveats of some findings that have been described.
func (c Cohort) Mark(ctx context.Context, found []*findings.Finding, threads int) error {
	places, inAnalysis := lists.Places(c.Data.Genes.Names), c.Data.PlacesInAnalysis()
	gene := func(name string) []float64 { return c.Data.Genes.Columns[places[name]] }
	return parallel.For(ctx, len(found), threads, func(_, i int) error {
		f := found[i]
		if f.IsUnmeasurable {
			return nil
		}
		var measured [2][2][]float64 // by group, and then by gene
		var groups [2][]int
		for g, group := range []*findings.Group{&f.Weak, &f.Strong} {
			samples := c.members(f, group.Region, gene)
			groups[g] = lists.Pick(inAnalysis, samples)
			for v, name := range f.Pair() {
				group.Genes[v], measured[g][v] = expressionOf(lists.Pick(gene(name), samples)), lists.Pick(c.Measured[name], groups[g])
			}
			if !f.WithoutPoints {
				group.Measured = &findings.Points{U: lists.Spaced(measured[g][0], findings.MaxPoints), V: lists.Spaced(measured[g][1], findings.MaxPoints)}
			}
		}
		for v := range f.IsOff {
			f.IsOff[v] = IsOff(measured[0][v], measured[1][v], c.Scale)
		}
		f.DiffersInDepth = c.DiffersInDepth(groups)
		return nil
	})
}

// DiffersInDepth reports whether two groups differ in library size. They are given as places among all samples of the analysis.
func (c Cohort) DiffersInDepth(groups [2][]int) bool {
	if c.LibrarySizes == nil {
		return false
	}
	x, y := depth.Of(lists.Pick(c.LibrarySizes, groups[0])), depth.Of(lists.Pick(c.LibrarySizes, groups[1]))
	return x.Differs(y) || !c.IsNormalized && (y.ScattersMore(x) || x.ScattersMore(y))
}

// members returns the samples in a region of a finding's context that have both its genes.
func (c Cohort) members(f *findings.Finding, region findings.Region, gene func(string) []float64) []int {
	context, _ := c.Data.Column(f.Kind, f.Context)
	if f.Kind == findings.Gene {
		context = expression.Covariate{Numbers: gene(f.Context)}
	}
	a, b := gene(f.A), gene(f.B)
	return lists.Marked(lists.Marks(len(a), func(s int) bool {
		if !context.Has(s) || math.IsNaN(a[s]) || math.IsNaN(b[s]) {
			return false
		}
		if context.Numbers == nil {
			return context.Labels[s] == region.Level
		}
		return region.Holds(context.Numbers[s])
	}))
}

func expressionOf(values []float64) (e findings.Expression) {
	e.Mean, e.SD = stat.MeanStdDev(values, nil)
	return e
}

// IsOff reports whether a gene is hardly expressed in the weak group, given its measured values there and in the strong group.
func IsOff(weak, strong []float64, scale findings.Scale) bool {
	// Log counts do not lose spread as they fall, but their level has a meaning.
	if scale.OffBelow > 0 {
		return 2*floats.Count(func(x float64) bool { return x < scale.OffBelow }, weak) >= len(weak)
	}
	// On an array a gene that is off sinks into the background, which has no set level. Its values then bunch at the low end of their range.
	// A group whose spread alone is smaller keeps its mean, so the mean must fall by a part of the spread that was lost, and by more than chance.
	const mostSpread, leastFall = 0.5, 0.5
	w, s := expressionOf(weak), expressionOf(strong)
	chance := statistic.UsualReach * math.Hypot(w.SD/math.Sqrt(float64(len(weak))), s.SD/math.Sqrt(float64(len(strong))))
	return w.SD <= mostSpread*s.SD && s.Mean-w.Mean >= max(leastFall*(s.SD-w.SD), chance) && w.Mean < scale.OnAbove
}
