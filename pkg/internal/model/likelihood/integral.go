package likelihood

import (
	"context"
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/gauss"
)

const (
	// maxTable limits the points of a separator's table of messages, to 128 MB.
	maxTable = 1 << 24
	// maxIntegratedCells limits the grid of a clique's strata, as each cell is integrated on its own.
	maxIntegratedCells = 1 << 16
	// A rule reaches baseReach standard deviations from the centre, and reachPerFineness
	// more for each unit of fineness, so that a finer rule also checks the tails.
	baseReach, reachPerFineness = 5, 1.5
	// minConditionalSD, as a share of a node's standard deviation, keeps a nearly
	// singular clique from asking for an endless rule.
	minConditionalSD = 1e-3
)

// integral computes Z by passing messages through the core's factors, on one
// fixed quadrature rule for each axis. The rule does not move with Sigma, so the
// result is smooth in Sigma and its derivative is exact.
type integral struct {
	layout *layout
	parts  []*part // parents before children
	reach  float64
}

// part is a factor with its quadrature and messages.
type part struct {
	*factor
	rules    []axis
	pieces   []piece
	below    []*part
	up, down []float64 // tables over the separator's points
	strides  []int     // of this part's axes in its own tables
	toBelow  [][]int   // and in those of each part below
}

// piece is one block of a factor.
type piece struct {
	dropped    strata.Dropped
	boxes      []strata.Box // the block's cells, over the factor's axes, standardised
	covariance []float64    // of the factor's nodes
	factor     []float64    // of its axes
}

// newIntegral lays out the quadrature for covariances near d's. Its spacing is
// each axis's least conditional standard deviation over fineness. It returns
// nil if Z is 1, and a TooWide error if one pass would visit more than budget points.
func newIntegral(d *Distribution, fineness, budget float64) (*integral, error) {
	if d.Core() == nil {
		return nil, nil
	}
	_, core := d.peel()
	in := &integral{layout: d.layout, reach: baseReach + reachPerFineness*fineness}
	parts := map[*factor]*part{}
	for _, f := range d.coreFactors(core) {
		p := &part{factor: f}
		if err := p.cutPieces(d); err != nil {
			return nil, err
		}
		parts[f], in.parts = p, append(in.parts, p)
		if f.parent != nil {
			parts[f.parent].below = append(parts[f.parent].below, p)
		}
	}
	if !in.update(d.sigma) {
		return nil, &Error{Trouble: NoConvergence, Nodes: d.Core()}
	}
	spacing := in.placeRules(d.sigma, fineness)
	for _, p := range in.parts {
		if budget -= p.points(spacing, in.reach); budget < 0 || !p.allocate() {
			return nil, &Error{Trouble: TooWide, Nodes: p.nodes[:p.axes]}
		}
	}
	return in, nil
}

// cutPieces sorts the cells of a stratified clique's grid into pieces.
func (p *part) cutPieces(d *Distribution) error {
	if p.stratified < 0 {
		p.pieces = []piece{{boxes: []strata.Box{strata.NewBox(p.axes)}}}
		return nil
	}
	c := d.Cliques[p.stratified]
	grid := strata.NewGrid(c, maxIntegratedCells)
	if grid == nil {
		return &Error{Trouble: TooWide, Nodes: p.nodes[:p.axes]}
	}
	for cell, label := range grid.Labels {
		box := strata.NewBox(p.axes)
		for i, v := range c.Parents {
			if len(grid.Cuts[i]) > 0 {
				side := grid.Side(i, grid.Position(cell, i), grid.Position(cell, i))
				box[slices.Index(p.nodes, v)] = strata.Interval{Low: d.standard(v, side.Low), High: d.standard(v, side.High)}
			}
		}
		i := slices.IndexFunc(p.pieces, func(other piece) bool { return other.dropped == label })
		if i < 0 {
			i, p.pieces = len(p.pieces), append(p.pieces, piece{dropped: label})
		}
		p.pieces[i].boxes = append(p.pieces[i].boxes, box)
	}
	return nil
}

// update sets every piece's covariance from sigma. It reports false if one is singular.
func (in *integral) update(sigma []float64) bool {
	for _, p := range in.parts {
		for i := range p.pieces {
			pc := &p.pieces[i]
			if pc.covariance = in.layout.covariance(p.factor, pc.dropped, sigma); pc.covariance == nil {
				return false
			}
			pc.factor = gauss.Resize(pc.factor, p.axes*p.axes)
			for row := range p.axes {
				copy(pc.factor[row*p.axes:(row+1)*p.axes], pc.covariance[row*len(p.nodes):])
			}
			if !gauss.Cholesky(pc.factor, p.axes) {
				return false
			}
		}
	}
	return true
}

