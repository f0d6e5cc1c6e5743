package boxes

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
)

func TestBestKeepsTheLeadersOfAllOffers(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		best, offers := Best{notFound(), notFound(), notFound()}, []Found{}
		for range 1 + rng.IntN(8) {
			c := strata.Plain([]int{0, 1, 2}, rng.IntN(3))
			for i := range 1 + rng.IntN(2) {
				c.Strata[i] = []strata.Box{strata.NewBox(2)}
			}
			offers = append(offers, Found{Clique: c, Gain: rng.NormFloat64()})
			best.Offer(offers[len(offers)-1])
		}
		most := func(meets func(Found) bool) float64 {
			gain := math.Inf(-1)
			for _, f := range offers {
				if meets(f) {
					gain = max(gain, f.Gain)
				}
			}
			return gain
		}
		if best.Any.Gain != most(func(Found) bool { return true }) || best.Single.Gain != most(func(f Found) bool { return f.Edges() == 1 }) {
			t.Fatalf("%v is not the best of %v", best, offers)
		}
		// Where a single edge gains more, another hub is of no use.
		other := most(func(f Found) bool { return f.Edges() > 1 && f.Hub != best.Any.Hub })
		if max(best.OtherHub.Gain, best.Single.Gain) != max(other, best.Single.Gain) {
			t.Fatalf("%v is not the best with another hub in %v", best.OtherHub, offers)
		}
	}
}
