package replication

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/retest"
	"github.com/sggm-step/sggm-step/pkg/internal/links/rewiring"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// Rewired is a significant row of the first cohort's table rewiring.
type Rewired struct {
	rewiring.Claim
	// Statement puts it in words.
	Statement prose.Phrase
	Caveats   findings.Caveats
	Effect, Q float64
	// Rank is its row in that table, from 1.
	Rank int
}

// Genes returns all that its test needs.
func (r Rewired) Genes() (genes []string) {
	if r.Context.Kind == findings.Gene {
		genes = append(genes, r.Context.Name)
	}
	for _, l := range r.Links {
		genes = append(genes, l.A, l.B)
	}
	return genes
}

// Pooled is what a Result has besides if its target is Rewired.
type Pooled struct {
	Rewired
	Second rewiring.Outcome
}

// leastLinks is the share of a row's links that another cohort must be able to measure.
const leastLinks = 1.0 / 3

// TestRewired returns a result for each row, in their order. Each weighs the second cohort's changes by those of the first.
func TestRewired(ctx context.Context, rows []Rewired, second *Cohort, threads int) ([]Result, error) {
	type contrast struct {
		kind           findings.Kind
		context, level string
	}
	isNeeded, byContrast := map[string]bool{}, map[contrast][]int{}
	for i, r := range rows {
		for _, gene := range r.Genes() {
			isNeeded[gene] = true
		}
		key := contrast{r.Context.Kind, r.Context.Name, r.Level}
		byContrast[key] = append(byContrast[key], i)
	}
	retester, err := rewiring.NewRetester(ctx, second.withGaps(slices.Sorted(maps.Keys(isNeeded))), threads)
	if err != nil {
		return nil, err
	}
	results := make([]Result, len(rows))
	for _, places := range byContrast {
		found, test := second.along(retester, rows[places[0]].Claim)
		err := parallel.For(ctx, len(places), threads, func(_, i int) error {
			results[places[i]] = testRewired(rows[places[i]], second, found, test)
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	correct(results, lists.Sequence(len(results)))
	return results, nil
}

// along finds a claim's context in the cohort, and returns the test against it.
func (c *Cohort) along(retester rewiring.Retester, claim rewiring.Claim) (carried, func(rewiring.Claim) rewiring.Outcome) {
	var levels []*string
	level, others := claim.Level, slices.DeleteFunc(slices.Clone(claim.Context.Levels), func(level string) bool { return level == claim.Level })
	if level != "" {
		levels = append(levels, &level)
	}
	if len(others) == 1 { // two levels are compared with each other, whatever more this cohort has
		levels = append(levels, &others[0])
	}
	found := c.context(claim.Context.Kind, claim.Context.Name, levels...)
	if found.whyNot != "" {
		return found, nil
	}
	column := found.column
	if len(others) == 1 {
		column.Labels = lists.Map(column.Labels, func(label string) string {
			if label != level && label != others[0] {
				return ""
			}
			return label
		})
	}
	var zeros []bool
	if claim.Context.Kind == findings.Gene {
		zeros = c.Zeros[column.Name]
	}
	return found, retester.Along(column, zeros, level)
}

func testRewired(row Rewired, second *Cohort, found carried, test func(rewiring.Claim) rewiring.Outcome) Result {
	r := Result{Status: NotTestable, Reason: found.whyNot, Cause: found.whyNot, P: math.NaN(), Q: math.NaN(), Pooled: &Pooled{Rewired: row}}
	r.Context, r.Kind, r.Claim, r.Caveats = row.Context.Name, row.Context.Kind, row.Statement, row.Caveats
	if r.Reason != "" && r.Kind == findings.Gene {
		r.Cause = second.causeOfLack(r.Context)
	}
	if row.IsSubset {
		r.Subset = row.Name
	} else if r.A = row.Name; !second.Has(row.Name) {
		r.Reason, r.Cause = second.whyLacks(row.Name), second.causeOfLack(row.Name)
	}
	if r.Reason != "" {
		return r
	}
	o := test(row.Claim)
	if o.Links == 0 || float64(o.Links) < leastLinks*float64(len(row.Links)) {
		r.Reason = "under a third of its links can be measured, as the data lack their genes or a group is too small"
		r.Cause = r.Reason
		return r
	}
	fallbacks := slices.Clone(found.fallbacks)
	if o.Links < len(row.Links) {
		fallbacks = append(fallbacks, fmt.Sprintf("only %d of its %d links can be measured", o.Links, len(row.Links)))
	}
	r.Pooled.Second, r.Fallback, r.P, r.Status = o, strings.Join(fallbacks, "; "), retest.Outcome{Z: o.Z}.P(), OppositeSign
	if o.Z > 0 {
		r.Status = SameSign
	}
	return r
}
