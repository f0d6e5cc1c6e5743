package report

import (
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
)

// measuredView holds a finding's two genes on the measured scale, in both groups.
type measuredView struct {
	// Ranges has the least and the greatest value of each gene.
	Ranges [2][2]float64 `json:"ranges"`
	// Weak and Strong have two bytes a sample, which run from 0 to 255 over those ranges.
	Weak   []byte `json:"weak"`
	Strong []byte `json:"strong"`
}

// newMeasuredView returns nil for an analysis from a method that kept no such values.
func newMeasuredView(weak, strong *findings.Points) *measuredView {
	if weak.Len() == 0 || strong.Len() == 0 {
		return nil
	}
	view := &measuredView{}
	for v, values := range [][]float64{slices.Concat(weak.U, strong.U), slices.Concat(weak.V, strong.V)} {
		view.Ranges[v] = [2]float64{rounded(slices.Min(values), 'g', 8), rounded(slices.Max(values), 'g', 8)}
	}
	encode := func(p *findings.Points) (points []byte) {
		for s := range p.U {
			for v, x := range []float64{p.U[s], p.V[s]} {
				low, high := view.Ranges[v][0]/2, view.Ranges[v][1]/2
				points = append(points, byte(math.Round(255*max(0, min(1, (x/2-low)/max(high-low, math.SmallestNonzeroFloat64))))))
			}
		}
		return points
	}
	view.Weak, view.Strong = encode(weak), encode(strong)
	return view
}
