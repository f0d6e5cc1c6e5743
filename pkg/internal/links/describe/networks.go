package describe

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// Networks measures the edges of a plain graph in the groups of each column, as a finding on them would be measured.
func Networks(ctx context.Context, data statistic.Data, edges []findings.Test, threads int) (all []findings.Networks, err error) {
	for _, column := range data.Contexts {
		shape, levels := findings.Trend, []string{"low", "high"}
		if column.Numbers == nil {
			shape = findings.Levels
			levels, _ = statistic.CommonLevels(column, nil)
		}
		groups := lists.Map(levels, func(level string) findings.Network {
			return findings.Network{Level: level, R: make([]byte, len(edges))}
		})
		links, places := make([]*findings.Finding, len(edges)), map[*findings.Finding]int{}
		for i, t := range edges {
			t.Context, t.Shape = column.Name, shape
			links[i] = &findings.Finding{Test: t, Kind: findings.Column}
			places[links[i]] = i
		}
		var mu sync.Mutex
		err := each(ctx, data, links, threads, func(d describer, f *findings.Finding) {
			for level, r := range d.inGroups(f) {
				measured, g := statistic.NewGroup(findings.Region{}, r, false), &groups[slices.Index(levels, level)]
				mu.Lock()
				g.R[places[f]], g.Samples = byte(128+math.Round(100*measured.R)), max(g.Samples, measured.Samples)
				mu.Unlock()
			}
		})
		if err != nil {
			return nil, err
		}
		if groups = slices.DeleteFunc(groups, func(g findings.Network) bool { return g.Samples == 0 }); len(groups) > 1 {
			all = append(all, findings.Networks{Column: column.Name, Groups: groups})
		}
	}
	return all, nil
}

// inGroups returns a link's residuals in each group of its column that can measure it.
func (d describer) inGroups(f *findings.Finding) map[string]statistic.Residuals {
	groups := map[string]statistic.Residuals{}
	if f.Shape == findings.Levels {
		for _, l := range d.grouping.Measure(f.Test, d.grouping.HasZeros(f.Test)) {
			groups[l.Name] = l.Residuals
		}
	} else if g, _, ok := d.ordered(f); ok {
		if sides, _, ok := sidesOf(g, f.Shape); ok {
			groups["low"], groups["high"] = sides[0].Residuals, sides[1].Residuals
		}
	}
	return groups
}
