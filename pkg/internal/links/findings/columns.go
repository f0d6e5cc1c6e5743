package findings

import (
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// CommonLevels returns the levels of a column that have enough samples to be tested, and the others.
func CommonLevels(column expression.Covariate) (common, rare []string) {
	sizes := map[string]int{}
	for _, label := range column.Labels {
		sizes[label]++
	}
	for _, level := range column.Levels() {
		switch {
		case level == "":
		case sizes[level] >= MinGroup:
			common = append(common, level)
		default:
			rare = append(rare, level)
		}
	}
	return common, rare
}

// IsTestable reports whether a column parts the samples into two groups that are large enough for a test.
func IsTestable(column expression.Covariate) bool {
	if column.Numbers == nil {
		common, _ := CommonLevels(column)
		return len(common) >= 2
	}
	quantity := newVariable(lists.Keep(column.Numbers, mark(len(column.Numbers), column.Has)))
	g := along{link: link{a: quantity}, neighbour: -1, quantity: quantity}
	return slices.ContainsFunc(orderedShapes[:], func(s orderedShape) bool { _, ok := g.split(s.shape); return ok })
}
