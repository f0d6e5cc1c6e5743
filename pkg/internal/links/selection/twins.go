package selection

import (
	"context"
	"math"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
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
func TwinGenes(s *findings.Selection) (names []string) {
	for _, t := range s.ByContext() {
		if t.Kind == findings.Gene && len(names) < maxTwinGenes {
			names = append(names, t.Context)
		}
	}
	return names
}

// FindTwins groups the context genes, given their values. From the most links down, a gene joins
// the leading gene that it is most like, if that is a near twin, or else leads a group of its own.
func FindTwins(ctx context.Context, s *findings.Selection, values map[string][]float64) error {
	s.TwinOf = map[string]findings.Twin{}
	var leading []string
	units := map[string][]float64{}
	for _, name := range TwinGenes(s) {
		if values[name] == nil {
			continue
		}
		units[name] = unitScores(values[name])
		var best findings.Twin
		for _, other := range leading {
			if r := simd.Dot(units[name], units[other]); math.Abs(r) > math.Abs(best.R) {
				best = findings.Twin{Gene: other, R: r}
			}
		}
		if math.Abs(best.R) >= TwinCorrelation {
			s.TwinOf[name] = best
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
	present, marks := statistic.WithoutGaps(values)
	return statistic.UnitVector(statistic.NewVariable(present).Scores, marks)
}
