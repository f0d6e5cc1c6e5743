package main

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/selection"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

const knockDownGenes, knockDownRegulators, knockDownSamples = 60, 5, 400

// fishersZ returns the pairs whose correlation differs between two levels by Fisher's z test, at a false discovery rate of level.
func fishersZ(data sggm.Data, column expression.Covariate) map[genePair]bool {
	var pairs []genePair
	var p []float64
	place := lists.Places(data.Names)
	for _, e := range scenario.Complete(data).Edges {
		var difference, variance float64
		for _, name := range column.Levels() {
			keep := lists.Map(column.Labels, func(label string) bool { return label == name })
			a, b := lists.Keep(data.Columns[place[e.A]], keep), lists.Keep(data.Columns[place[e.B]], keep)
			difference, variance = math.Atanh(stat.Correlation(a, b, nil))-difference, variance+1/float64(len(a)-3)
		}
		pairs, p = append(pairs, pairOf(e)), append(p, math.Erfc(math.Abs(difference)/math.Sqrt(2*variance)))
	}
	cutOff := 0.0
	for i, sorted := range slices.Sorted(slices.Values(p)) {
		if sorted <= level*float64(i+1)/float64(len(p)) {
			cutOff = sorted
		}
	}
	found := map[genePair]bool{}
	for i, pair := range pairs {
		if p[i] <= cutOff {
			found[pair] = true
		}
	}
	return found
}

// pairCount sums over runs the true pairs that a method finds, and its share of false ones.
type pairCount struct{ right, falseShare float64 }

func (c *pairCount) add(found map[genePair]bool, names []string) {
	place, right := lists.Places(names), 0.0
	for pair := range found {
		right += oneIf(place[pair[0]]%knockDownRegulators == 0 && place[pair[1]]%knockDownRegulators == 0)
	}
	c.right, c.falseShare = c.right+right, c.falseShare+(float64(len(found))-right)/float64(max(1, len(found)))
}

// allPairs compares --pairs all with Fisher's z on a simulated knock-down, which changes 66 of 1,770 pairs.
func (s *study) allPairs(ctx context.Context) error {
	s.header("Data", "Fisher's z: true pairs", "FDR", "`--pairs all`: true pairs", "FDR")
	for i, sc := range []scenario.Scenario{scenario.Gaussian, scenario.HeavyTails, scenario.LogNormal, scenario.LogDropouts, scenario.LowCounts} {
		data := make([]statistic.Data, s.repeats(40))
		all, err := screenAll(ctx, len(data), searchedGraph, true, func(run int) statistic.Data {
			genes, column := sc.KnockDown(knockDownGenes, knockDownRegulators, knockDownSamples, s.stream("all pairs", sc.Name, run))
			data[run] = statistic.Data{Genes: genes, Contexts: []expression.Covariate{column}}
			return data[run]
		})
		if err != nil {
			return err
		}
		var fisher, ours pairCount
		for run, d := range data {
			found := map[genePair]bool{}
			for _, f := range selection.Select(all[run : run+1]).Findings {
				if f.Kind == findings.Column {
					found[genePair{f.A, f.B}] = true
				}
			}
			fisher.add(fishersZ(d.Genes, d.Contexts[0]), d.Genes.Names)
			ours.add(found, d.Genes.Names)
		}
		runs := float64(len(data))
		s.row(sc.Name, decimals(1, fisher.right/runs), decimals(3, fisher.falseShare/runs), decimals(1, ours.right/runs), decimals(3, ours.falseShare/runs))
		s.expect(ours.falseShare/runs <= mostFalse, "false discovery rate of all pairs on %s", sc.Name)
		s.expect(i > 0 || ours.right >= 0.9*fisher.right, "power of all pairs beside Fisher's z")
	}
	return nil
}
