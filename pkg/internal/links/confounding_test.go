package links

import (
	"math"
	"slices"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/linktest"
	"github.com/sggm-step/sggm-step/pkg/internal/links/screen"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/ranks"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// withNearCopy has a link that differs by the column cause, and a copy of that in which so many of 400 samples cross over.
func withNearCopy(seed, crossing int) statistic.Data {
	rng, cause := linktest.Seeded(seed), linktest.Labelled("cause", 400, "x", "y")
	near := expression.Covariate{Name: "copy", Labels: slices.Clone(cause.Labels)}
	for s := range crossing {
		near.Labels[s] = cause.Labels[s+1]
	}
	return statistic.Data{Contexts: []expression.Covariate{cause, near}, Genes: linktest.Draw(400, func(s int) []float64 {
		u, v := linktest.Correlated(0.55*float64(s%2), rng)
		return []float64{u, v}
	})}
}

func TestAColumnThatExplainsIsToldFromOneThatIsConfounded(t *testing.T) {
	const draws = 40
	for _, crossing := range []int{0, 2, 10, 40} {
		explained, named := map[string]int{}, map[string]int{}
		for seed := range draws {
			for _, f := range described(t, withNearCopy(seed, crossing), screen.Options{}) {
				explained[f.Context] += len(f.ExplainedBy)
				named[f.Context] += len(f.ExplainedBy) + len(f.ConfoundedWith)
			}
		}
		wantsAll, isTold := crossing <= 2, explained["copy"] >= draws*2/3
		if explained["cause"] > 1 || named["copy"] < draws*9/10 || wantsAll && named["cause"]+named["copy"] < 2*draws || wantsAll && explained["copy"] > 0 || crossing == 40 && !isTold {
			t.Errorf("%d cross over: of %d findings by each column, %v are explained by the other, and %v name it", crossing, draws, explained, named)
		}
	}
}

func TestEqualRanksInASmallLevelAreNoFinding(t *testing.T) {
	perfect := 0
	for seed := range 60 {
		rng, plates := linktest.Seeded(seed), linktest.Labelled("plate", 60, "1", "2", "3", "4", "5")
		data := statistic.Data{Contexts: []expression.Covariate{plates}, Genes: linktest.Draw(60, func(int) []float64 {
			u, v := linktest.Correlated(0.99, rng)
			return []float64{math.Exp(2 * u), math.Exp(2 * v)}
		})}
		for plate := range 5 {
			order := func(gene int) []int {
				return ranks.Ascending(lists.Keep(data.Genes.Columns[gene], lists.Marks(60, func(s int) bool { return s%5 == plate })))
			}
			if slices.Equal(order(0), order(1)) {
				perfect++
			}
		}
		if p := screened(t, data, screen.Options{}).Columns[0].Tests[0].P; p < 1e-4 {
			t.Errorf("draw %d has p = %g", seed, p)
		}
	}
	if perfect < 5 {
		t.Errorf("only %d levels have equal ranks", perfect)
	}
}
