package namematch

import (
	"cmp"
	"math/bits"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// Miss is a sample beside an id that resembles it.
type Miss struct {
	Sample, ID int
	// Likeness runs from 0, for names with nothing in common, to 1.
	Likeness float64
}

// NearestMisses returns up to so many pairs of a sample and an id, the most alike first, with no name twice.
// It looks at all ids but only at some samples, so its time is linear.
func NearestMisses(samples, ids []string, most int) []Miss {
	const mostSamples = 50
	prints := lists.Map(ids, letterPairsOf)
	byLikeness := func(a, b Miss) int {
		return cmp.Or(cmp.Compare(b.Likeness, a.Likeness), cmp.Compare(a.Sample, b.Sample), cmp.Compare(ids[a.ID], ids[b.ID]))
	}
	var all []Miss
	for s := 0; s < len(samples); s += 1 + len(samples)/mostSamples {
		own := letterPairsOf(samples[s])
		var nearest []Miss
		for id := range prints {
			miss := Miss{s, id, own.likeness(&prints[id])}
			if miss.Likeness > 0 && (len(nearest) < most || byLikeness(miss, nearest[most-1]) < 0) {
				at, _ := slices.BinarySearchFunc(nearest, miss, byLikeness)
				nearest = slices.Insert(nearest, at, miss)[:min(len(nearest)+1, most)]
			}
		}
		all = append(all, nearest...)
	}
	slices.SortFunc(all, byLikeness)
	var misses []Miss
	for _, miss := range all {
		if len(misses) < most && !slices.ContainsFunc(misses, func(m Miss) bool { return m.Sample == miss.Sample || m.ID == miss.ID }) {
			misses = append(misses, miss)
		}
	}
	return misses
}

// letterPairs is the set of a name's pairs of adjacent characters, hashed to 512 bits.
type letterPairs [8]uint64

func letterPairsOf(name string) (set letterPairs) {
	previous := '^'
	for _, r := range strings.ToLower(name) + "$" {
		bit := (uint32(previous)<<16 ^ uint32(r)) * 2654435761 >> 23 // Knuth's multiplicative hash
		set[bit/64] |= 1 << (bit % 64)
		previous = r
	}
	return set
}

// likeness is the Jaccard index of two sets.
func (p *letterPairs) likeness(other *letterPairs) float64 {
	both, either := 0, 0
	for i := range p {
		both += bits.OnesCount64(p[i] & other[i])
		either += bits.OnesCount64(p[i] | other[i])
	}
	return float64(both) / float64(either)
}
