package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/evidence"
	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/screen"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
	"github.com/sggm-step/sggm-step/pkg/pipeline"
	"github.com/sggm-step/sggm-step/pkg/search"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// This file measures --impute.

// metabricWithGaps stores metabric_a with a share of its values removed at random, and counts its samples.
func (s *study) metabricWithGaps(ctx context.Context, share float64) (file string, samples int, err error) {
	m, err := s.load(ctx, metabricA)
	if err != nil {
		return "", 0, err
	}
	scenario.AtRandom(m.Values, share, s.stream("gaps", share))
	file, err = s.store(m, "gaps")
	return file, len(m.Samples), err
}

// imputeShuffled is shuffledColumns with 5% of the values missing.
func (s *study) imputeShuffled(ctx context.Context) error {
	input, _, err := s.metabricWithGaps(ctx, 0.05)
	if err != nil {
		return err
	}
	job := s.job(input, "shuffled gaps")
	job.Options.Search.Impute = true
	return s.shuffleColumnsOf(ctx, job, s.repeats(30))
}

// impute prints what gaps at random cost metabric_a, with and without --impute.
func (s *study) impute(ctx context.Context) error {
	s.header("Missing", "`--impute`", "Subsets fitted", "Samples in the median subset", "In the worst", "Findings", "Replicated", "Supported strata", "Replicated")
	var whole int
	for _, c := range []struct {
		share  float64
		impute bool
	}{{0, false}, {0.05, false}, {0.05, true}, {0.1, false}, {0.1, true}} {
		input, samples, err := s.metabricWithGaps(ctx, c.share)
		if err != nil {
			return err
		}
		job := s.job(input, fmt.Sprint("gaps", c))
		job.Options.Findings.Contexts, job.Options.Preprocess.Categorical, job.Options.Search.Impute = s.file(metabricSheet), []string{"centre"}, c.impute
		if _, err := new(pipeline.Runner).Run(ctx, job); err != nil {
			return err
		}
		scores, err := readRows(filepath.Join(job.Output, "scores.tsv"), '\t')
		if err != nil {
			return err
		}
		rows, err := s.replicateFrom(ctx, job.Output, s.file(metabricB), metabricSheet)
		if err != nil {
			return err
		}
		kept := slices.Sorted(slices.Values(lists.Map(scores, func(r row) float64 { return number(r["samples"]) })))
		found, strata := where(rows, "kind", "finding"), where(rows, "kind", "stratum")
		replicated := where(found, "status", "replicated")
		s.row(decimals(0, 100*c.share)+"%", map[bool]string{true: "yes", false: "no"}[c.impute], size(scores), decimals(0, kept[len(kept)/2]), decimals(0, kept[0]),
			size(found), size(replicated), size(strata), size(where(strata, "status", "replicated")))
		if c.share == 0 {
			whole = len(replicated)
		} else if c.share == 0.05 && c.impute {
			s.expect(int(kept[0]) == samples && 2*len(replicated) >= whole, "with --impute all samples stay, and half as many findings replicate")
		}
	}
	return nil
}

// imputeNulls prints how often a constant link gets p <= 0.05 under --impute: in the
// test of context genes, in that of a column of two random levels, and in that of strata.
func (s *study) imputeNulls(ctx context.Context) error {
	kinds := []struct {
		name  string
		gaps  scenario.Gaps
		share float64
		// varies says that the gaps bend the link along a gene.
		varies bool
	}{{"5% at random", scenario.AtRandom, 0.05, false}, {"15% at random", scenario.AtRandom, 0.15, false}, {"The lowest 5%", scenario.Lowest, 0.05, true}, {"The lowest 15%", scenario.Lowest, 0.15, true}}
	s.header("Data", "Samples", kinds[0].name, kinds[1].name, kinds[2].name, kinds[3].name)
	for _, sc := range slices.DeleteFunc(slices.Clone(scenario.Nulls), func(sc scenario.Scenario) bool { return !sc.AllConstant() }) {
		for _, n := range []int{300, 1000} {
			cells := []string{strconv.Itoa(n)}
			for _, kind := range kinds {
				shares, err := s.falseShares(ctx, s.repeats(200), func(i int) (sggm.Data, *rand.Rand) {
					rng := s.stream("impute", sc.Name, n, kind.name, i)
					return kind.gaps.In(sc.Factors(12, 3, n, rng), kind.share, rng), rng
				})
				if err != nil {
					return err
				}
				cells = append(cells, strings.Join(lists.Map(shares, func(x float64) string { return decimals(3, x) }), ", "))
				s.expect(shares[0] <= mostSmall(kind.varies) && slices.Max(shares[1:]) <= mostFalse, "false findings under --impute on %s with %d samples, %s", sc.Name, n, strings.ToLower(kind.name))
			}
			s.row(sc.Name, cells...)
		}
	}
	return nil
}

// falseShares searches and tests some data sets with gaps, and returns the share of small p-values in each of the three tests.
func (s *study) falseShares(ctx context.Context, draws int, draw func(i int) (sggm.Data, *rand.Rand)) ([]float64, error) {
	withStrata := max(1, draws/10) // their search takes most of the time
	screenings, o := make([]*findings.Screening, draws), outcomes{make([]*sggm.Model, withStrata), make([]*evidence.Assessment, withStrata)}
	err := parallel.For(ctx, draws, 0, func(_, i int) error {
		data, rng := draw(i)
		options := search.Options{Penalty: defaultPenalty, Seed: s.seed + uint64(i), Threads: 1, Effort: 0.05, Impute: true}
		options.NoStrata = i >= withStrata
		found, err := search.Run(ctx, data, options)
		if err != nil {
			return err
		}
		column := expression.Covariate{Name: "group", Labels: lists.Map(rng.Perm(data.Samples()), func(place int) string { return strconv.Itoa(place % 2) })}
		if screenings[i], err = screen.Screen(ctx, statistic.Data{Genes: data, Contexts: []expression.Covariate{column}}, found.Plain, screen.Options{Threads: 1}); err != nil || options.NoStrata {
			return err
		}
		o.models[i] = found.Model
		o.assessments[i], err = evidence.Assess(ctx, data, found, evidence.Options{Permutations: 200, Search: options})
		return err
	})
	if err != nil {
		return nil, err
	}
	share := func(ofColumn bool) float64 {
		ab, others := testsOf(screenings, ofColumn)
		return append(ab, others...).share(level)
	}
	return []float64{share(false), share(true), o.pValues(func(sggm.Edge, evidence.Edge) bool { return true }).share(level)}, nil
}
