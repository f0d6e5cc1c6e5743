package main

import (
	"math"

	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/gauss"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// greedyForward adds, one at a time, the edge that gains most and leaves the graph decomposable.
func greedyForward(data sggm.Data, penalty sggm.Penalty) (*sggm.Model, error) {
	d, n := len(data.Names), float64(data.Samples())
	extra, err := penalty.PerEdge(d)
	if err != nil {
		return nil, err
	}
	table, graph := gauss.NewTable(data.Columns), chordal.New(d)
	gains := make([]float64, d*d)
	// An edge's gain changes only with its ends' common neighbours, and only then can a forbidden edge become legal.
	update := func(a, b int) {
		nodes := append(graph.Common(nil, a, b), a, b)
		k := len(nodes)
		l := make([]float64, k*k)
		for i, u := range nodes {
			for j, v := range nodes[:i+1] {
				l[i*k+j] = table.Correlation(u, v)
			}
		}
		gain := 0.0
		if !graph.Has(a, b) && gauss.Cholesky(l, k) {
			gain = n*math.Log(math.Hypot(1, l[k*k-2]/l[k*k-1])) - math.Log(n)/2 - extra
		}
		gains[max(a, b)*d+min(a, b)] = gain
	}
	for a := range d {
		for b := range a {
			update(a, b)
		}
	}
	model := &sggm.Model{}
	for _, name := range data.Names {
		model.Variables = append(model.Variables, sggm.Variable{Name: name})
	}
	for {
		best := 0
		for i, gain := range gains {
			if gain > gains[best] {
				best = i
			}
		}
		if best == 0 {
			return model, nil
		}
		a, b := best/d, best%d
		if gains[best] = 0; len(graph.Detour(nil, a, b, graph.Common(nil, a, b))) > 0 {
			continue
		}
		graph.Flip(a, b)
		model.Edges = append(model.Edges, sggm.Edge{A: data.Names[a], B: data.Names[b]})
		for _, ends := range [][2]int{{a, b}, {b, a}} {
			for _, v := range graph.Neighbours(ends[1]) {
				if v != ends[0] {
					update(ends[0], v)
				}
			}
		}
	}
}
