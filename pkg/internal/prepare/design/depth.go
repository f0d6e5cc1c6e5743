package design

import (
	"fmt"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/depth"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/dataset"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// WarnOfUnnormalized warns of unequal library sizes that the recipe leaves as they are. sizes is nil unless the values are read counts.
func WarnOfUnnormalized(d *dataset.Dataset, sizes []float64, recipe *expression.Recipe) {
	if sizes != nil && recipe.Quantiles == nil && depth.Of(sizes).IsUneven() {
		d.Remarks.Warn("the values look like counts with unequal library sizes (from %s to %s) and were not normalized, which links all genes and fakes findings: "+
			"add --normalize quantile, or give normalized counts", reads(slices.Min(sizes)), reads(slices.Max(sizes)))
	}
}

// WarnOfDepth names the tested columns whose levels differ in library size. sizes is as in WarnOfUnnormalized.
func WarnOfDepth(d *dataset.Dataset, sizes []float64) {
	if sizes == nil {
		return
	}
	var differences []string
	for _, c := range d.Contexts {
		if text := depthDifference(c, sizes); text != "" {
			differences = append(differences, text)
		}
	}
	if len(differences) > 0 {
		d.Remarks.Warn("the library size differs between the levels of %s; counting noise weakens the links of shallow libraries even after normalization, "+
			"so findings between such levels have the caveat depth", prose.SomeOf(differences))
	}
}

// depthDifference names the shallowest and the deepest level of a column, if they differ.
func depthDifference(c expression.Covariate, sizes []float64) string {
	const fewest = 10
	byLevel := map[string][]float64{}
	for s, label := range c.Labels {
		byLevel[label] = append(byLevel[label], sizes[s])
	}
	levels := slices.DeleteFunc(c.Levels(), func(level string) bool { return level == "" || len(byLevel[level]) < fewest })
	if len(levels) < 2 {
		return ""
	}
	groups := lists.Map(levels, func(level string) depth.Group { return depth.Of(byLevel[level]) })
	order := lists.Descending(lists.Map(groups, depth.Group.Typical))
	deep, shallow := order[0], order[len(order)-1]
	if !groups[deep].Differs(groups[shallow]) {
		return ""
	}
	return fmt.Sprintf("%s (%s in %s, %s in %s)", prose.Quote(c.Name), reads(groups[shallow].Typical()), prose.Quote(levels[shallow]), reads(groups[deep].Typical()), prose.Quote(levels[deep]))
}

func reads(size float64) string {
	if size >= 1e6 {
		return fmt.Sprintf("%.1f million", size/1e6)
	}
	return fmt.Sprintf("%.0f", size)
}
