package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/input/quality"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/rewiring"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/gauss"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/ranks"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
	"github.com/sggm-step/sggm-step/pkg/pipeline"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// This file measures the tests of rewiring on draws with a real cohort's correlations, in which no link varies.

// rewiringOf prepares a job, which is the stage that tests rewiring, and returns those tests.
func rewiringOf(ctx context.Context, job pipeline.Job) (*rewiring.Table, error) {
	if _, err := (&pipeline.Runner{Threads: 1}).Prepare(ctx, job); err != nil {
		return nil, err
	}
	text, err := os.ReadFile(filepath.Join(job.Output, workdir.RewiringFile))
	if err != nil {
		return nil, err
	}
	t := &rewiring.Table{}
	return t, errors.Join(json.Unmarshal(text, t), os.RemoveAll(job.Output))
}

// falseRows sums up the rows without a caveat of some runs.
type falseRows struct {
	mu sync.Mutex
	// p has the p-values by programmes and by columns, each of the genes and of the subsets.
	p [2][2]pValues
	// Of so many families, withAny had a significant row.
	families, withAny int
}

func (f *falseRows) add(t *rewiring.Table) {
	f.mu.Lock()
	defer f.mu.Unlock()
	hasAny := map[[3]int]bool{}
	for _, r := range t.Rows {
		if !r.IsTested() || r.Caveats != 0 {
			continue
		}
		ofColumn, ofSubset := int(oneIf(t.Contexts[r.Context].Kind == findings.Column)), int(oneIf(t.Pools[r.Pool].IsSubset))
		family := [3]int{ofColumn, ofSubset, ofColumn * r.Context}
		f.p[ofColumn][ofSubset], hasAny[family] = append(f.p[ofColumn][ofSubset], r.P), hasAny[family] || r.IsSignificant()
	}
	f.families, f.withAny = f.families+len(hasAny), f.withAny+lists.Count(slices.Collect(maps.Values(hasAny)))
}

var falseRowTitles = []string{"Genes by programmes", "Subsets by programmes", "Genes by columns", "Subsets by columns", "Families with a false row"}

func (s *study) falseRow(name string, f *falseRows, first ...string) {
	cells := first
	for _, p := range slices.Concat(f.p[0][:], f.p[1][:]) {
		if cells = append(cells, decimals(3, p.share(level))); len(p) == 0 {
			cells[len(cells)-1] = "none"
		}
		s.expect(p.share(level) <= mostFalse, "false rewiring in %s %s", name, first)
	}
	// Every significant row is false, so the share of the families with any is the false discovery rate.
	s.expect(isChance(f.withAny, f.families), "false discovery rate of rewiring in %s %s", name, first)
	s.row(name, append(cells, fmt.Sprintf("%d of %d", f.withAny, f.families))...)
}

// likenesses returns the standardised normal scores of the two cohorts whose correlations are drawn: 400 variable genes of lung_a, and metabric_a.
func (s *study) likenesses(ctx context.Context) (cohorts [2][][]float64, err error) {
	for i, name := range []string{lungA, metabricA} {
		m, err := s.load(ctx, name)
		if err != nil {
			return cohorts, err
		}
		genes := lists.Map(lists.Sequence(len(m.Genes)), m.Gene)
		if name == lungA {
			genes = variableLogs(m, 400)
		}
		cohorts[i] = gauss.NewTable(lists.Map(genes, ranks.ScoresOrZero)).Std
	}
	return cohorts, nil
}

// variableLogs returns the log counts per million of the most variable genes that have 10 reads in most samples.
func variableLogs(m *expression.Matrix, most int) (genes [][]float64) {
	counts := quality.FindCounts(m, true)
	for _, g := range lists.Marked(counts.Expressed(m)) {
		genes = append(genes, lists.Map(lists.Sequence(len(m.Samples)), func(s int) float64 { return math.Log2(1e6 * (m.Gene(g)[s] + 1) / counts.Sizes[s]) }))
	}
	return lists.Pick(genes, lists.Descending(lists.Map(genes, func(gene []float64) float64 { return stat.Variance(gene, nil) }))[:most])
}

