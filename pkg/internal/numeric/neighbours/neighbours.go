// Package neighbours finds the genes that are most correlated with each gene, among many.
package neighbours

import (
	"cmp"
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/blas/blas32"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

const (
	neighbourCount = 48
	// ExactUpTo is the number of genes up to which all correlations are computed. Among more, only
	// those of each gene with the shortlistLength genes whose sketches are closest.
	ExactUpTo       = 2000
	shortlistLength = 96
	sketchBits      = 1024
	// FullWeight stands for a correlation of 1. Whole weights add up to the same sum in any order, which the chain of nearest neighbours needs.
	FullWeight = 1 << 20
)

// Link leads to another gene. Its weight rises with their absolute correlation, and is below FullWeight.
type Link struct{ To, Weight int32 }

// A sketch holds the signs of random projections of a profile. The share of bits
// in which two sketches differ estimates the angle between their profiles, over pi.
type sketch [sketchBits / 64]uint64

// Profiles holds each gene centred and scaled to length 1, with missing values
// at its mean, so that a dot product is a correlation.
type Profiles struct {
	stride   int // whole vector registers, so that every profile is summed alike
	values   []float32
	sketches []sketch
}

// NewProfiles prepares the genes of a matrix.
func NewProfiles(ctx context.Context, m *expression.Matrix, threads int) (*Profiles, error) {
	p := &Profiles{stride: (len(m.Samples) + 15) &^ 15, sketches: make([]sketch, len(m.Genes))}
	p.values = make([]float32, p.stride*len(m.Genes))
	signs := make([]float32, max(sketchBits, 1<<bits.Len(uint(p.stride-1))))
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range signs {
		signs[i] = float32(2*rng.IntN(2) - 1)
	}
	return p, parallel.For(ctx, len(m.Genes), threads, func(_, g int) error {
		mean, variance := m.Moments(g)
		scale, profile := 1/math.Sqrt(variance*float64(len(m.Samples))), p.of(g).Data
		for s, x := range m.Gene(g) {
			if z := (x - mean) * scale; math.Abs(z) <= 1 {
				profile[s] = float32(z)
			}
		}
		if len(m.Genes) > ExactUpTo {
			p.sketches[g] = newSketch(profile, signs)
		}
		return nil
	})
}

func (p *Profiles) of(g int) blas32.Vector {
	return blas32.Vector{N: p.stride, Inc: 1, Data: p.values[g*p.stride : (g+1)*p.stride]}
}

// newSketch projects by random signs and a Walsh-Hadamard transform. A short
// profile is repeated to the length of signs, which is a power of two.
func newSketch(profile, signs []float32) sketch {
	x := make([]float32, len(signs))
	for i := range len(x) / len(profile) * len(profile) {
		x[i] = signs[i] * profile[i%len(profile)]
	}
	for half := 1; half < len(x); half *= 2 {
		for block := 0; block < len(x); block += 2 * half {
			for i := block; i < block+half; i++ {
				x[i], x[i+half] = x[i]+x[i+half], x[i]-x[i+half]
			}
		}
	}
	var s sketch
	for i, projection := range x[:sketchBits] {
		s[i/64] |= uint64(math.Float32bits(projection)>>31) << (i % 64)
	}
	return s
}

// Links links each gene of the pool, both ways, to those most correlated
// with it. Genes are numbered by their place in the pool.
func (p *Profiles) Links(ctx context.Context, pool []int, threads int) ([][]Link, error) {
	sketches := make([]sketch, len(pool))
	for i, g := range pool {
		sketches[i] = p.sketches[g]
	}
	links := make([][]Link, len(pool))
	buffers := make([][]Link, parallel.Workers(len(pool), threads))
	err := parallel.For(ctx, len(pool), threads, func(worker, i int) error {
		candidates := buffers[worker][:0]
		for j := range pool {
			if j != i {
				candidates = append(candidates, Link{To: int32(j)})
			}
		}
		buffers[worker] = candidates
		if len(pool) > ExactUpTo {
			for c, l := range candidates {
				candidates[c].Weight = likeness(&sketches[i], &sketches[l.To])
			}
			candidates = heaviest(candidates, shortlistLength)
		}
		for c, l := range candidates {
			r := blas32.Dot(p.of(pool[i]), p.of(pool[l.To]))
			candidates[c].Weight = 1 + int32(min(1, max(r, -r))*(FullWeight-2))
		}
		links[i] = slices.Clone(heaviest(candidates, neighbourCount))
		return nil
	})
	if err != nil {
		return nil, err
	}
	for i, own := range slices.Clone(links) {
		for _, l := range own {
			if !slices.ContainsFunc(links[l.To][:len(own)], func(back Link) bool { return int(back.To) == i }) {
				links[l.To] = append(links[l.To], Link{int32(i), l.Weight})
			}
		}
	}
	return links, nil
}

// likeness rises with the absolute correlation, from 0 to below FullWeight.
func likeness(a, b *sketch) int32 {
	differing := 0
	for i := 0; i < len(a); i += 4 {
		differing += bits.OnesCount64(a[i]^b[i]) + bits.OnesCount64(a[i+1]^b[i+1]) +
			bits.OnesCount64(a[i+2]^b[i+2]) + bits.OnesCount64(a[i+3]^b[i+3])
	}
	return int32(max(differing-sketchBits/2, sketchBits/2-differing) * (FullWeight / sketchBits))
}

// heaviest returns the k heaviest links in the memory of links. A histogram rules
// out most of the others, so that few have to be sorted.
func heaviest(links []Link, k int) []Link {
	const bins, width = sketchBits, FullWeight / sketchBits
	var counts [bins]int32
	for _, l := range links {
		counts[l.Weight/width]++
	}
	bin := bins
	for above := 0; bin > 0 && above < k; above += int(counts[bin]) {
		bin--
	}
	kept := links[:0]
	for _, l := range links {
		if int(l.Weight) >= bin*width {
			kept = append(kept, l)
		}
	}
	slices.SortFunc(kept, func(a, b Link) int { return cmp.Or(cmp.Compare(b.Weight, a.Weight), cmp.Compare(a.To, b.To)) })
	return kept[:min(k, len(kept))]
}
