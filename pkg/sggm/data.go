package sggm

import (
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

// Data holds complete observations: Columns[v][s] is variable v in sample s.
type Data struct {
	Names   []string
	Columns [][]float64
}

// Samples returns the number of samples.
func (d Data) Samples() int {
	if len(d.Columns) == 0 {
		return 0
	}
	return len(d.Columns[0])
}

// Select returns the named variables, in that order, sharing d's memory. It
// checks that each is there once and has a finite value in every sample.
func (d Data) Select(names []string) (Data, error) {
	if len(d.Names) != len(d.Columns) {
		return Data{}, fault.Inputf("the data have %d names for %d columns: give each column a name", len(d.Names), len(d.Columns))
	}
	const repeated = -1
	index := make(map[string]int, len(d.Names))
	for v, name := range d.Names {
		if _, twice := index[name]; twice {
			v = repeated
		}
		index[name] = v
	}
	selected := Data{Names: names, Columns: make([][]float64, len(names))}
	for i, name := range names {
		v, known := index[name]
		if !known || v == repeated {
			return Data{}, fault.Inputf("the data must hold the variable %q exactly once: check its spelling and the data's orientation", name)
		}
		column := d.Columns[v]
		if len(column) != d.Samples() {
			return Data{}, fault.Inputf("variable %q has %d samples and the first has %d: give every variable the same samples", name, len(column), d.Samples())
		}
		if s := slices.IndexFunc(column, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }); s >= 0 {
			return Data{}, fault.Inputf("variable %q is %g in sample %d: leave out incomplete samples", name, column[s], s+1)
		}
		selected.Columns[i] = column
	}
	return selected, nil
}
