// Package expression holds a matrix of genes by samples and prepares it for modelling.
//
// Everything works in place. A function that takes a number of threads (zero for
// GOMAXPROCS) gives the same bits on any number of them, and leaves the matrix
// half done if its context ends.
package expression

import (
	"math"
	"slices"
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
