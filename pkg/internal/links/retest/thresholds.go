package retest

import (
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// This file carries a hypothesis's thresholds over to other samples, by rank.

// regionsIn returns the weak and the strong region of a Trend or a Middle. moved is NaN if the context is constant.
func (h Hypothesis) regionsIn(context statistic.Variable) (regions [2]findings.Region, moved float64) {
	first, movedFirst := context.CutAt(h.shares[0])
	second, movedSecond := context.CutAt(h.shares[1])
	if first == 0 {
		return regions, math.NaN()
	}
	if regions = context.Regions(h.Shape, statistic.Cuts{First: first, Second: second}); h.weakIsSecond {
		slices.Reverse(regions[:])
	}
	return regions, max(movedFirst, movedSecond)
}

// boxesIn returns a stratum in the units of a link's neighbours.
func (h Hypothesis) boxesIn(l statistic.Link) (boxes []sggm.Box, moved float64) {
	for _, inShares := range h.boxes {
		box := sggm.Box{}
		for name, side := range inShares {
			v := l.Given[slices.Index(h.Given, name)]
			bound := func(share float64) float64 {
				if share <= 0 || share >= 1 {
					return math.Inf(int(math.Copysign(1, share-0.5)))
				}
				cut, by := v.CutAt(share)
				if moved = max(moved, by); cut == 0 {
					return math.Inf(-1)
				}
				return v.BoundAt(cut)
			}
			box[name] = sggm.Interval{Low: bound(side.Low), High: bound(side.High)}
		}
		boxes = append(boxes, box)
	}
	return boxes, moved
}

// holds marks the samples of a link that lie in a stratum.
func (h Hypothesis) holds(stratum []sggm.Box, l statistic.Link) []bool {
	return lists.Marks(l.Samples(), func(s int) bool {
		return slices.ContainsFunc(stratum, func(box sggm.Box) bool {
			for name, side := range box {
				if x := l.Given[slices.Index(h.Given, name)].Values[s]; x <= side.Low || x >= side.High {
					return false
				}
			}
			return true
		})
	})
}
