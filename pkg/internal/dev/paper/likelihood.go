package paper

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/gauss"
)

// Matrix is a covariance. Only the entries of a graph's nodes and edges matter.
type Matrix [MaxNodes][MaxNodes]float64

// inverse inverts the part of m on some nodes, by sweeping. It returns the log determinant too, which is NaN unless that part is positive definite.
func (m Matrix) inverse(nodes []int) (Matrix, float64) {
	determinant := 1.0
	for _, p := range nodes {
		pivot := m[p][p]
		if !(pivot > 0) {
			return m, math.NaN()
		}
		determinant, m[p][p] = determinant*pivot, 1
		for _, j := range nodes {
			m[p][j] /= pivot
		}
		for _, i := range nodes {
			if factor := m[i][p]; i != p {
				m[i][p] = 0
				for _, j := range nodes {
					m[i][j] -= factor * m[p][j]
				}
			}
		}
	}
	return m, math.Log(determinant)
}

// proportionalFit returns the covariance that agrees with sigma on each clique
// and has no other dependence, by iterative proportional fitting.
func proportionalFit(sigma *Matrix, d int, cliques [][]int) (fit Matrix) {
	for v := range d {
		fit[v][v] = sigma[v][v]
	}
	for cycle, changed := 0, true; changed && cycle < 100; cycle++ {
		changed = false
		for _, clique := range cliques {
			changed = fit.match(sigma, d, clique) || changed
		}
	}
	return fit
}

// match gives a clique the marginal that it has in sigma, and keeps the others' distribution given the clique.
func (m *Matrix) match(sigma *Matrix, d int, clique []int) (changed bool) {
	var gap, slope, shift Matrix
	for _, a := range clique {
		for _, b := range clique {
			gap[a][b] = sigma[a][b] - m[a][b]
			changed = changed || math.Abs(gap[a][b]) > 1e-11*sigma[a][a]
		}
	}
	if !changed {
		return false
	}
	inverse, _ := m.inverse(clique)
	multiply := func(dst, left, right *Matrix) {
		for v := range d {
			for _, a := range clique {
				for _, b := range clique {
					dst[v][b] += left[v][a] * right[a][b]
				}
			}
		}
	}
	multiply(&slope, m, &inverse)
	multiply(&shift, &slope, &gap)
	for u := range d {
		for v := range d {
			for _, a := range clique {
				m[u][v] += shift[u][a] * slope[v][a]
			}
		}
	}
	return true
}

func (g adjacency) cliqueLists(d int) (lists [][]int) {
	cliques, _ := g.cliques(d)
	for _, clique := range cliques {
		lists = append(lists, members(clique))
	}
	return lists
}

// Likelihood is that of one stratified graph on samples with mean zero.
type Likelihood struct {
	*table
	parts []part
}

// part holds the samples that share an ordinary graph.
type part struct {
	graph   adjacency
	cliques [][]int
	count   float64
	scatter Matrix
}

// NewLikelihood sorts the samples, which are rows, by the graph that holds for each.
func NewLikelihood(g Graph, samples [][]float64) *Likelihood {
	l := &Likelihood{table: newTable(g)}
	for _, x := range samples {
		graph := l.graphOf(l.cellOf(x))
		i := slices.IndexFunc(l.parts, func(p part) bool { return p.graph == graph })
		if i < 0 {
			i, l.parts = len(l.parts), append(l.parts, part{graph: graph, cliques: graph.cliqueLists(g.Nodes)})
		}
		l.parts[i].count++
		for a := range x {
			for b := range x {
				l.parts[i].scatter[a][b] += x[a] * x[b]
			}
		}
	}
	return l
}

// At returns the log-likelihood without its term in Z. It is NaN unless sigma is positive definite.
func (l *Likelihood) At(sigma *Matrix) (sum float64) {
	all := members(1<<l.Nodes - 1)
	for i := range l.parts {
		p := &l.parts[i]
		precision, logDeterminant := proportionalFit(sigma, l.Nodes, p.cliques).inverse(all)
		sum -= p.count * (float64(l.Nodes)*math.Log(2*math.Pi) + logDeterminant) / 2
		for a := range all {
			sum -= gauss.Dot(precision[a][:l.Nodes], p.scatter[a][:]) / 2
		}
	}
	return sum
}

// Z integrates the density over every cell. Its time is exponential in the number of bounded variables.
func (l *Likelihood) Z(sigma *Matrix) (z float64) {
	const points, far = 20, 6.5
	bounded := slices.DeleteFunc(members(1<<l.Nodes-1), func(v int) bool { return len(l.omega[v]) == 2 })
	k := len(bounded)
	if k == 0 {
		return 1
	}
	var at, weight [points]float64
	quad.Legendre{}.FixedLocations(at[:], weight[:], 0, 1)
	l.each(cell{}, 0, func(c cell) {
		fit := proportionalFit(sigma, l.Nodes, l.graphOf(c).cliqueLists(l.Nodes))
		factor, normal := gauss.Gather(nil, bounded, func(a, b int) float64 { return fit[a][b] }), make([]float64, k)
		gauss.Cholesky(factor, k)
		var from func(i int) float64
		from = func(i int) (mass float64) {
			side, mean := l.side(c, bounded[i]), gauss.Dot(normal[:i], factor[i*k:])
			low, high := max(-far, (side.Low-mean)/factor[i*k+i]), min(far, (side.High-mean)/factor[i*k+i])
			if low >= high {
				return 0
			}
			if i == k-1 {
				return distuv.UnitNormal.CDF(high) - distuv.UnitNormal.CDF(low)
			}
			for j, share := range at {
				normal[i] = low + share*(high-low)
				mass += weight[j] * (high - low) * distuv.UnitNormal.Prob(normal[i]) * from(i+1)
			}
			return mass
		}
		z += from(0)
	})
	return z
}

// Maximize returns the largest value of At. It starts from the sample covariance
// and optimizes one element at a time, until a cycle gains less than tolerance.
func (l *Likelihood) Maximize(tolerance float64) float64 {
	var sigma Matrix
	n, elements := 0.0, l.Edges()
	for _, p := range l.parts {
		n += p.count
	}
	for a := range l.Nodes {
		elements = append(elements, [2]int{a, a})
		for b := range l.Nodes {
			for _, p := range l.parts {
				sigma[a][b] += p.scatter[a][b] / n
			}
		}
	}
	value := l.At(&sigma)
	for before := math.Inf(-1); value-before >= tolerance; {
		before = value
		for _, e := range elements {
			value = l.climb(&sigma, e[0], e[1], value, math.Sqrt(tolerance/n))
		}
	}
	return value
}

// climb is the paper's steps 1 to 4 for one element. epsilon is relative to the variables' scale.
func (l *Likelihood) climb(sigma *Matrix, a, b int, value, epsilon float64) float64 {
	scale := math.Sqrt(sigma[a][a] * sigma[b][b])
	least, delta := epsilon*scale/2, 0.05*scale
	moved := func(by float64) (Matrix, float64) {
		next := *sigma
		next[a][b] += by
		next[b][a] = next[a][b]
		return next, l.At(&next)
	}
	for {
		direction := 1.0
		if _, up := moved(least); !(up > value) {
			if _, down := moved(-least); !(down > value) {
				return value
			}
			direction = -1
		}
		next, higher := moved(direction * delta)
		for !(higher > value) {
			delta = max(least, delta/2)
			next, higher = moved(direction * delta)
		}
		*sigma, value = next, higher
	}
}
