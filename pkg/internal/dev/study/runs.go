package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"

	"github.com/sggm-step/sggm-step/pkg/evidence"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// A run has this many modules, and as many subsets of two modules each, so that
// every module is in two subsets.
const modules = 200

type genePair [2]string

func pairOf(e sggm.Edge) genePair { return genePair{min(e.A, e.B), max(e.A, e.B)} }

// drawRun returns a run's modules, and the gene pairs that have a stratum. The
// other modules take the nulls in turn, except the parabola, in which the link of
// A and C truly changes.
func drawRun(n, planted int, rng *rand.Rand) ([]sggm.Data, map[genePair]bool) {
	parts, truth := make([]sggm.Data, modules), map[genePair]bool{}
	nulls := slices.DeleteFunc(slices.Clone(scenario.Nulls), func(sc scenario.Scenario) bool { return sc.Shift != nil })
	for m := range parts {
		sc, prefix, neighbours := nulls[m%len(nulls)], fmt.Sprintf("M%d", m), 1+rng.IntN(2)
		if m < planted {
			sc, truth[genePair{prefix + "A", prefix + "B"}] = scenario.Positive, true
		}
		parts[m] = sc.Draw(prefix, n, neighbours, rng)
	}
	rng.Shuffle(modules, func(i, j int) { parts[i], parts[j] = parts[j], parts[i] })
	return parts, truth
}

// discoveries counts the gene pairs with a stratum that passes, and gives the share of them that are false.
func (o outcomes) discoveries(truth map[genePair]bool, passes func(evidence.Edge) bool) (right, falseShare float64) {
	found := map[genePair]bool{}
	for edge, ev := range o.eligible {
		if ev.QValue != nil && passes(ev) {
			found[pairOf(edge)] = true
		}
	}
	for pair := range found {
		if truth[pair] {
			right++
		}
	}
	return right, (float64(len(found)) - right) / float64(max(1, len(found)))
}

// runs prints the false discovery rate over whole runs of overlapping subsets.
func (s *study) runs(ctx context.Context) error {
	s.header("Samples", "True strata", "Runs", "FDR of the score alone", "FDR at q ≤ 0.05", "Standard error", "True strata at q ≤ 0.05")
	for _, c := range []struct{ samples, planted, runs int }{{samples, 0, 10}, {samples, 40, 10}, {2 * samples, 40, 5}} {
		var byScore, byTest, right []float64
		for run := range s.repeats(c.runs) {
			parts, truth := drawRun(c.samples, c.planted, s.stream("runs", c.samples, c.planted, run))
			o, err := s.analyse(ctx, modules, defaultPenalty, func(i int) sggm.Data {
				return scenario.Join(parts[i], parts[(i+1)%modules])
			})
			if err != nil {
				return err
			}
			evidence.Adjust(o.models, o.assessments)
			_, untested := o.discoveries(truth, func(evidence.Edge) bool { return true })
			found, tested := o.discoveries(truth, evidence.Edge.Supported)
			byScore, byTest, right = append(byScore, untested), append(byTest, tested), append(right, found)
		}
		rate, deviation := stat.MeanStdDev(byTest, nil)
		s.row(strconv.Itoa(c.samples), strconv.Itoa(c.planted), strconv.Itoa(len(byTest)), decimals(3, stat.Mean(byScore, nil)),
			decimals(3, rate), decimals(3, stat.StdErr(deviation, float64(len(byTest)))), decimals(1, stat.Mean(right, nil)))
		s.expect(rate <= evidence.Threshold, "false discovery rate with %d true strata in %d samples", c.planted, c.samples)
	}
	return nil
}
