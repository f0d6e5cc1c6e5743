package changes

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// describe sets the Headline, the Differences and the Limits.
func (c *Comparison) describe(then, now side, input inputDifference) {
	var causes []string
	note := func(names []string, noun, verb string) {
		if len(names) > 0 {
			causes, c.Differences = append(causes, prose.Count(len(names), noun)+" "+verb), append(c.Differences, listed(names, noun, verb))
		}
	}
	for _, part := range []struct {
		noun string
		difference
	}{{"sample", input.samples}, {"gene", input.genes}, {"sample sheet column", input.columns}} {
		note(part.added, part.noun, "added")
		note(part.removed, part.noun, "removed")
		note(part.altered, part.noun, "altered")
	}
	note(input.renamed, "sample", "renamed")
	if input.geneSets {
		causes, c.Differences = append(causes, "gene sets changed"), append(c.Differences, "The gene sets changed.")
	}
	if options := compareOptions(then.Options, now.Options); len(options) > 0 {
		causes, c.Differences = append(causes, prose.Count(len(options), "option")+" changed"), append(c.Differences, options...)
	}
	if then.Method != now.Method && then.WhyNoFindings == "" {
		causes, c.Differences = append(causes, "method renewed"), append(c.Differences, "The earlier version comes from another method, which may choose other genes and test other links.")
	}
	c.Limits = input.limits
	parts := []string{cmp.Or(strings.Join(causes, ", "), "No change found in the data or the options"), c.findingsPart(then, now)}
	c.Headline = strings.Join(slices.Concat(parts, c.addedPart(then, len(input.samples.added)), c.rewiringPart(then, now)), "; ")
}

// rewiringPart is empty if neither version has a rewired gene or subset.
func (c *Comparison) rewiringPart(then, now side) []string {
	switch {
	case len(c.Rewiring) == 0:
		return nil
	case !then.HasRewiring || !now.HasRewiring:
		c.Limits = append(c.Limits, "The rewired genes cannot be compared, as only one of the versions tested for them.")
		return nil
	}
	return []string{fmt.Sprintf("%s gained a rewiring, %d lost one", prose.Count(c.CountRewired(New), "gene"), c.CountRewired(Lost))}
}

// compareOptions returns a sentence for each option that differs.
func compareOptions(then, now map[string]string) (sentences []string) {
	names := slices.Concat(slices.Collect(maps.Keys(then)), slices.Collect(maps.Keys(now)))
	slices.Sort(names)
	for _, name := range lists.Distinct(names) {
		if then[name] != now[name] {
			sentences = append(sentences, fmt.Sprintf("--%s was %s, and is %s.", name, cmp.Or(then[name], "not set"), cmp.Or(now[name], "not set")))
		}
	}
	return sentences
}

func (c *Comparison) findingsPart(then, now side) string {
	for _, s := range []side{then, now} {
		if s.WhyNoFindings != "" {
			c.Limits = append(c.Limits, fmt.Sprintf("The findings cannot be compared: %s has none, as it %s.", s.name, s.WhyNoFindings))
			return "findings cannot be compared, as " + s.name + " has none"
		}
	}
	part := fmt.Sprintf("%s, %d lost", prose.Count(c.Count(New), "new finding"), c.Count(Lost))
	if untested := c.Count(NotTested); untested > 0 {
		c.Limits = append(c.Limits, fmt.Sprintf("%s of one version cannot count as new or lost, as the other did not look there.", prose.Count(untested, "finding")))
	}
	return part
}

// addedPart says how the earlier findings fare in the added samples, if there are both.
func (c *Comparison) addedPart(then side, added int) []string {
	if added == 0 || len(then.Findings) == 0 {
		return nil
	}
	if c.AddedSamples < added {
		c.Limits = append(c.Limits, fmt.Sprintf("The earlier findings were tested in %d of the %s. The others were left out of the analysis, or match an earlier sample or patient.",
			c.AddedSamples, prose.Count(added, "added sample")))
	}
	if c.Added.Tested() == 0 {
		return []string{"the earlier findings cannot be tested in the added samples"}
	}
	if c.Added.NotTestable > 0 {
		c.Limits = append(c.Limits, fmt.Sprintf("%s could not be tested in the added samples.", prose.Count(c.Added.NotTestable, "earlier finding")))
	}
	if c.Added.SameSign > 0 {
		c.Limits = append(c.Limits, fmt.Sprintf("A true finding can fail to hold in %s. Of the %d that do not hold there, %d have the same sign.",
			prose.Count(c.AddedSamples, "added sample"), c.Added.SameSign+c.Added.OppositeSign, c.Added.SameSign))
	}
	verb := "hold"
	if c.Added.Replicated == 1 {
		verb = "holds"
	}
	return []string{fmt.Sprintf("%d of %s %s in the added samples", c.Added.Replicated, prose.Count(c.Added.Tested(), "earlier finding"), verb)}
}
