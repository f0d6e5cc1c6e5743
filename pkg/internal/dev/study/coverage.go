package main

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/links/describe"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/selection"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
)

const (
	// Of the triangles of a run, one in plantedOneIn has a link that varies.
	triangles, plantedOneIn = 300, 5
	leastCoverage           = 0.92
)

// plantedLink is a triangle, with the true correlation of A and B in any region of its context.
type plantedLink struct {
	data  statistic.Data
	truth func(findings.Region) float64
}

// drawLink takes a link's correlation where it is strong, and by how much it falls.
type drawLink func(prefix string, n int, strong, fall float64, rng *rand.Rand) plantedLink

// alongGene lets the correlation fall with C by a curve from 0 to 1.
func alongGene(base scenario.Scenario, observed func(float64) float64, curve func(c float64) float64) drawLink {
	return func(prefix string, n int, strong, fall float64, rng *rand.Rand) plantedLink {
		sc := base
		sc.Link = func(c float64) float64 { return strong - fall*curve(c) }
		return plantedLink{statistic.Data{Genes: sc.Draw(prefix, n, 1, rng)}, func(region findings.Region) float64 {
			var sum, count float64
			for place := 0.0005; place < 1; place += 0.001 {
				if c := distuv.UnitNormal.Quantile(place); region.Holds(observed(c)) {
					sum, count = sum+sc.Link(c), count+1
				}
			}
			return sum / count
		}}
	}
}

// acrossLevels lets the correlation fall evenly from the first level to the last.
func acrossLevels(shares ...float64) drawLink {
	return func(prefix string, n int, strong, fall float64, rng *rand.Rand) plantedLink {
		sc := scenario.Grouped{Shares: shares}
		for level := range shares {
			sc.Links = append(sc.Links, strong-fall*float64(level)/float64(len(shares)-1))
		}
		groups := sc.Groups(n, rng)
		data := statistic.Data{Genes: sc.Genes(prefix, groups, 1, rng), Contexts: []expression.Covariate{sc.Column(groups)}}
		return plantedLink{data, func(region findings.Region) float64 {
			level, _ := strconv.Atoi(strings.TrimPrefix(region.Level, "g"))
			return sc.Links[level]
		}}
	}
}

// coverageCount counts intervals, and the verdicts that make a claim about the true correlations.
type coverageCount struct{ intervals, covering, usualCovering, verdicts, rightVerdicts float64 }

func (c *coverageCount) add(f findings.Finding, truth func(findings.Region) float64) {
	weak, strong := truth(f.Weak.Region), truth(f.Strong.Region)
	for i, g := range []findings.Group{f.Weak, f.Strong} {
		r, centre := []float64{weak, strong}[i], math.Atanh(g.R)
		usualReach := min(centre-math.Atanh(g.Low), math.Atanh(g.High)-centre)
		c.intervals++
		c.covering += oneIf(g.Low <= r && r <= g.High)
		c.usualCovering += oneIf(math.Abs(math.Atanh(r)-centre) <= usualReach)
	}
	c.verdicts += oneIf(f.Verdict == findings.Vanishes || f.Verdict == findings.Reverses)
	c.rightVerdicts += oneIf(f.Verdict == findings.Vanishes && math.Abs(weak) <= findings.NearZero || f.Verdict == findings.Reverses && weak*strong < 0)
}

func oneIf(b bool) float64 {
	if b {
		return 1
	}
	return 0
}

// addRun counts the reported findings on A and B in one run, false ones included.
func (c *coverageCount) addRun(ctx context.Context, draw drawLink, n int, rng *rand.Rand) error {
	links := make([]plantedLink, triangles)
	for i := range links {
		links[i] = draw(fmt.Sprint("M", i), n, 0.3+0.4*rng.Float64(), oneIf(i%plantedOneIn == 0)*0.9*rng.Float64(), rng)
	}
	all, err := screenAll(ctx, triangles, completeGraph, false, func(i int) statistic.Data { return links[i].data })
	if err != nil {
		return err
	}
	for _, f := range selection.Select(all).Findings {
		link := links[f.Subset]
		if f.B != link.data.Genes.Names[1] || (f.Kind == findings.Column) != (link.data.Contexts != nil) {
			continue
		}
		if err := describe.Describe(ctx, link.data, []*findings.Finding{&f}, describe.Options{Threads: 1}); err != nil {
			return err
		}
		c.add(f, link.truth)
	}
	return nil
}

// coverage prints how often the intervals of reported findings hold the true correlation.
func (s *study) coverage(ctx context.Context) error {
	same := func(c float64) float64 { return c }
	s.header("The link", "Samples", "Findings", "Reported intervals", "Usual intervals", "`vanishes` and `reverses` are right")
	for _, c := range []struct {
		name string
		draw drawLink
	}{
		{"drops where C > 0", alongGene(scenario.Gaussian, same, func(c float64) float64 { return oneIf(c > 0) })},
		{"falls steadily with C, log-normal", alongGene(scenario.LogNormal, math.Exp, distuv.UnitNormal.CDF)},
		{"differs between 2 levels", acrossLevels(0.7, 0.3)},
		{"differs among 4 levels", acrossLevels(0.4, 0.3, 0.2, 0.1)},
	} {
		for _, n := range sampleSizes[:3] {
			var count coverageCount
			for run := range s.repeats(30000 / n) {
				if err := count.addRun(ctx, c.draw, n, s.stream("coverage", c.name, n, run)); err != nil {
					return err
				}
			}
			covered := count.covering / count.intervals
			s.row(c.name, strconv.Itoa(n), decimals(0, count.intervals/2), decimals(3, covered), decimals(3, count.usualCovering/count.intervals),
				fmt.Sprintf("%g of %g", count.rightVerdicts, count.verdicts))
			s.expect(covered >= leastCoverage, "coverage where the link %s in %d samples", c.name, n)
		}
	}
	return nil
}
