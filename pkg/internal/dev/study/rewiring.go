package main

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/pipeline"
)

// This file measures whether rewired genes, modulators and links by programmes hold in other patients.

func cohortName(file string) string { return "`" + strings.TrimSuffix(file, ".csv.gz") + "`" }

// cohortJob analyses a cohort's file, or a part of it in another input, by Hallmark sets or modules. Strata change no test of a link, so it searches none.
func (s *study) cohortJob(file, input, name string, bySets bool) pipeline.Job {
	job := s.job(input, name)
	job.Options.Findings.Programmes = nil
	if job.Overwrite, job.Options.Search.NoStrata = true, true; !bySets {
		job.Options.Subsets.GeneSets = ""
	}
	if file == lungA {
		job.Options.Preprocess = pipeline.DefaultOptions().Preprocess
		job.Options.Preprocess.Transform = expression.MethodLog2
	}
	return job
}

// retested runs a job, and returns the rows of its replication in another cohort that have no caveat.
func (s *study) retested(ctx context.Context, job pipeline.Job, other, sheet string) ([]row, error) {
	if _, err := new(pipeline.Runner).Run(ctx, job); err != nil {
		return nil, err
	}
	second := pipeline.NewReplicateJob(job.Output, s.file(other), filepath.Join(s.scratch, "replication"))
	if second.Preprocess, second.Overwrite = job.Options.Preprocess, true; sheet != "" {
		second.Contexts = s.file(sheet)
	}
	if _, err := new(pipeline.Runner).Replicate(ctx, second); err != nil {
		return nil, err
	}
	rows, err := readRows(filepath.Join(second.Output, "replication.tsv"), '\t')
	return where(rows, "caveat", ""), err
}

// holding returns the rows that replicate counts as replicated.
func holding(rows []row) []row { return where(rows, "status", "replicated") }

func distinctGenes(rows []row) int {
	return len(lists.Distinct(lists.Map(rows, func(r row) string { return r["a"] })))
}

// metabricPart returns the job on so many random samples of metabric_a.
func (s *study) metabricPart(ctx context.Context, samples, draw int) (pipeline.Job, error) {
	m, err := s.load(ctx, metabricA)
	if err != nil {
		return pipeline.Job{}, err
	}
	input, _, err := s.split(m, samples, fmt.Sprint("part-", draw))
	return s.cohortJob(metabricA, input, "rewiring", true), err
}

// rewiring prints how many rewired genes of one cohort hold in another.
func (s *study) rewiring(ctx context.Context) error {
	lung := func(bySets bool) pipeline.Job { return s.cohortJob(lungA, s.file(lungA), "rewiring", bySets) }
	part, err := s.metabricPart(ctx, 250, 1)
	if err != nil {
		return err
	}
	byStatus := part
	byStatus.Options.Findings.Contexts, byStatus.Options.Findings.ContextColumns = s.file(metabricSheet), []string{"er_status"}
	s.header("From, to", "Subsets", "Context", "Rewired genes", "Tested", "Replicate", "Rows that keep their sign", "Subset rows that replicate")
	for _, c := range []struct {
		name, subsets, kind string
		job                 pipeline.Job
		other, sheet        string
		least               int
	}{
		{"`lung_a`, `lung_b`", "modules", "programme", lung(false), lungB, "", 100},
		{"`lung_a`, `lung_b`", "Hallmark", "programme", lung(true), lungB, "", 800},
		{"250 of `metabric_a`, `metabric_b`", "Hallmark", "programme", part, metabricB, "", 0},
		{"250 of `metabric_a`, `metabric_b`", "Hallmark", "column", byStatus, metabricB, metabricSheet, 0},
		{"`metabric_a`, `tcga_breast`", "Hallmark", "programme", s.cohortJob(metabricA, s.file(metabricA), "rewiring", true), tcgaBreast, "", 0},
	} {
		rows, err := s.retested(ctx, c.job, c.other, c.sheet)
		if err != nil {
			return err
		}
		rows = where(where(rows, "kind", "rewiring"), "context_kind", c.kind)
		genes, subsets := where(rows, "subset", ""), where(where(rows, "a", ""), "reason", "")
		tested, replicated := where(genes, "reason", ""), distinctGenes(holding(genes))
		sameSign := 1 - float64(len(where(tested, "status", "opposite_sign")))/float64(max(1, len(tested)))
		s.row(c.name, c.subsets, map[string]string{"programme": "programmes", "column": "`er_status`"}[c.kind], strconv.Itoa(distinctGenes(genes)), strconv.Itoa(distinctGenes(tested)),
			strconv.Itoa(replicated), fmt.Sprintf("%.0f%%", 100*sameSign), size(holding(subsets))+" of "+size(subsets))
		s.expect(c.least == 0 || replicated >= c.least && sameSign >= 0.9, "rewired genes from %s in %s", c.name, c.subsets)
	}
	return nil
}

