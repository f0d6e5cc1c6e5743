package search

import (
	"context"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/gauss"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/gaps"
	"github.com/sggm-step/sggm-step/pkg/internal/search/boxes"
	"github.com/sggm-step/sggm-step/pkg/internal/search/moves"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

const (
	// minSamples is the fewest that a search accepts.
	minSamples = 4
	// maxEffort keeps the number of steps far from overflow.
	maxEffort = 1e6
	// triangle is the size of the smallest clique that can have strata.
	triangle = 3
)

// problem is what all stages of one search share. It does not change.
type problem struct {
	options Options // with their defaults
	effort  moves.Effort
	given   sggm.Data
	// names are sorted, and number the nodes, so that the order of the data's variables changes nothing.
	names  []string
	data   *gauss.Table
	scorer *moves.Scorer
	space  *boxes.Space // nil without strata
	// pinned holds the edges that a district shares with others. They stay, and have no strata. It is nil in a whole graph.
	pinned *chordal.Graph
	// emptyScore is that of the graph without edges. The search measures scores from it.
	emptyScore float64
}

func newProblem(ctx context.Context, data sggm.Data, o Options) (*problem, error) {
	if o.MinBlock < 0 || !(o.Effort >= 0 && o.Effort <= maxEffort) {
		return nil, fault.Usagef("the minimum block is %d and the effort is %g: neither may be negative, and the effort is at most a million", o.MinBlock, o.Effort)
	}
	if o.Impute {
		var err error
		if data, err = gaps.Fill(ctx, data, o.Seed, o.Threads); err != nil {
			return nil, err
		}
	}
	sorted, err := data.Select(slices.Sorted(slices.Values(data.Names)))
	if err != nil {
		return nil, err
	}
	d, n := len(sorted.Names), sorted.Samples()
	if d == 0 || n < minSamples {
		return nil, fault.Inputf("the data have %d variables and %d complete samples: a search needs a variable and at least %d samples", d, n, minSamples)
	}
	extra, err := o.Penalty.PerEdge(d)
	if err != nil {
		return nil, err
	}
	o = o.withDefaults(n)
	p := &problem{options: o, effort: moves.Effort(o.Effort), given: data, names: sorted.Names, data: gauss.NewTable(sorted.Columns)}
	// Fitting the empty graph also checks the names and the variances.
	empty, err := p.fit(ctx, p.emptyState())
	if err != nil {
		return nil, err
	}
	p.emptyScore = empty.Score.Total
	if p.scorer, err = moves.NewScorer(ctx, p.data, extra, o.Threads); err != nil {
		return nil, err
	}
	space := boxes.NewSpace(p.data, p.scorer.Correlations.At, o.MinBlock)
	if !o.NoStrata && space.Fits(triangle) && p.scorer.MaxClique >= triangle {
		p.space = space
	}
	return p, nil
}

func (p *problem) isPinned(a, b int) bool { return p.pinned != nil && p.pinned.Has(a, b) }

// report passes on the share of the work that is done. Only Run's goroutine calls it.
func (p *problem) report(done float64) {
	if p.options.Progress != nil {
		p.options.Progress(done)
	}
}
