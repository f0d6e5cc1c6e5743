package main

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/pipeline"
)

// This file measures the caveats, and the warnings of repeated samples, on real cohorts.

const leukemiaTable, leukemiaSheet = "all_leukemia.csv", "all_leukemia_samples.csv"

// findingsOf runs a job without strata, and returns its findings.
func findingsOf(ctx context.Context, job pipeline.Job) ([]row, error) {
	job.Options.Search.NoStrata, job.Overwrite = true, true
	if _, err := new(pipeline.Runner).Run(ctx, job); err != nil {
		return nil, err
	}
	return readRows(filepath.Join(job.Output, "findings.tsv"), '\t')
}

func withCaveat(rows []row, code string) []row {
	return slices.DeleteFunc(slices.Clone(rows), func(r row) bool { return !slices.Contains(strings.Split(r["caveat"], ";"), code) })
}

// wholeLung joins the two halves of the lung cohort.
func (s *study) wholeLung(ctx context.Context) (string, error) {
	a, err := s.load(ctx, lungA)
	if err != nil {
		return "", err
	}
	b, err := s.load(ctx, lungB)
	if err != nil {
		return "", err
	}
	whole := &expression.Matrix{Genes: a.Genes, Samples: slices.Concat(a.Samples, b.Samples)}
	for g := range a.Genes {
		whole.Values = append(append(whole.Values, a.Gene(g)...), b.Gene(g)...)
	}
	return s.store(whole, "lung")
}

// caveats prints how many findings of each cohort have each caveat.
func (s *study) caveats(ctx context.Context) error {
	lung, err := s.wholeLung(ctx)
	if err != nil {
		return err
	}
	job := func(input, sheet, transform string) pipeline.Job {
		job := pipeline.NewJob(input, filepath.Join(s.scratch, "caveats"))
		job.Options.Findings.Contexts, job.Options.Preprocess.Transform, job.Options.Search.Seed = s.file(sheet), transform, s.seed
		return job
	}
	metabric := s.job(s.file(metabricA), "caveats")
	metabric.Options.Findings.Contexts, metabric.Options.Preprocess.Categorical = s.file(metabricSheet), []string{"centre"}
	var planted [2]pipeline.Job
	for i, c := range [][2]string{{leukemiaTable, expression.MethodNone}, {lungA, expression.MethodLog2}} {
		if planted[i], err = s.plantRewiring(ctx, c[0], c[1]); err != nil {
			return err
		}
	}
	noneOff := func(rows []row) bool { return len(withCaveat(rows, "gene_off")) == 0 }
	isOff := func(rows []row, a, b string) bool {
		pair := where(where(rows, "a", a), "b", b)
		return len(withCaveat(pair, "gene_off")) == len(pair)
	}
	s.header("Cohort", "Findings", "Without a caveat", "`gene_off`", "`depth`", "`confounded`")
	for _, c := range []struct {
		name    string
		job     pipeline.Job
		isRight func(rows []row) bool
	}{
		{"The example (arrays)", job(s.file(leukemiaTable), leukemiaSheet, expression.MethodNone), func(rows []row) bool {
			sunk := slices.DeleteFunc(slices.Clone(rows), func(r row) bool { return !hasSunk(r, "a") && !hasSunk(r, "b") })
			return isOff(rows, "1110_at", "38917_at") && len(sunk) > 0 && 2*len(withCaveat(sunk, "gene_off")) >= len(sunk)
		}},
		{"Lung, both halves (counts)", job(lung, "lung_samples.csv", expression.MethodLog2), func(rows []row) bool { return isOff(rows, "CLDN18", "SFTPC") }},
		{"`metabric_a` (z-scores)", metabric, func(rows []row) bool { return 5*len(withCaveat(rows, "gene_off")) <= len(rows) }},
		{"20 rewired pairs planted in the example", planted[0], noneOff},
		{"The same in `lung_a`", planted[1], noneOff},
	} {
		rows, err := findingsOf(ctx, c.job)
		if err != nil {
			return err
		}
		s.row(c.name, size(rows), size(where(rows, "caveat", "")), size(withCaveat(rows, "gene_off")), size(withCaveat(rows, "depth")), size(withCaveat(rows, "confounded")))
		s.expect(len(rows) > 0 && c.isRight(rows), "genes that are off in %s", c.name)
	}
	return nil
}

// plantRewiring gives 20 genes of a cohort's highest fifth a partner each: a second measurement, which is shuffled among half of the samples.
func (s *study) plantRewiring(ctx context.Context, cohort, transform string) (pipeline.Job, error) {
	m, err := s.load(ctx, cohort)
	if err != nil {
		return pipeline.Job{}, err
	}
	rng, n, sheet := s.stream("planted rewiring", cohort), len(m.Samples), "sample,half\n"
	highest := lists.Descending(lists.Map(lists.Sequence(len(m.Genes)), func(g int) float64 { return slices.Sorted(slices.Values(m.Gene(g)))[n/2] }))
	var genes []string
	for _, g := range lists.Spaced(highest[:len(highest)/5], 20) {
		partner := measuredTwice(&expression.Matrix{Genes: m.Genes[g : g+1], Samples: m.Samples, Values: m.Gene(g)}, transform == expression.MethodLog2, rng).Values[:n]
		rng.Shuffle(n/2, func(i, j int) { partner[i], partner[j] = partner[j], partner[i] })
		genes, m.Genes, m.Values = append(genes, m.Genes[g], m.Genes[g]+"_partner"), append(m.Genes, m.Genes[g]+"_partner"), append(m.Values, partner...)
	}
	for i, sample := range m.Samples {
		sheet += fmt.Sprintf("%s,%v\n", sample, i < n/2)
	}
	input, err := s.store(m, "planted-"+transform)
	job := pipeline.NewJob(input, filepath.Join(s.scratch, "caveats"))
	job.Options.Subsets.Genes, job.Options.Preprocess.Transform, job.Options.Findings.Contexts = genes, transform, input+".csv"
	return job, cmp.Or(err, os.WriteFile(job.Options.Findings.Contexts, []byte(sheet), 0o644))
}