// focus prints how many of the leading modulators of three genes in metabric_a hold in metabric_b.
func (s *study) focus(ctx context.Context) error {
	const leaders = 10
	job := s.cohortJob(metabricA, s.file(metabricA), "rewiring", false)
	job.Options.Subsets.Focus = []string{"MYC", "CCND1", "EGFR"}
	rows, err := s.retested(ctx, job, metabricB, "")
	if err != nil {
		return err
	}
	s.header("Gene", "Modulators", "Replicate", "Of the first ten", "The first five")
	held := 0
	for _, gene := range job.Options.Subsets.Focus {
		own := slices.DeleteFunc(where(where(rows, "kind", "rewiring"), "context_kind", "gene"), func(r row) bool { return !strings.EqualFold(r["a"], gene) })
		first := own[:min(len(own), leaders)]
		held += len(holding(first))
		s.row(gene, size(own), size(holding(own)), size(holding(first)), strings.Join(lists.Map(first[:min(len(first), 5)], func(r row) string { return r["context"] }), ", "))
	}
	s.expect(held >= 27, "leading modulators")
	return nil
}

// programmeLinks prints how many single links by programmes, in draws of 400 samples of metabric_a, hold in metabric_b.
func (s *study) programmeLinks(ctx context.Context) error {
	s.header("Draw", "Findings by programmes", "Same sign", "Replicate", "Findings by genes", "Replicate")
	for draw := 1; draw <= s.repeats(5); draw++ {
		job, err := s.metabricPart(ctx, 400, draw)
		if err != nil {
			return err
		}
		rows, err := s.retested(ctx, job, metabricB, "")
		if err != nil {
			return err
		}
		rows = where(rows, "kind", "finding")
		own, byGenes := where(rows, "context_kind", "programme"), where(rows, "context_kind", "gene")
		s.row(strconv.Itoa(draw), size(own), size(where(own, "status", "same_sign", "replicated")), size(holding(own)), size(byGenes), size(holding(byGenes)))
		s.expect(len(holding(own)) >= 20, "links by programmes in draw %d", draw)
	}
	return nil
}

// keptNeighbours prints the findings by context genes in one graph of lung_a, without and with a pool of all genes.
func (s *study) keptNeighbours(ctx context.Context) error {
	s.header("`--context-genes`", "Findings by genes", "Of those that the neighbours find")
	var byNeighbours []string
	for _, choice := range []string{"neighbours", "all"} {
		job := s.cohortJob(lungA, s.file(lungA), "rewiring", false)
		job.Options.Subsets.Top, job.Options.Subsets.SubsetSize, job.Options.Findings.ContextGenes = 5000, 0, choice
		if _, err := new(pipeline.Runner).Run(ctx, job); err != nil {
			return err
		}
		rows, err := readRows(filepath.Join(job.Output, "findings.tsv"), '\t')
		if err != nil {
			return err
		}
		found := lists.Map(where(rows, "context_kind", "gene"), func(r row) string { return r["a"] + " " + r["b"] + " " + r["context"] })
		if choice == "neighbours" {
			byNeighbours = found
		}
		kept := lists.Count(lists.Map(byNeighbours, lists.Among(found)))
		s.row("`"+choice+"`", strconv.Itoa(len(found)), strconv.Itoa(kept))
		s.expect(kept > 0 && kept == len(byNeighbours), "the neighbours' findings with %s", choice)
	}
	return nil
}

// rewiringChanges prints what is news as a cohort of 200 lung tumours grows.
func (s *study) rewiringChanges(ctx context.Context) error {
	m, err := s.load(ctx, lungA)
	if err != nil {
		return err
	}
	const first = 200
	s.header("Added samples", "Rewired genes", "Rows only in the new table", "Only in the earlier", "`new`", "`lost`", "`not_tested`")
	for _, added := range []int{2, 10, 51} {
		var summary *pipeline.Summary
		for _, samples := range []int{first, first + added} {
			input, _, err := s.split(m, samples, "growing")
			if err != nil {
				return err
			}
			job := s.cohortJob(lungA, input, fmt.Sprint("growing-", added), false)
			job.Versioned = true
			if summary, err = new(pipeline.Runner).Run(ctx, job); err != nil {
				return err
			}
		}
		rows, err := readRows(filepath.Join(summary.Output, "changes.tsv"), '\t')
		if err != nil {
			return err
		}
		rows = where(rows, "kind", "rewiring")
		s.row(strconv.Itoa(added), strconv.Itoa(summary.Rewired), size(where(rows, "in_earlier", "false")), size(where(rows, "in_this", "false")),
			size(where(rows, "change", "new")), size(where(rows, "change", "lost")), size(where(rows, "change", "not_tested")))
	}
	return nil
}
