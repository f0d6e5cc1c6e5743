package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/selection"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/subjects"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// findingModules is the number of modules in a run, and of its subsets, which have two modules each.
const findingModules = 100

// simulatedRun is the data of a run, with what is true of its gene pairs.
type simulatedRun struct {
	modules  []sggm.Data
	columns  []expression.Covariate
	subjects *subjects.Index
	// varies holds the planted pairs. Those in unknown may vary as a side effect of another link, and are taken out of the run.
	varies, unknown map[genePair]bool
}

func newSimulatedRun() *simulatedRun {
	return &simulatedRun{varies: map[genePair]bool{}, unknown: map[genePair]bool{}}
}

func (r *simulatedRun) add(module sggm.Data, planted, allConstant bool) {
	for i, e := range scenario.Complete(module).Edges {
		r.varies[pairOf(e)], r.unknown[pairOf(e)] = i == 0 && planted, i > 0 && !allConstant
	}
	r.modules = append(r.modules, module)
}

// drawGeneRun plants links that depend on a gene. The other modules take the nulls in turn.
func drawGeneRun(n, planted int, rng *rand.Rand) *simulatedRun {
	r := newSimulatedRun()
	for m := range findingModules {
		sc := scenario.Nulls[m%len(scenario.Nulls)]
		if m < planted {
			sc = scenario.Positive
		}
		r.add(sc.Draw(fmt.Sprint("M", m), n, 1+rng.IntN(2), rng), m < planted, sc.AllConstant())
	}
	return r
}

// columnRuns returns a function that plants links which differ in the first of some groups.
// The other modules take in turn the nulls that have as many groups.
func columnRuns(groupCount int) func(n, planted int, rng *rand.Rand) *simulatedRun {
	nulls := slices.DeleteFunc(slices.Clone(scenario.GroupNulls), func(g scenario.Grouped) bool { return len(g.Shares) != groupCount })
	return func(n, planted int, rng *rand.Rand) *simulatedRun {
		r, groups := newSimulatedRun(), nulls[0].Groups(n, rng)
		r.columns = append(r.columns, nulls[0].Column(groups))
		for m := range findingModules {
			sc := nulls[m%len(nulls)]
			if m < planted {
				sc = scenario.Grouped{Links: append([]float64{0.5}, make([]float64, groupCount-1)...)}
			}
			r.add(sc.Genes(fmt.Sprint("M", m), groups, 1+rng.IntN(2), rng), m < planted, m >= planted)
		}
		return r
	}
}

// discoveries counts the true findings of the genes, or else of the column, and gives the share of false ones.
func (r *simulatedRun) discoveries(ctx context.Context, rng *rand.Rand) (right, falseShare float64, err error) {
	order := rng.Perm(len(r.modules))
	all, err := screenAll(ctx, len(order), searchedGraph, false, func(i int) statistic.Data {
		return statistic.Data{Genes: scenario.Join(r.modules[order[i]], r.modules[order[(i+1)%len(order)]]), Contexts: r.columns, Subjects: r.subjects}
	})
	if err != nil {
		return 0, 0, err
	}
	isUnknown := func(t findings.Test) bool { return r.unknown[genePair{t.A, t.B}] }
	for _, s := range all {
		s.Genes = slices.DeleteFunc(s.Genes, isUnknown)
		for i, column := range s.Columns {
			s.Columns[i].Tests = slices.DeleteFunc(column.Tests, isUnknown)
		}
	}
	wrong := 0.0
	for _, f := range selection.Select(all).Findings {
		switch {
		case (f.Kind == findings.Column) != (r.columns != nil):
		case r.varies[genePair{f.A, f.B}]:
			right++
		default:
			wrong++
		}
	}
	return right, wrong / max(1, right+wrong), nil
}

// findingRuns prints the false discovery rate over whole runs, with the true findings in brackets.
func (s *study) findingRuns(ctx context.Context) error {
	s.header(slices.Concat([]string{"Context", "True links"}, sizeTitles(), []string{"All runs", "Standard error"})...)
	for _, c := range []struct {
		name string
		draw func(n, planted int, rng *rand.Rand) *simulatedRun
	}{{"genes", drawGeneRun}, {"2 levels", columnRuns(2)}, {"7 levels, some rare", columnRuns(7)}} {
		for _, planted := range []int{0, 20} {
			cells, all := []string{strconv.Itoa(planted)}, []float64{}
			for _, n := range sampleSizes {
				var rights, shares []float64
				for run := range s.repeats(max(20, 20000/n)) {
					rng := s.stream("finding runs", c.name, planted, n, run)
					right, share, err := c.draw(n, planted, rng).discoveries(ctx, rng)
					if err != nil {
						return err
					}
					rights, shares = append(rights, right), append(shares, share)
				}
				cell := decimals(3, stat.Mean(shares, nil))
				if planted > 0 {
					cell += " (" + decimals(1, stat.Mean(rights, nil)) + ")"
				}
				cells, all = append(cells, cell), append(all, shares...)
			}
			rate, deviation := stat.MeanStdDev(all, nil)
			standardError := stat.StdErr(deviation, float64(len(all)))
			s.row(c.name, append(cells, decimals(3, rate), decimals(3, standardError))...)
			// An exact test has a rate of about Threshold, so its estimate is above that half of the time.
			s.expect(rate <= findings.Threshold+2*standardError, "false discovery rate by %s with %d true links", c.name, planted)
		}
	}
	return nil
}
