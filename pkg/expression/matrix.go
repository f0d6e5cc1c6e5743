// Package expression holds a matrix of genes by samples and prepares it for modelling.
//
// [Learn] preprocesses a matrix and returns a [Recipe], which a model stores, and
// [Recipe.Apply] repeats that on new samples. The single steps are exported too.
//
// Everything works in place. A function that takes a number of threads (zero for
// GOMAXPROCS) gives the same bits on any number of them, and leaves the matrix
// half done if its context ends.
package expression

import (
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// Matrix holds expression values, one gene after another. NaN marks a missing value.
type Matrix struct {
	Genes   []string
	Samples []string
	Values  []float64 // gene g in sample s is Values[g*len(Samples)+s]
}

// Gene returns the values of gene g in all samples. The slice shares the matrix's memory.
func (m *Matrix) Gene(g int) []float64 {
	n := len(m.Samples)
	return m.Values[g*n : (g+1)*n : (g+1)*n]
}

// KeepGenes leaves only the given genes, which must be distinct, in the given order.
func (m *Matrix) KeepGenes(genes []int) {
	rowOf, geneAt := make([]int, len(m.Genes)), make([]int, len(m.Genes))
	for g := range rowOf {
		rowOf[g], geneAt[g] = g, g
	}
	names, spare := make([]string, len(genes)), make([]float64, len(m.Samples))
	for to, g := range genes {
		names[to] = m.Genes[g]
		if from := rowOf[g]; from != to {
			copy(spare, m.Gene(to))
			copy(m.Gene(to), m.Gene(from))
			copy(m.Gene(from), spare)
			geneAt[from], rowOf[geneAt[to]] = geneAt[to], from
		}
	}
	m.Genes, m.Values = names, m.Values[:len(genes)*len(m.Samples)]
}

// KeepSamples leaves only the samples for which keep is true.
func (m *Matrix) KeepSamples(keep []bool) {
	if !slices.Contains(keep, false) {
		return
	}
	values := m.Values[:0]
	for g := range m.Genes {
		values = appendKept(values, m.Gene(g), keep)
	}
	m.Samples, m.Values = appendKept(nil, m.Samples, keep), values
}

func appendKept[T any](kept, all []T, keep []bool) []T {
	for i, x := range all {
		if keep[i] {
			kept = append(kept, x)
		}
	}
	return kept
}

// Moments returns the mean and the variance (about it, divided by their number)
// of the values that gene g has. Both are NaN if it has none.
func (m *Matrix) Moments(g int) (mean, variance float64) {
	var sum, squares, n float64
	for _, x := range m.Gene(g) {
		if !math.IsNaN(x) {
			sum += x
			n++
		}
	}
	mean = sum / n
	for _, x := range m.Gene(g) {
		if !math.IsNaN(x) {
			squares += (x - mean) * (x - mean)
		}
	}
	return mean, squares / n
}

// HasValues reports for each sample whether it has a value of any gene.
func (m *Matrix) HasValues() []bool {
	has := make([]bool, len(m.Samples))
	for s := range has {
		for g := 0; g < len(m.Genes) && !has[s]; g++ {
			has[s] = !math.IsNaN(m.Gene(g)[s])
		}
	}
	return has
}

// Clone returns a copy that shares no memory with m.
func (m *Matrix) Clone() *Matrix {
	return &Matrix{slices.Clone(m.Genes), slices.Clone(m.Samples), slices.Clone(m.Values)}
}

// validate reports what a matrix that a caller built may have wrong.
func (m *Matrix) validate() error {
	if len(m.Values) != len(m.Genes)*len(m.Samples) {
		return fault.Inputf("a matrix of %d genes by %d samples has %d values: give one for each gene and sample", len(m.Genes), len(m.Samples), len(m.Values))
	}
	if i := slices.IndexFunc(m.Values, func(x float64) bool { return math.IsInf(x, 0) }); i >= 0 {
		return fault.Inputf("gene %q is infinite in sample %q: give a number, or NaN if it is missing", m.Genes[i/len(m.Samples)], m.Samples[i%len(m.Samples)])
	}
	places := lists.Places(m.Genes)
	for g, name := range m.Genes {
		if places[name] != g {
			return fault.Inputf("two genes are named %q: keep one, or rename them", name)
		}
	}
	return nil
}
