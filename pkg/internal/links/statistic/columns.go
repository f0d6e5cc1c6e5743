package statistic

import (
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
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
		case sizes[level] >= findings.MinGroup:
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
	quantity := NewVariable(lists.Keep(column.Numbers, lists.Marks(len(column.Numbers), column.Has)))
	g := Link{A: quantity}.AlongQuantity(quantity)
	return slices.ContainsFunc(OrderedShapes[:], func(s orderedShape) bool { _, ok := g.Split(s.Shape); return ok })
}
