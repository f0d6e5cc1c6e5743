package findings

import (
	"context"
	"math"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/simd"
)

const (
	// TwinCorrelation is that from which two context genes are near twins: they share half of their
	// variance, and chance decides much of which is a link's best context.
	TwinCorrelation = 0.7
	// maxTwinGenes is the most context genes that are compared. The others keep their findings, and are only listed apart.
	maxTwinGenes = 1000
)

// TwinGenes returns the context genes that FindTwins needs, those with most links first.
func TwinGenes(s *Selection) (names []string) {
	for _, t := range s.ByContext() {
		if !t.IsColumn && len(names) < maxTwinGenes {
			names = append(names, t.Context)
		}
	}
	return names
}

// FindTwins groups the context genes, given their values. From the most links down, a gene joins
// the leading gene that it is most like, if that is a near twin, or else leads a group of its own.
func FindTwins(ctx context.Context, s *Selection, values map[string][]float64) error {
	s.twinOf = map[string]Twin{}
	var leading []string
	units := map[string][]float64{}
	for _, name := range TwinGenes(s) {
		if values[name] == nil {
			continue
		}
		units[name] = unitScores(values[name])
		var best Twin
		for _, other := range leading {
			if r := simd.Dot(units[name], units[other]); math.Abs(r) > math.Abs(best.R) {
				best = Twin{other, r}
			}
		}
		if math.Abs(best.R) >= TwinCorrelation {
			s.twinOf[name] = best
		} else {
			leading = append(leading, name)
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return nil
}

// unitScores returns normal scores of mean 0 and length 1. A missing value gets 0, which understates a correlation a little.
func unitScores(values []float64) []float64 {
	present, marks := withoutGaps(values)
	unit, varies := regress.On().Residual(newVariable(present).scores)
	if !varies {
		return make([]float64, len(values))
	}
	return spread(unit, marks)
}
