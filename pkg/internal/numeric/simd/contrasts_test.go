package simd

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func momentsOf(u, v []float64) (m Moments) {
	for s := range u {
		for j, term := range (Moments{1, u[s], v[s], u[s] * u[s], v[s] * v[s], u[s] * v[s]}) {
			m[j] += term
		}
	}
	return m
}

func TestDiffering(t *testing.T) {
	const n, inBase, step, lost = 130, 10, 5, 4
	rng := rand.New(rand.NewPCG(1, 9))
	for round := range 10 * Parts {
		points, from, floor := normals(rng, 2, n), round%Parts, 200*rng.Float64()
		u, v := points[0], points[1]
		base, total := momentsOf(u[:inBase], v), momentsOf(u, v)
		var parts PartMoments
		var want uint64
		for i := range Parts {
			end := inBase + step*(i+1)
			for j, sum := range momentsOf(u[inBase:end], v[inBase:]) {
				parts[j][i] = sum
			}
			r, s := stat.Correlation(u[:end], v[:end], nil), stat.Correlation(u[end:], v[end:], nil)
			want |= bit(i >= from && float64((end-lost)*(n-end-lost))*(r-s)*(r-s) > floor*(1-r*r)*(1-s*s)) << i
		}
		agree(t, want, 0, func() uint64 { return Differing(&parts, &base, &total, from, lost, floor) })
	}
}