// nullJob stores a draw of a design on a platform, and returns its analysis. The runs take turns at the cohorts, at
// modules of 30 and of 150 genes, and at quantile normalization, which counts always get.
func (s *study) nullJob(cohorts [2][][]float64, platform scenario.Platform, design scenario.Repeated, run int) (job pipeline.Job, err error) {
	rng, name := s.stream("rewiring", platform.Name, design, run), fmt.Sprint("null-", run)
	subjectOf := design.Layout(rng)
	genes := platform.Like(cohorts[run%2], subjectOf, design.Between, rng)
	m := &expression.Matrix{Genes: lists.Numbered("G", len(genes)), Samples: lists.Numbered("S", len(subjectOf)), Values: slices.Concat(genes...)}
	input, err := s.store(m, name)
	if err != nil {
		return job, err
	}
	job = pipeline.NewJob(input, filepath.Join(s.scratch, name))
	o := &job.Options
	job.Overwrite, o.Subsets.Top, o.Subsets.SubsetSize, o.Search.NoStrata = true, 0, []int{30, 150}[run/2%2], true
	if o.Preprocess.Normalize = []string{expression.MethodNone, expression.MethodQuantile}[run/4%2]; platform.AreCounts {
		o.Preprocess.Normalize, o.Preprocess.Transform = expression.MethodQuantile, expression.MethodLog2
	}
	names, columns := design.Sheet(subjectOf, rng)
	if design.Each > 1 {
		columns, o.Findings.SubjectColumn = append(columns, expression.Covariate{Name: "patient", Labels: names}), "patient"
	} else {
		columns = []expression.Covariate{columns[0], subtypes(len(names), rng)}
	}
	o.Findings.Contexts, err = s.storeSheet(m.Samples, columns, name)
	return job, err
}

func (s *study) drawNulls(ctx context.Context, cohorts [2][][]float64, platform scenario.Platform, design scenario.Repeated, runs int) (*falseRows, error) {
	all := &falseRows{}
	return all, parallel.For(ctx, runs, 0, func(_, run int) error {
		job, err := s.nullJob(cohorts, platform, design, run)
		if err != nil {
			return err
		}
		t, err := rewiringOf(ctx, job)
		if err == nil {
			all.add(t)
		}
		return err
	})
}

// programmeLinkNulls prints the findings by programmes that have no caveat, in whole runs on each platform.
func (s *study) programmeLinkNulls(ctx context.Context) error {
	cohorts, err := s.likenesses(ctx)
	if err != nil {
		return err
	}
	sizes, runs := []int{200, 1000}, s.repeats(8)
	s.header("Values", "200 samples", "1,000 samples")
	for _, platform := range scenario.Platforms {
		var cells []string
		for _, n := range sizes {
			counts := make([]float64, runs)
			err := parallel.For(ctx, runs, 0, func(_, run int) error {
				job, err := s.nullJob(cohorts, platform, scenario.Repeated{Subjects: n, Each: 1}, run)
				if err != nil {
					return err
				}
				job.Options.Findings.Contexts, job.Options.Search.Effort = "", 0.1
				if _, err := (&pipeline.Runner{Threads: 1}).Run(ctx, job); err != nil {
					return err
				}
				rows, err := readRows(filepath.Join(job.Output, "findings.tsv"), '	')
				counts[run] = float64(len(where(where(rows, "context_kind", "programme"), "caveat", "")))
				return err
			})
			if err != nil {
				return err
			}
			withAny := floats.Count(func(count float64) bool { return count > 0 }, counts)
			cells = append(cells, fmt.Sprintf("%d of %d (%.0f)", withAny, runs, floats.Sum(counts)))
			s.expect(isChance(withAny, runs), "false links by programmes in %s, %d samples", platform.Name, n)
		}
		s.row(platform.Name, cells...)
	}
	return nil
}

// isChance reports whether a false discovery rate of findings.Threshold gives so many families with a false row once in 50 times or more.
func isChance(withAny, families int) bool {
	return withAny == 0 || distuv.Binomial{N: float64(families), P: findings.Threshold}.Survival(float64(withAny-1)) >= 0.02
}

