package main

import (
	"cmp"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format"
	"github.com/sggm-step/sggm-step/pkg/internal/input/table"
	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

const leukemiaFile = "examples/all_leukemia.parquet"

func (b *bench) load(path string) (*expression.Matrix, error) {
	m, _, err := table.Read(b.ctx, storage.New(), path, table.Options{}, nil)
	return m, err
}

// save writes a matrix over the last one of its format, and returns its path.
func (b *bench) save(m *expression.Matrix, fileFormat format.Format) (string, error) {
	return b.create("matrix."+string(fileFormat), func(w io.Writer) error { return format.WriteMatrix(w, fileFormat, m) })
}

func (b *bench) create(name string, write func(io.Writer) error) (string, error) {
	file, err := os.Create(filepath.Join(b.scratch, name))
	if err != nil {
		return "", err
	}
	return file.Name(), cmp.Or(write(file), file.Close())
}

// dataOf returns some genes of a matrix, which it shares.
func dataOf(m *expression.Matrix, from, to int) sggm.Data {
	data := sggm.Data{Names: m.Genes[from:to]}
	for g := from; g < to; g++ {
		data.Columns = append(data.Columns, m.Gene(g))
	}
	return data
}

// factorMatrix draws genes that each follow two hidden factors. Each block of genes has factors of its own.
func factorMatrix(genes, samples, block, genesPerFactor int) *expression.Matrix {
	m, rng := &expression.Matrix{Values: make([]float64, 0, genes*samples)}, rand.New(rand.NewPCG(1, 1))
	for g := range genes {
		m.Genes = append(m.Genes, geneName(g))
	}
	for s := range samples {
		m.Samples = append(m.Samples, fmt.Sprint("sample", s))
	}
	for len(m.Values) < genes*samples {
		m.Values = append(m.Values, slices.Concat(scenario.Gaussian.Factors(block, block/genesPerFactor, samples, rng).Columns...)...)
	}
	m.Values = m.Values[:genes*samples]
	return m
}

func geneName(g int) string { return fmt.Sprintf("ENSG%011d", g) }

// plantedCliques draws unconnected cliques, each with one stratified edge.
func plantedCliques(cliques, size, samples int) sggm.Data {
	rng, parts := rand.New(rand.NewPCG(1, 2)), make([]sggm.Data, cliques)
	for i := range parts {
		parts[i] = []scenario.Scenario{scenario.Positive, scenario.Middle, scenario.Corner, scenario.Union}[i%4].Draw(fmt.Sprint("M", i), samples, size-2, rng)
	}
	return scenario.Join(parts...)
}
