package likelihood

import (
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/gauss"
)

// factor is a piece of the core's junction tree: one stratified clique, or plain
// cliques that hang together. Within a block it is Gaussian, so only its axes
// need quadrature: the nodes that it bounds, or shares with another factor.
type factor struct {
	cliques    []chordal.Clique
	stratified int // index into Structure.Cliques, or -1
	parent     *factor
	children   []*factor

	nodes     []int // the axes first, and among them the separator first
	axes      int
	separator []int
}

// coreFactors splits the core into factors, parents before children.
func (l *layout) coreFactors(core []bool) []*factor {
	tree, _ := l.Graph.Cliques(core)
	byHub := l.cliquesByHub()
	factors := make([]*factor, len(tree))
	for i, c := range tree {
		f := &factor{cliques: []chordal.Clique{c}, stratified: l.stratifiedIn(c.Nodes, byHub), separator: c.Nodes[:c.Separator]}
		if c.Parent >= 0 {
			f.parent = factors[c.Parent]
			f.parent.children = append(f.parent.children, f)
		}
		factors[i] = f
	}
	for merged := true; merged; {
		before := len(factors)
		factors = slices.DeleteFunc(factors, (*factor).joinParent)
		merged = len(factors) < before
	}
	for _, f := range factors {
		f.nodes = sharedNodes(f.separator, f.children)
		if f.stratified >= 0 {
			f.nodes = appendNew(f.nodes, boundedParents(l.Cliques[f.stratified]))
		}
		f.axes = len(f.nodes)
		for _, c := range f.cliques {
			f.nodes = appendNew(f.nodes, c.Nodes)
		}
	}
	return factors
}

// joinParent merges a plain factor into a plain parent, unless that takes more
// axes than either has. A long plain path so shrinks to its two ends.
func (f *factor) joinParent() bool {
	p := f.parent
	if p == nil || f.stratified >= 0 || p.stratified >= 0 {
		return false
	}
	children := append(slices.DeleteFunc(slices.Clone(p.children), func(c *factor) bool { return c == f }), f.children...)
	widest := max(len(sharedNodes(p.separator, p.children)), len(sharedNodes(f.separator, f.children)))
	if len(sharedNodes(p.separator, children)) > widest {
		return false
	}
	p.cliques, p.children = append(p.cliques, f.cliques...), children
	for _, child := range f.children {
		child.parent = p
	}
	return true
}

func sharedNodes(separator []int, children []*factor) []int {
	nodes := slices.Clone(separator)
	for _, child := range children {
		nodes = appendNew(nodes, child.separator)
	}
	return nodes
}

func boundedParents(c strata.Clique) []int {
	var nodes []int
	for _, stratum := range c.Strata {
		for _, box := range stratum {
			for i, side := range box {
				if side != strata.Everything() {
					nodes = appendNew(nodes, c.Parents[i:i+1])
				}
			}
		}
	}
	return nodes
}

func appendNew(set, nodes []int) []int {
	for _, v := range nodes {
		if !slices.Contains(set, v) {
			set = append(set, v)
		}
	}
	return set
}

// positions returns where each of nodes lies in all.
func positions(all, nodes []int) []int {
	at := make([]int, len(nodes))
	for i, v := range nodes {
		at[i] = slices.Index(all, v)
	}
	return at
}

// covariance returns the full covariance of a factor's nodes in the block that
// drops the given parents, or nil if sigma is singular.
func (l *layout) covariance(f *factor, dropped strata.Dropped, sigma []float64) []float64 {
	var order [][]int // each node, last, after those on which it is regressed
	if f.stratified < 0 {
		top := chordal.Clique{Nodes: f.separator}
		order = slices.Collect(families(append([]chordal.Clique{top}, f.cliques...)))
	} else {
		c := l.Cliques[f.stratified]
		order = append(slices.Collect(families([]chordal.Clique{{Nodes: c.Parents}})), keptNodes(c, dropped))
	}
	k := len(f.nodes)
	full := make([]float64, k*k)
	var done []int
	for _, nodes := range order {
		r, ok := l.regress(nodes, sigma)
		if !ok {
			return nil
		}
		given, v := positions(f.nodes, r.given), slices.Index(f.nodes, r.node)
		for _, u := range done {
			for i, g := range given {
				full[v*k+u] += r.beta[i] * full[g*k+u]
			}
			full[u*k+v] = full[v*k+u]
		}
		full[v*k+v], done = sigma[r.node], append(done, v)
	}
	return full
}

// keptNodes returns the parents of c that are not dropped, then its hub.
func keptNodes(c strata.Clique, dropped strata.Dropped) []int {
	nodes := c.Nodes()
	kept := Block{Dropped: dropped}.Kept(nil, len(nodes))
	for i, position := range kept {
		kept[i] = nodes[position]
	}
	return kept
}

// regression is a node's distribution given some of its neighbours.
type regression struct {
	node     int
	given    []int
	beta     []float64
	variance float64
}

// regress returns the regression under sigma of the last of nodes, which are complete.
func (l *layout) regress(nodes []int, sigma []float64) (regression, bool) {
	k := len(nodes)
	factor := gauss.Gather(nil, nodes, func(a, b int) float64 { return sigma[l.slot(a, b)] })
	r := regression{node: nodes[k-1], given: nodes[:k-1], beta: make([]float64, k-1)}
	if !gauss.Cholesky(factor, k) {
		return r, false
	}
	r.variance = gauss.Regress(factor, k, r.beta)
	return r, true
}

// mean returns the node's expectation, where x holds every node's standardised value.
func (r regression) mean(x []float64) float64 {
	sum := 0.0
	for i, v := range r.given {
		sum += r.beta[i] * x[v]
	}
	return sum
}
