package screen

import (
	"context"
	"slices"
	"sync"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

// columnTest tests a link against one column. If that holds labels, it also names the levels that it could measure.
type columnTest func(findings.Test) (_ findings.Test, levels []string)

// columnScreen tests the links of one subset against one column, and keeps count of what it could not test.
type columnScreen struct {
	test    columnTest
	threads int

	mu sync.Mutex
	// tried counts the tests, untested those that the samples did not allow, and measured those that had each level.
	tried, untested int
	measured        map[string]int
}

func (c *columnScreen) run(blank findings.Test) findings.Test {
	t, levels := c.test(blank)
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.tried++; t.Untested {
		c.untested++
	}
	for _, level := range levels {
		c.measured[level]++
	}
	return t
}

// edges returns the test of each edge.
func (c *columnScreen) edges(ctx context.Context, blank []findings.Test, progress func(float64)) ([]findings.Test, error) {
	done := make([]findings.Test, len(blank))
	return done, parallel.Watch(ctx, len(blank), c.threads, progress, func(_, i int) error {
		done[i] = c.run(blank[i])
		return nil
	})
}

// allPairs tests the pairs of some sorted genes given nothing. That includes the edges with neighbours, which can absorb a change
// that all of them share. It returns the tests that could be findings, and the pairs that could not be tested.
func (c *columnScreen) allPairs(ctx context.Context, names []string, edges []findings.Test, progress func(float64)) ([]findings.Test, [][2]string, error) {
	ofPair := map[[2]string]findings.Test{}
	for _, t := range edges {
		ofPair[t.Pair()] = t
	}
	passed, untested := make([][]findings.Test, len(names)), make([][][2]string, len(names))
	err := parallel.Watch(ctx, len(names), c.threads, progress, func(_, i int) error {
		for _, other := range names[i+1:] {
			t, isEdge := ofPair[[2]string{names[i], other}]
			if !isEdge || len(t.Given) > 0 {
				if t = c.run(findings.Test{A: names[i], B: other, Indirect: !isEdge}); t.P <= findings.Threshold {
					passed[i] = append(passed[i], t)
				}
			}
			if t.Untested {
				untested[i] = append(untested[i], t.Pair())
			}
		}
		return nil
	})
	return slices.Concat(passed...), slices.Concat(untested...), err
}

// shortfalls returns the column if some links could not be tested against it, and those of some levels that were missing from a test.
func (c *columnScreen) shortfalls(column string, levels []string) (all []findings.Shortfall) {
	if c.untested > 0 {
		all = append(all, findings.Shortfall{Column: column, Untested: c.untested, Links: c.tried})
	}
	for _, level := range levels {
		if missing := c.tried - c.measured[level]; missing > 0 {
			all = append(all, findings.Shortfall{Column: column, Level: level, Untested: missing, Links: c.tried})
		}
	}
	return all
}
