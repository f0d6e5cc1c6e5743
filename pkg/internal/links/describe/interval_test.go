package describe

import (
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/linktest"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
)

func TestAWidenedIntervalCoversWhatWasSelected(t *testing.T) {
	const leastZ = 3
	rng := linktest.Seeded(3)
	for _, truth := range []float64{1, 2, 3, 6} {
		var reported, usualMisses, misses float64
		for reported < 2000 {
			if z := truth + rng.NormFloat64(); z > leastZ {
				reported++
				if z-statistic.UsualReach > truth {
					usualMisses++
				}
				if z-selectedReach(z-leastZ, leastZ) > truth {
					misses++
				}
			}
		}
		if misses/reported > 0.04 || truth == 1 && usualMisses < reported/2 {
			t.Errorf("with the truth at %g, %g of %g widened ends miss it, and %g usual ones", truth, misses, reported, usualMisses)
		}
	}
	linktest.Near(t, "the reach far above the cut-off", selectedReach(20, leastZ), statistic.UsualReach, 1e-6)
}

func TestAWideIntervalDoesNotClaimThatALinkVanishes(t *testing.T) {
	if got := judge(findings.Group{R: 0, Low: -0.3, High: 0.3}, findings.Group{R: 0.9, Low: 0.8, High: 0.95}, make([][]float64, 2), make([][]float64, 2)); got != findings.Weakens {
		t.Errorf("got %s", got)
	}
}