// placeRules gives each axis its rule, and returns each node's spacing.
func (in *integral) placeRules(sigma []float64, fineness float64) []float64 {
	n := in.layout.Graph.Len()
	spacing, cuts := slices.Repeat([]float64{math.Inf(1)}, n), make([][]float64, n)
	for _, p := range in.parts {
		work := make([]float64, p.axes)
		for _, pc := range p.pieces {
			for i, v := range p.nodes[:p.axes] {
				sd := max(math.Sqrt(gauss.Residual(pc.factor, p.axes, i, work)), minConditionalSD*math.Sqrt(sigma[v]))
				spacing[v] = min(spacing[v], sd/fineness)
				for _, box := range pc.boxes {
					cuts[v] = append(cuts[v], box[i].Low)
				}
			}
		}
	}
	rules := make([]axis, n)
	for _, p := range in.parts {
		for _, v := range p.nodes[:p.axes] {
			if rules[v].points == nil {
				rules[v] = newAxis(cuts[v], in.reach*math.Sqrt(sigma[v]), spacing[v])
			}
			p.rules = append(p.rules, rules[v])
		}
	}
	return spacing
}

// points estimates how many points lie within reach: the ellipsoid's volume over a point's.
func (p *part) points(spacing []float64, reach float64) float64 {
	k, most := float64(p.axes), 0.0
	for _, pc := range p.pieces {
		count := math.Pow(math.SqrtPi*reach, k) / math.Gamma(k/2+1)
		for i, v := range p.nodes[:p.axes] {
			count *= pc.factor[i*p.axes+i] / spacing[v]
		}
		most = max(most, count)
	}
	return most
}

// allocate makes the part's tables. It reports false if they are too large.
func (p *part) allocate() bool {
	stridesOf := func(separator []int) (strides []int, size int) {
		strides, size = make([]int, p.axes), 1
		for _, i := range positions(p.nodes, separator) {
			strides[i], size = size, min(size*len(p.rules[i].points), maxTable+1)
		}
		return strides, size
	}
	var size int
	if p.strides, size = stridesOf(p.separator); size > maxTable {
		return false
	}
	p.up, p.down = make([]float64, size), make([]float64, size)
	for _, child := range p.below {
		strides, _ := stridesOf(child.separator)
		p.toBelow = append(p.toBelow, strides)
	}
	return true
}

func offset(strides, index []int) int {
	sum := 0
	for i, stride := range strides {
		sum += stride * index[i]
	}
	return sum
}

// sweep visits a piece's points. A point's mass includes the messages from below.
func (in *integral) sweep(ctx context.Context, p *part, pc *piece, visit func(t *lattice, mass float64)) {
	t := &lattice{
		axes: p.rules, factor: pc.factor, given: len(p.separator), reach: in.reach,
		from: make([]int, p.axes), to: make([]int, p.axes), index: make([]int, p.axes),
		x: make([]float64, p.axes), z: make([]float64, p.axes),
	}
	t.visit = func(mass float64) {
		for i, child := range p.below {
			mass *= child.up[offset(p.toBelow[i], t.index)]
		}
		if mass > 0 {
			visit(t, mass)
		}
	}
	for _, box := range pc.boxes {
		if ctx.Err() != nil {
			return
		}
		for i, side := range box {
			t.from[i], t.to[i] = p.rules[i].after(side.Low), p.rules[i].after(side.High)
		}
		t.walk(0, 0, 1)
	}
}

// logZ returns log Z at sigma, or +Inf if sigma is singular or ctx has ended.
func (in *integral) logZ(ctx context.Context, sigma []float64) float64 {
	if !in.update(sigma) {
		return math.Inf(1)
	}
	total := 0.0
	for _, p := range slices.Backward(in.parts) {
		clear(p.up)
		for i := range p.pieces {
			in.sweep(ctx, p, &p.pieces[i], func(t *lattice, mass float64) { p.up[offset(p.strides, t.index)] += mass })
		}
		if p.parent == nil {
			total += math.Log(p.up[0])
		}
	}
	if ctx.Err() != nil {
		return math.Inf(1)
	}
	return total
}
