package main

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/pipeline"
)

// changes prints what is news when metabric_a grows by samples of metabric_b, beside what a plain comparison of the two tables would say.
func (s *study) changes(ctx context.Context) error {
	a, err := s.load(ctx, metabricA)
	if err != nil {
		return err
	}
	b, err := s.load(ctx, metabricB)
	if err != nil {
		return err
	}
	if !slices.Equal(a.Genes, b.Genes) {
		return fmt.Errorf("%s and %s have different genes", metabricA, metabricB)
	}
	order := s.stream("added").Perm(len(b.Samples))
	s.header("Subsets", "Added samples", "Only in the new table", "Only in the earlier", "`new`", "`lost`", "`not_tested`", "Hold in the added samples")
	for _, subsets := range []string{"Hallmark", "modules"} {
		grow := func(added int) (*pipeline.Summary, error) {
			m := &expression.Matrix{Genes: a.Genes, Samples: slices.Concat(a.Samples, lists.Pick(b.Samples, order[:added]))}
			for g := range a.Genes {
				m.Values = append(append(m.Values, a.Gene(g)...), lists.Pick(b.Gene(g), order[:added])...)
			}
			input, err := s.store(m, "grown")
			if err != nil {
				return nil, err
			}
			job := s.job(input, "series of "+subsets)
			if job.Versioned, job.Options.Search.NoStrata = true, true; subsets == "modules" {
				job.Options.Subsets.GeneSets = ""
			}
			return new(pipeline.Runner).Run(ctx, job)
		}
		for _, added := range []int{10, 100, 412} {
			// Asking for the first version again makes it the one to compare with.
			if _, err := grow(0); err != nil {
				return err
			}
			version, err := grow(added)
			if err != nil {
				return err
			}
			rows, err := readRows(filepath.Join(version.Output, "changes.tsv"), '\t')
			if err != nil {
				return err
			}
			rows = where(rows, "kind", "finding")
			tested := where(rows, "status_added_samples", "replicated", "same_sign", "opposite_sign")
			s.row(subsets, strconv.Itoa(added), size(where(rows, "in_earlier", "false")), size(where(rows, "in_this", "false")),
				size(where(rows, "change", "new")), size(where(rows, "change", "lost")), size(where(rows, "change", "not_tested")),
				size(where(tested, "status_added_samples", "replicated"))+" of "+size(tested))
		}
	}
	return nil
}
