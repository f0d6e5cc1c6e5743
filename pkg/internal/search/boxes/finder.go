package boxes

import (
	"math"

	"github.com/sggm-step/sggm-step/pkg/internal/model/likelihood"
	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/gauss"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/simd"
)

const (
	// maxCells limits the grid of a clique with several boxes, which every
	// evaluation builds anew. Strata that need a finer one are not allowed.
	maxCells = 4096
	// minVarianceShare is the least share of its overall conditional variance that an
	// end of a stratified edge keeps in every block. Ties would otherwise let a
	// block's correlation, and with it the score, grow without limit.
	minVarianceShare = 1e-3
	// ridge is added to each variance in a block before that check, as the other
	// parents may well be constant there. It is far below minVarianceShare.
	ridge = 1e-10
	// tiny is a change in score that counts as none. It is the tolerance of a clique's fit.
	tiny = 1e-6
)

// Found is a clique's strata in their maximal regular form.
type Found struct {
	strata.Clique
	// Gain is what the strata add to the score of the clique on its own. It is
	// -Inf if they are not allowed.
	Gain float64

	sigma []float64 // the fitted covariance of Nodes()
}

func notFound() Found { return Found{Gain: math.Inf(-1)} }

// Allowed reports whether the strata have a maximal regular form whose blocks are large and varied enough.
func (f Found) Allowed() bool { return f.Gain > math.Inf(-1) }

func better(a, b Found) Found {
	if b.Gain > a.Gain+tiny {
		return b
	}
	return a
}

// Finder is one goroutine's working memory. What it returns depends on its arguments alone.
type Finder struct {
	space    *Space
	splitter likelihood.Splitter
	fitter   likelihood.CliqueFitter
	runs     runs
	known    map[uint64]Found // see remembered

	memo            *gauss.Memo // of the correlations
	matrix, overall []float64   // the clique's correlation, and its Cholesky factor
	factor, work    []float64
	columns         [][]float64
	scan            edgeScan

	// For each sample:
	u, v    []float64 // residuals
	squares []uint64  // what an edgeScan makes of them
	weights []int64   // what it gains inside a box, in units of weightUnit
	// free marks it if the side that is being moved decides whether it is in a box, and held if it is in a box that stays.
	free, held, marks strata.Marks

	weightUnit float64
	places     []int32 // see bestInterval
}

// memoBits gives room for the correlations of the largest clique.
const memoBits = 11

// NewFinder returns a finder for one goroutine.
func (s *Space) NewFinder() *Finder {
	n := s.data.Samples
	return &Finder{
		space: s, known: map[uint64]Found{}, memo: gauss.NewMemo(s.correlation, memoBits), work: make([]float64, MaxClique),
		u: make([]float64, n), v: make([]float64, n), squares: make([]uint64, n), weights: make([]int64, n),
		free: strata.NewMarks(n), held: strata.NewMarks(n), marks: strata.NewMarks(n),
	}
}

// Evaluate makes the strata of c maximal regular, and fits them.
func (f *Finder) Evaluate(c strata.Clique) Found {
	k := len(c.Parents) + 1
	if c.Edges() == 0 {
		return Found{Clique: c}
	}
	c, ok := strata.Regular(c, maxCells)
	if !ok || !f.space.Fits(k) {
		return notFound()
	}
	layout := strata.NewBlocks(c, maxCells)
	if layout == nil {
		return notFound()
	}
	f.matrix = gauss.Gather(f.matrix, c.Nodes(), f.memo.At)
	blocks := f.splitter.Split(f.space.data, c, layout, f.matrix, f.space.minSamples(k))
	if blocks == nil || !f.areVaried(c, blocks) {
		return notFound()
	}
	found := Found{Clique: c, sigma: make([]float64, k*k)}
	rise := f.fitter.Fit(found.sigma, f.matrix, k, blocks)
	found.Gain = rise - float64(c.Parameters())/2*math.Log(float64(f.space.data.Samples))
	return found
}

// areVaried reports whether every block is varied enough. f.matrix is the clique's correlation.
func (f *Finder) areVaried(c strata.Clique, blocks []likelihood.Block) bool {
	k := len(c.Parents) + 1
	f.overall = append(f.overall[:0], f.matrix...)
	if !gauss.Cholesky(f.overall, k) {
		return false
	}
	for _, block := range blocks {
		f.factor = append(f.factor[:0], block.Scatter...)
		for i := range k {
			f.factor[i*k+i] += ridge * block.Count
		}
		if !gauss.Cholesky(f.factor, k) {
			return false
		}
		for i := range k {
			if (i == k-1 || len(c.Strata[i]) > 0) &&
				gauss.Residual(f.factor, k, i, f.work) < minVarianceShare*block.Count*gauss.Residual(f.overall, k, i, f.work) {
				return false
			}
		}
	}
	return true
}

// residual fills dst with the standardised residual of the last of nodes given
// the others, under a covariance, and returns its standard deviation. It returns
// NaN if the covariance is singular.
func (f *Finder) residual(dst []float64, nodes []int, covariance func(i, j int) float64) float64 {
	weights := f.work[:len(nodes)]
	sd := f.residualWeights(weights, covariance)
	f.combine([][]float64{dst}, nodes, weights)
	return sd
}

// residualWeights fills dst with the weights of that residual on so many variables.
func (f *Finder) residualWeights(dst []float64, covariance func(i, j int) float64) float64 {
	k := len(dst)
	f.factor = gauss.Resize(f.factor, k*k)
	for i := range k {
		for j := range i + 1 {
			f.factor[i*k+j] = covariance(i, j)
		}
	}
	if !gauss.Cholesky(f.factor, k) {
		return math.NaN()
	}
	sd := math.Sqrt(gauss.Regress(f.factor, k, dst[:k-1]))
	dst[k-1] = -1
	for i := range dst {
		dst[i] /= -sd
	}
	return sd
}

// combine sets each of dsts to a weighted sum of some nodes.
func (f *Finder) combine(dsts [][]float64, nodes []int, weights []float64) {
	f.columns = f.columns[:0]
	for _, v := range nodes {
		f.columns = append(f.columns, f.space.data.Std[v])
	}
	for _, dst := range dsts {
		clear(dst)
	}
	simd.AddScaled(dsts, f.columns, weights)
}
