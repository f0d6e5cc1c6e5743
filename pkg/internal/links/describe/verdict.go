package describe

import (
	"math"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
)

// A slope stays if it keeps at least keptSlope of its size, and noise grows if its
// standard deviation rises by the factor grownNoise.
const keptSlope, grownNoise = 0.75, 1.2

// judge takes the two groups with their raw values.
func judge(weak, strong findings.Group, weakValues, strongValues [][]float64) findings.Verdict {
	switch {
	case weak.High < 0 && strong.Low > 0 || strong.High < 0 && weak.Low > 0:
		return findings.Reverses
	case -findings.NearZero <= weak.Low && weak.Low <= 0 && 0 <= weak.High && weak.High <= findings.NearZero:
		return findings.Vanishes
	case weak.R*weak.R < 0.5 && isDrowned(weakValues, strongValues):
		return findings.Drowned
	}
	return findings.Weakens
}

// isDrowned works on the data's own scale, because ranks flatten a slope where the noise is large.
func isDrowned(weakValues, strongValues [][]float64) bool {
	weak, okWeak := regress.Lines(weakValues[0], weakValues[1], weakValues[2:])
	strong, okStrong := regress.Lines(strongValues[0], strongValues[1], strongValues[2:])
	if !okWeak || !okStrong {
		return false
	}
	for i, w := range weak {
		s := strong[i]
		stays := w.Slope/s.Slope >= keptSlope && math.Abs(w.Slope) > statistic.UsualReach*w.Error &&
			math.Abs(w.Slope-s.Slope) < statistic.UsualReach*math.Hypot(w.Error, s.Error)
		if stays && w.Noise >= grownNoise*s.Noise {
			return true
		}
	}
	return false
}
