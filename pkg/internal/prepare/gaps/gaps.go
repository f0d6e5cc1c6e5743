// Package gaps handles the missing values of a subset, which are NaN. [Fill] serves the
// search, which needs every value. [Measured] serves the tests, which must see no filled one.
package gaps

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// Count returns the number of missing values.
func Count(data sggm.Data) (n int) {
	for _, column := range data.Columns {
		for _, x := range column {
			if math.IsNaN(x) {
				n++
			}
		}
	}
	return n
}

// BySample returns the number of variables that each sample lacks.
func BySample(data sggm.Data) []int {
	lacks := make([]int, data.Samples())
	for _, column := range data.Columns {
		for s, x := range column {
			if math.IsNaN(x) {
				lacks[s]++
			}
		}
	}
	return lacks
}

// Complete returns the samples that have every variable, and marks them among all.
func Complete(data sggm.Data) (sggm.Data, []bool) {
	keep := lists.Map(BySample(data), func(lacks int) bool { return lacks == 0 })
	return Where(data, keep), keep
}

// Where returns some of the samples. If that is all of them, it shares their memory.
func Where(data sggm.Data, keep []bool) sggm.Data {
	if slices.Contains(keep, false) {
		data.Columns = lists.Map(data.Columns, func(column []float64) []float64 { return lists.Keep(column, keep) })
	}
	return data
}

// Select is sggm.Data.Select that lets missing values pass.
func Select(data sggm.Data, names []string) (sggm.Data, error) {
	if len(data.Names) != len(data.Columns) {
		return data.Select(names)
	}
	isWanted, places := lists.Among(names), map[string]int{}
	stand := sggm.Data{Names: data.Names, Columns: slices.Clone(data.Columns)}
	for v, name := range data.Names {
		if !isWanted(name) {
			continue
		}
		if places[name] = v; slices.ContainsFunc(data.Columns[v], math.IsNaN) {
			stand.Columns[v] = withZeros(data.Columns[v])
		}
	}
	if _, err := stand.Select(names); err != nil {
		return sggm.Data{}, err
	}
	return sggm.Data{Names: names, Columns: lists.Map(names, func(name string) []float64 { return data.Columns[places[name]] })}, nil
}

// Index finds a few variables among many, in time that does not grow with the many.
type Index struct {
	data   sggm.Data
	places map[string][]int
}

// NewIndex returns the index of some data.
func NewIndex(data sggm.Data) Index {
	x := Index{data, make(map[string][]int, len(data.Names))}
	for v, name := range data.Names {
		x.places[name] = append(x.places[name], v)
	}
	return x
}

// Narrow returns the data without the variables that have none of these names. It checks nothing, and leaves that to Select.
func (x Index) Narrow(names []string) sggm.Data {
	if len(x.data.Names) != len(x.data.Columns) {
		return x.data
	}
	var places []int
	for _, name := range lists.Distinct(names) {
		places = append(places, x.places[name]...)
	}
	return sggm.Data{Names: lists.Pick(x.data.Names, places), Columns: lists.Pick(x.data.Columns, places)}
}

func withZeros(column []float64) []float64 {
	return lists.Map(column, func(x float64) float64 {
		if math.IsNaN(x) {
			return 0
		}
		return x
	})
}

// Measured returns the named variables in the samples that have them all, and marks those among all samples.
func Measured(data sggm.Data, names []string) (sggm.Data, []bool, error) {
	data, err := Select(data, names)
	measured, keep := Complete(data)
	return measured, keep, err
}

// Remeasure takes a model that was fitted to filled values, and replaces the
// correlations that describe each stratum by those of the measured ones.
func Remeasure(model *sggm.Model, data sggm.Data) error {
	candidates, err := model.Eligible()
	if err != nil {
		return err
	}
	index := NewIndex(data)
	for _, c := range candidates {
		edge := model.Edges[c.Edge]
		if edge.Contrast == nil {
			continue
		}
		names := append([]string{edge.A, edge.B}, c.Neighbours...)
		clique, measured, err := Measured(index.Narrow(names), names)
		if err != nil {
			return err
		}
		if !slices.Contains(measured, false) {
			continue
		}
		inside, err := edge.Inside(clique)
		if err != nil {
			return err
		}
		edge.Contrast.Inside, edge.Contrast.Overall = correlation(Where(clique, inside)), correlation(clique)
		edge.Contrast.Outside = correlation(Where(clique, lists.Map(inside, func(in bool) bool { return !in })))
	}
	return nil
}

// correlation returns that of the first two variables given the others, or nil if the samples do not define it.
func correlation(clique sggm.Data) *float64 {
	basis := regress.On(clique.Columns[2:]...)
	u, okU := basis.Residual(clique.Columns[0])
	v, okV := basis.Residual(clique.Columns[1])
	if !okU || !okV || clique.Samples() <= len(clique.Columns) {
		return nil
	}
	return new(max(-1, min(1, floats.Dot(u, v))))
}
