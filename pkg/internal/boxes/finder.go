package boxes

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/sggm-step/sggm-step/pkg/internal/model/gauss"
	"github.com/sggm-step/sggm-step/pkg/internal/model/likelihood"
	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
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

	matrix, overall []float64 // the clique's correlation, and its Cholesky factor
	factor, work    []float64

	// For each sample:
	u, v    []float64 // residuals, or what an edgeScan makes of them
	weights []float64 // what it gains inside a box
	misses  []uint32  // a bit for each side of an edgeScan's box that leaves it out
	free    []uint8   // 1 if the side that is being moved decides whether it is in a box
	held    []uint8   // 1 if it is in a box that stays

	starts, ends []int32 // see bestInterval
}

// NewFinder returns a finder for one goroutine.
func (s *Space) NewFinder() *Finder {
	n := s.data.Samples
	return &Finder{
		space: s, work: make([]float64, MaxClique),
		u: make([]float64, n), v: make([]float64, n), weights: make([]float64, n),
		misses: make([]uint32, n), free: make([]uint8, n), held: make([]uint8, n),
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
	f.matrix = gauss.Gather(f.matrix, c.Nodes(), f.space.correlation)
	blocks := f.splitter.Split(f.space.data, c, layout, f.matrix)
	if !f.blocksAllowed(c, blocks) {
		return notFound()
	}
	found := Found{Clique: c, sigma: make([]float64, k*k)}
	rise := f.fitter.Fit(found.sigma, f.matrix, k, blocks)
	found.Gain = rise - float64(c.Parameters())/2*math.Log(float64(f.space.data.Samples))
	return found
}

// blocksAllowed reports whether every block is large and varied enough. f.matrix is the clique's correlation.
func (f *Finder) blocksAllowed(c strata.Clique, blocks []likelihood.Block) bool {
	k := len(c.Parents) + 1
	if slices.ContainsFunc(blocks, func(b likelihood.Block) bool { return b.Count < float64(f.space.minSamples(k)) }) {
		return false
	}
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
	k := len(nodes)
	f.factor = gauss.Resize(f.factor, k*k)
	for i := range k {
		for j := range i + 1 {
			f.factor[i*k+j] = covariance(i, j)
		}
	}
	if !gauss.Cholesky(f.factor, k) {
		return math.NaN()
	}
	beta := f.work[:k-1]
	sd := math.Sqrt(gauss.Regress(f.factor, k, beta))
	floats.ScaleTo(dst, 1/sd, f.space.data.Std[nodes[k-1]])
	for i, b := range beta {
		floats.AddScaled(dst, -b/sd, f.space.data.Std[nodes[i]])
	}
	return sd
}
