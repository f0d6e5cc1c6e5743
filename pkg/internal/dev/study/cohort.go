package main

import (
	"cmp"
	"context"
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format"
	"github.com/sggm-step/sggm-step/pkg/internal/input/table"
	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/pipeline"
)

// This file runs the program on real cohorts, which are not in the repository.

const (
	metabricA, metabricB, metabricSheet = "metabric_a.csv.gz", "metabric_b.csv.gz", "metabric_samples.csv"
	lungA, lungB                        = "lung_a.csv.gz", "lung_b.csv.gz"
	tcgaBreast, tcgaSheet, hallmark     = "tcga_breast.csv.gz", "tcga_breast_samples.csv", "hallmark.gmt"
)

func (s *study) file(name string) string { return filepath.Join(s.data, name) }

func (s *study) load(ctx context.Context, name string) (*expression.Matrix, error) {
	m, _, err := table.Read(ctx, storage.New(), s.file(name), table.Options{}, nil)
	return m, err
}

// job analyses a cohort's Hallmark sets. The cohorts are normalized already. Programmes have tables of their own, so it has none.
func (s *study) job(input, name string) pipeline.Job {
	job := pipeline.NewJob(input, filepath.Join(s.scratch, name))
	job.Options.Subsets.GeneSets, job.Options.Preprocess.Normalize, job.Options.Search.Seed = s.file(hallmark), expression.MethodNone, s.seed
	job.Options.Findings.Programmes = new(0)
	return job
}

// runMetabric returns the results of metabric_a with its sample sheet. A second call reuses them.
func (s *study) runMetabric(ctx context.Context) (string, error) {
	job := s.job(s.file(metabricA), "metabric")
	job.Options.Findings.Contexts, job.Options.Preprocess.Categorical = s.file(metabricSheet), []string{"centre"}
	_, err := new(pipeline.Runner).Run(ctx, job)
	return job.Output, err
}

// split stores so many random samples of a matrix, and returns the file and the other samples.
func (s *study) split(m *expression.Matrix, samples int, name string) (string, *expression.Matrix, error) {
	order := s.stream("split", name).Perm(len(m.Samples))
	part := func(first bool) *expression.Matrix {
		part := &expression.Matrix{Genes: m.Genes, Samples: slices.Clone(m.Samples), Values: slices.Clone(m.Values)}
		part.KeepSamples(lists.Map(order, func(place int) bool { return place < samples == first }))
		return part
	}
	file, err := s.store(part(true), name)
	return file, part(false), err
}

// store writes a matrix to a scratch file.
func (s *study) store(m *expression.Matrix, name string) (string, error) {
	file, err := os.Create(filepath.Join(s.scratch, name+".parquet"))
	if err != nil {
		return "", err
	}
	return file.Name(), cmp.Or(format.WriteMatrix(file, format.Parquet, m), file.Close())
}

type row map[string]string

func readRows(path string, delimiter rune) (rows []row, err error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	reader := csv.NewReader(file)
	reader.Comma = delimiter
	records, err := reader.ReadAll()
	for _, record := range records[min(1, len(records)):] {
		r := row{}
		for i, name := range records[0] {
			r[name] = record[i]
		}
		rows = append(rows, r)
	}
	return rows, err
}
