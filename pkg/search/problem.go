package search

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/boxes"
	"github.com/sggm-step/sggm-step/pkg/internal/dice"
	"github.com/sggm-step/sggm-step/pkg/internal/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/model/gauss"
	"github.com/sggm-step/sggm-step/pkg/internal/model/likelihood"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// problem is what all chains of one search share. It does not change.
type problem struct {
	Options
	*correlations
	given sggm.Data
	// names are sorted, and number the nodes, so that the order of the data's variables changes nothing.
	names []string
	data  *gauss.Table
	space *boxes.Space // nil without strata

	edgeCost  float64
	maxClique int
	empty     float64  // the score of the graph without edges; other scores are measured from it
	keys      []uint64 // a random key for each node; a set's key is their sum
}

// withDefaults replaces the zeros that stand for a default.
func (o Options) withDefaults(samples int) Options {
	if o.MinBlock == 0 {
		o.MinBlock = max(10, (samples+19)/20)
	}
	if o.Effort == 0 {
		o.Effort = 1
	}
	if o.Threads <= 0 {
		o.Threads = runtime.GOMAXPROCS(0)
	}
	return o
}

func newProblem(ctx context.Context, data sggm.Data, o Options) (*problem, error) {
	if o.MinBlock < 0 || !(o.Effort >= 0 && o.Effort <= 1e6) {
		return nil, fault.Usagef("the minimum block is %d and the effort is %g: neither may be negative, and the effort is at most a million", o.MinBlock, o.Effort)
	}
	sorted, err := data.Select(slices.Sorted(slices.Values(data.Names)))
	if err != nil {
		return nil, err
	}
	d, n := len(sorted.Names), sorted.Samples()
	if d == 0 || n < fewestSamples {
		return nil, fault.Inputf("the data have %d variables and %d complete samples: a search needs a variable and at least %d samples", d, n, fewestSamples)
	}
	extra, err := o.Penalty.PerEdge(d)
	if err != nil {
		return nil, err
	}
	p := &problem{
		Options: o.withDefaults(n), given: data, names: sorted.Names, data: gauss.NewTable(sorted.Columns),
		edgeCost: math.Log(float64(n))/2 + extra, maxClique: min(max(2, n/samplesPerNode), likelihood.MaxClique),
	}
	// Fitting the empty graph also checks the names and the variances.
	empty, err := p.fit(ctx, p.emptyState())
	if err != nil {
		return nil, err
	}
	p.empty = empty.Score.Total
	keys := rand.NewPCG(1, 2)
	for range d {
		p.keys = append(p.keys, keys.Uint64())
	}
	if p.correlations, err = newCorrelations(ctx, p.data, p.Threads); err != nil {
		return nil, err
	}
	if space := boxes.NewSpace(p.data, p.at, p.MinBlock); !p.NoStrata && space.Fits(3) && p.maxClique >= 3 {
		p.space = space
	}
	return p, nil
}

const (
	fewestSamples = 4
	// samplesPerNode caps a clique's size. The likelihood of a clique grows
	// without limit as its size nears the number of samples.
	samplesPerNode = 4
)

// notes words what a user should know about the limits of this search.
func (p *problem) notes(collinear [][]int) []string {
	var notes []string
	if !p.NoStrata && p.space == nil {
		notes = append(notes, fmt.Sprintf("%d samples cannot support strata, which need at least %d samples on either side of a bound: the graph is plain.",
			p.data.Samples, max(p.MinBlock, 3*samplesPerNode/2)))
	}
	slices.SortFunc(collinear, slices.Compare)
	collinear = slices.CompactFunc(collinear, slices.Equal)
	const most = 20
	for _, nodes := range collinear[:min(len(collinear), most)] {
		notes = append(notes, fmt.Sprintf("%q are collinear (one is a linear function of the others), so they never form a clique.", p.namesOf(nodes)))
	}
	if len(collinear) > most {
		notes = append(notes, fmt.Sprintf("%d more sets of variables are collinear.", len(collinear)-most))
	}
	return notes
}

func (p *problem) namesOf(nodes []int) []string {
	names := make([]string, len(nodes))
	for i, v := range nodes {
		names[i] = p.names[v]
	}
	return names
}

func (p *problem) setKey(nodes []int) uint64 {
	var key uint64
	for _, v := range nodes {
		key += p.keys[v]
	}
	return key
}

// edgeKey is unrelated to the key of any set of nodes.
func (p *problem) edgeKey(a, b int) uint64 { return dice.Mix(p.keys[a] + p.keys[b]) }

// among returns the problem of a plain graph on a few nodes, numbered by their position.
func (p *problem) among(nodes []int) *problem {
	part := *p
	part.correlations, part.names, part.keys, part.space = p.correlations.among(nodes), p.namesOf(nodes), p.keys[:len(nodes)], nil
	return &part
}

// scaled returns a budget at the search's effort.
func (p *problem) scaled(budget int) int { return int(math.Ceil(p.Effort * float64(budget))) }

// stream returns the random source of one part of the search.
func (p *problem) stream(stage stage, part ...int) *dice.Dice {
	return dice.New(p.Seed, append(part, int(stage))...)
}

// stage tells apart the random streams of the search.
type stage int

const (
	plainStage stage = iota
	patchStage
	strataStage
	walkStage
)

// nodes lists all nodes.
func (p *problem) nodes() []int {
	all := make([]int, len(p.names))
	for v := range all {
		all[v] = v
	}
	return all
}
