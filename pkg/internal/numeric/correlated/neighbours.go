package correlated

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/blas/blas32"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

const (
	// A gene's neighbours are the neighbourCount with the highest exact correlation, among the shortlistLength that the product puts first.
	neighbourCount, shortlistLength = 48, 64
	// FullWeight stands for a correlation of 1. Whole weights add up to the same sum in any order, which the chain of nearest neighbours needs.
	FullWeight = 1 << 20
)

// Neighbour is a link to another gene. Its weight rises with their absolute correlation, and is below FullWeight.
type Neighbour struct{ To, Weight int32 }

// Profiles holds each gene centred and scaled to length 1, with missing values
// at its mean, so that a dot product is a correlation.
type Profiles struct {
	stride int // whole vector registers, so that every profile is summed alike
	values []float32
}

// NewProfiles prepares the genes of a matrix.
func NewProfiles(ctx context.Context, m *expression.Matrix, threads int) (*Profiles, error) {
	p := &Profiles{stride: (len(m.Samples) + 15) &^ 15}
	p.values = make([]float32, p.stride*len(m.Genes))
	return p, parallel.For(ctx, len(m.Genes), threads, func(_, g int) error {
		mean, variance := m.Moments(g)
		scale, profile := 1/math.Sqrt(variance*float64(len(m.Samples))), p.of(g).Data
		for s, x := range m.Gene(g) {
			if z := (x - mean) * scale; math.Abs(z) <= 1 {
				profile[s] = float32(z)
			}
		}
		return nil
	})
}

func (p *Profiles) of(g int) blas32.Vector {
	return blas32.Vector{N: p.stride, Inc: 1, Data: p.values[g*p.stride : (g+1)*p.stride]}
}

// Neighbours links each gene of the pool, both ways, to those most correlated
// with it. Genes are numbered by their place in the pool.
func (p *Profiles) Neighbours(ctx context.Context, pool []int, threads int) ([][]Neighbour, error) {
	links := make([][]Neighbour, len(pool))
	profile := func(i int) []float64 {
		return lists.Map(p.of(pool[i]).Data, func(x float32) float64 { return float64(x) })
	}
	// Below the floor of 0, even a gene that is correlated with none has neighbours.
	err := Partners(ctx, len(pool), p.stride, profile, Options{Most: shortlistLength, Floor: -1, Threads: threads}, func(i int, shortlist []int) {
		all := lists.Map(shortlist, func(j int) Neighbour {
			r := blas32.Dot(p.of(pool[i]), p.of(pool[j]))
			return Neighbour{int32(j), 1 + int32(min(1, max(r, -r))*(FullWeight-2))}
		})
		slices.SortFunc(all, func(a, b Neighbour) int { return cmp.Or(cmp.Compare(b.Weight, a.Weight), cmp.Compare(a.To, b.To)) })
		links[i] = all[:min(len(all), neighbourCount)]
	})
	if err != nil {
		return nil, err
	}
	for i, own := range slices.Clone(links) {
		for _, l := range own {
			if !slices.ContainsFunc(links[l.To][:len(own)], func(back Neighbour) bool { return int(back.To) == i }) {
				links[l.To] = append(links[l.To], Neighbour{int32(i), l.Weight})
			}
		}
	}
	return links, nil
}