// hasSunk reports whether a gene of a finding has a lower mean and at most half the spread in the weak group.
func hasSunk(r row, gene string) bool {
	return number(r[gene+"_mean_weak"]) < number(r[gene+"_mean_strong"]) && number(r[gene+"_sd_weak"]) <= number(r[gene+"_sd_strong"])/2
}

// noisyCopies prints what is said of the findings by er_status, and of those by a copy of it in which some labels are flipped.
func (s *study) noisyCopies(ctx context.Context) error {
	sheet, err := readRows(s.file(metabricSheet), ',')
	if err != nil {
		return err
	}
	s.header("Labels flipped", "By `er_status`", "Explained by the copy", "Confounded", "By the copy", "Explained by `er_status`", "Confounded")
	for _, flipped := range []float64{0.01, 0.05, 0.1, 0.2} {
		rng, text := s.stream("noisy copy", flipped), "sample,er_status,copy\n"
		for _, r := range sheet {
			text += fmt.Sprintf("%s,%s,%v\n", r["sample"], r["er_status"], r["er_status"] == "Positive" != (rng.Float64() < flipped))
		}
		job := s.job(s.file(metabricA), "copies")
		job.Options.Findings.Contexts = filepath.Join(s.scratch, "copies.csv")
		if err := os.WriteFile(job.Options.Findings.Contexts, []byte(text), 0o644); err != nil {
			return err
		}
		rows, err := findingsOf(ctx, job)
		if err != nil {
			return err
		}
		var cells []string
		for _, columns := range [][2]string{{"er_status", "copy"}, {"copy", "er_status"}} {
			found := where(rows, "context", columns[0])
			explained := where(found, "explained_by", columns[1])
			cells = append(cells, size(found), size(explained), size(withCaveat(found, "confounded")))
			s.expect(columns[0] == "copy" || float64(len(explained)) <= level*float64(len(found)), "findings that a copy with %g flipped explains", flipped)
		}
		s.row(fmt.Sprintf("%.0f%%", 100*flipped), cells...)
	}
	return nil
}

// repeatWarnings prints whether a cohort with its sheet gets a warning of repeated samples: as it is, in random parts, and with two noisy copies of each sample.
func (s *study) repeatWarnings(ctx context.Context) error {
	s.header("Cohort", "As it is", "Parts of 30 to 200 samples", "Those with each sample twice")
	for _, c := range [][3]string{
		{leukemiaTable, leukemiaSheet}, {metabricA, metabricSheet}, {tcgaBreast, tcgaSheet}, {"aml_rppa.csv"},
		{"brca_rnaseq.csv", "", expression.MethodLog2}, {lungA, "lung_technical.csv", expression.MethodLog2},
	} {
		m, err := s.load(ctx, c[0])
		if err != nil {
			return err
		}
		var warned [3]int
		parts := s.repeats(20)
		for i := range 1 + 2*parts {
			rng, part, kind := s.stream("repeats", c[0], (i+1)/2), m.Clone(), min(i, 2-i%2)
			if samples := 30 + rng.IntN(171); kind > 0 {
				part.KeepSamples(lists.Map(rng.Perm(len(m.Samples)), func(place int) bool { return place < samples }))
			}
			sheet := c[1]
			if kind == 2 {
				part, sheet = measuredTwice(part, c[2] != "", rng), ""
			}
			warns, err := s.warnsOfRepeats(ctx, part, sheet, c[2])
			if err != nil {
				return err
			}
			warned[kind] += int(oneIf(warns))
		}
		s.row("`"+strings.Split(c[0], ".")[0]+"`", []string{"no", "yes"}[warned[0]], fmt.Sprint(warned[1], " of ", parts), fmt.Sprint(warned[2], " of ", parts))
		s.expect(warned[0]+warned[1] == 0 && warned[2] == parts, "warnings of repeated samples in %s", c[0])
	}
	return nil
}

// measuredTwice gives each sample two measurements. Counts are drawn anew, and other values get noise of a third of their gene's spread.
func measuredTwice(m *expression.Matrix, areCounts bool, rng *rand.Rand) *expression.Matrix {
	twice := &expression.Matrix{Genes: m.Genes, Samples: lists.Numbered("sample_", 2*len(m.Samples))}
	for g := range m.Genes {
		_, variance := m.Moments(g)
		for _, x := range slices.Repeat(m.Gene(g), 2) {
			if !areCounts {
				x += math.Sqrt(variance) / 3 * rng.NormFloat64()
			} else if x > 0 {
				x = distuv.Poisson{Lambda: x, Src: rng}.Rand()
			}
			twice.Values = append(twice.Values, x)
		}
	}
	return twice
}

func (s *study) warnsOfRepeats(ctx context.Context, m *expression.Matrix, sheet, transform string) (bool, error) {
	input, err := s.store(m, "repeats")
	if err != nil {
		return false, err
	}
	job := pipeline.NewJob(input, filepath.Join(s.scratch, "repeats"))
	if job.Options.Preprocess.Transform = cmp.Or(transform, expression.MethodNone); sheet != "" {
		job.Options.Findings.Contexts = s.file(sheet)
	}
	var log strings.Builder
	_, err = (&pipeline.Runner{Log: slog.New(slog.NewTextHandler(&log, nil))}).Estimate(ctx, job)
	return strings.Contains(log.String(), "--subject-column"), err
}
