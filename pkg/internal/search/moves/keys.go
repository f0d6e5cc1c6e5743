package moves

import (
	"math/rand/v2"

	"github.com/sggm-step/sggm-step/pkg/internal/search/random"
)

// Keys holds a random 64-bit key for each node, from which the caches of a search
// make their keys (Zobrist hashing). Things with equal keys are taken to be equal.
type Keys []uint64

// newKeys has a fixed seed: keys only tell things apart, so any will do.
func newKeys(nodes int) Keys {
	source, keys := rand.NewPCG(1, 2), make(Keys, nodes)
	for v := range keys {
		keys[v] = source.Uint64()
	}
	return keys
}

// Set returns the key of a set of nodes, in whatever order they are.
func (k Keys) Set(nodes []int) uint64 {
	var key uint64
	for _, v := range nodes {
		key += k[v]
	}
	return key
}

// Edge returns the key of an edge, which is unrelated to that of any set of nodes.
func (k Keys) Edge(a, b int) uint64 { return random.Mix(k[a] + k[b]) }