// subtypes draws a column of four unequal levels.
func subtypes(samples int, rng *rand.Rand) expression.Covariate {
	levels := strings.Split("a a a a b b b c d", " ")
	return expression.Covariate{Name: "subtype", Labels: lists.Map(rng.Perm(samples), func(s int) string { return levels[s%len(levels)] })}
}

func (s *study) storeSheet(samples []string, columns []expression.Covariate, name string) (string, error) {
	var text strings.Builder
	fmt.Fprintln(&text, "sample,"+strings.Join(lists.Map(columns, func(c expression.Covariate) string { return c.Name }), ","))
	for i, sample := range samples {
		fmt.Fprintln(&text, sample+","+strings.Join(lists.Map(columns, func(c expression.Covariate) string {
			if c.Numbers != nil {
				return fmt.Sprint(c.Numbers[i])
			}
			return c.Labels[i]
		}), ","))
	}
	path := filepath.Join(s.scratch, name+".csv")
	return path, os.WriteFile(path, []byte(text.String()), 0o644)
}

// rewiringNulls prints the share of the rows with p <= 0.05 on each platform, in independent samples.
func (s *study) rewiringNulls(ctx context.Context) error {
	cohorts, err := s.likenesses(ctx)
	if err != nil {
		return err
	}
	s.header(append([]string{"Values", "Samples"}, falseRowTitles...)...)
	for _, platform := range scenario.Platforms {
		for _, n := range []int{100, 300, 1000} {
			all, err := s.drawNulls(ctx, cohorts, platform, scenario.Repeated{Subjects: n, Each: 1}, s.repeats(24))
			if err != nil {
				return err
			}
			s.falseRow(platform.Name, all, strconv.Itoa(n))
		}
	}
	return nil
}

// rewiringSubjects prints the same for repeated samples, with --subject-column.
func (s *study) rewiringSubjects(ctx context.Context) error {
	cohorts, err := s.likenesses(ctx)
	if err != nil {
		return err
	}
	s.header(append([]string{"Subjects x samples of each"}, falseRowTitles...)...)
	for _, design := range repeatedDesigns {
		if design.Scatter > 0 || design.Measure != nil {
			continue
		}
		all, err := s.drawNulls(ctx, cohorts, scenario.Exact, design, s.repeats(24))
		if err != nil {
			return err
		}
		s.falseRow(design.String(), all)
	}
	return nil
}

// rewiringShuffled prints the same for real cohorts, against columns that are drawn at random.
func (s *study) rewiringShuffled(ctx context.Context) error {
	s.header(append([]string{"Cohort", "Samples"}, falseRowTitles...)...)
	for _, part := range []struct {
		file    string
		samples int
	}{{lungA, 100}, {lungA, 251}, {metabricA, 100}, {metabricA, 952}} {
		m, err := s.load(ctx, part.file)
		if err != nil {
			return err
		}
		input, _, err := s.split(m, part.samples, "shuffled")
		if err != nil {
			return err
		}
		job, rng := s.cohortJob(part.file, input, "shuffled", true), s.stream("rewiring shuffled", part)
		var columns []expression.Covariate
		for i := range s.repeats(10) {
			halves := lists.Map(rng.Perm(len(m.Samples)), func(s int) string { return []string{"x", "y"}[s%2] })
			ages := lists.Map(m.Samples, func(string) float64 { return rng.NormFloat64() })
			for _, c := range []expression.Covariate{{Name: "half", Labels: halves}, {Name: "age", Numbers: ages}, subtypes(len(m.Samples), rng)} {
				c.Name += strconv.Itoa(i)
				columns = append(columns, c)
			}
		}
		job.Options.Findings.Programmes = new(0)
		if job.Options.Findings.Contexts, err = s.storeSheet(m.Samples, columns, "shuffled"); err != nil {
			return err
		}
		t, err := rewiringOf(ctx, job)
		if err != nil {
			return err
		}
		all := &falseRows{}
		all.add(t)
		s.falseRow(cohortName(part.file), all, strconv.Itoa(part.samples))
	}
	return nil
}
