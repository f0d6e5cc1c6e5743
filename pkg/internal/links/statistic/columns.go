package statistic

import (
	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/subjects"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// CommonLevels returns the levels of a column that have enough subjects to be tested, and the others.
func CommonLevels(column expression.Covariate, of *subjects.Index) (common, rare []string) {
	members := map[string][]int{}
	for s, label := range column.Labels {
		members[label] = append(members[label], of.Of(s))
	}
	for _, level := range column.Levels() {
		switch {
		case level == "":
		case len(members[level]) >= findings.MinGroup && len(lists.Distinct(members[level])) >= findings.MinGroup:
			common = append(common, level)
		default:
			rare = append(rare, level)
		}
	}
	return common, rare
}

// IsTestable reports whether a column parts the samples into two groups that are large enough for a test.
func IsTestable(column expression.Covariate, of *subjects.Index) bool {
	if column.Numbers == nil {
		common, _ := CommonLevels(column, of)
		return len(common) >= 2
	}
	known := lists.Marks(len(column.Numbers), column.Has)
	quantity := NewVariable(lists.Keep(column.Numbers, known))
	quantity.Subjects = of.Where(known)
	return Link{A: quantity}.AlongQuantity(quantity).canSplit()
}
