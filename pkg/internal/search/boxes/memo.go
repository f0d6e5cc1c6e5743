package boxes

import (
	"math"

	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
	"github.com/sggm-step/sggm-step/pkg/internal/search/random"
)

// A search meets the same clique with other eligible edges, and reaches the same strata from several
// starts. So the finder remembers the outcome of each costly step, which depends only on the strata that it starts from.

// maxRemembered limits those outcomes to a few MB.
const maxRemembered = 1 << 13

// step is a kind of work on some strata.
type step uint64

const (
	scanning step = iota
	polishing
	perturbing
	pairing
	adding
)

// remembered returns what do returns, which takes a step from c. detail is all else that the outcome depends on.
func (f *Finder) remembered(kind step, detail int, c strata.Clique, do func() Found) Found {
	key := random.Mix(uint64(kind)<<56 + uint64(detail)<<32 + uint64(c.Hub))
	for p, v := range c.Parents {
		key = random.Mix(key + uint64(len(c.Strata[p]))<<32 + uint64(v) + 1)
		for _, box := range c.Strata[p] {
			for _, side := range box {
				key = random.Mix(random.Mix(key+math.Float64bits(side.Low)) + math.Float64bits(side.High))
			}
		}
	}
	found, known := f.known[key]
	if !known {
		if found = do(); len(f.known) == maxRemembered {
			clear(f.known)
		}
		f.known[key] = found
	}
	return found
}
