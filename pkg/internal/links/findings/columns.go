package findings

import (
	"fmt"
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

// WhyUntestable says why no link can be tested against a column, or returns "" if some can.
func WhyUntestable(column expression.Covariate) string {
	if column.Numbers == nil {
		if common, _ := CommonLevels(column); len(common) < 2 {
			return fmt.Sprintf("has fewer than 2 levels of %d samples or more", MinGroup)
		}
		return ""
	}
	quantity := newVariable(lists.Keep(column.Numbers, mark(len(column.Numbers), column.Has)))
	g := along{link: link{a: quantity}, neighbour: -1, quantity: quantity}
	if !slices.ContainsFunc(orderedShapes[:], func(s orderedShape) bool { _, ok := g.split(s.shape); return ok }) {
		return fmt.Sprintf("has too few different values for 2 groups of %d samples or more", MinGroup)
	}
	return ""
}
