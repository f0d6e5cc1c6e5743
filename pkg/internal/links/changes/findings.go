package changes

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/symbols"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/replication"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

// A table of findings changes with every nudge to the data: a q-value crosses the threshold, a search
// picks other edges. So a finding that only one version lists is tested, as it stands, in the data of
// both, and is news only if its evidence differs.

// margin is the least change in a finding's z-score that is news. Near the usual
// thresholds it is a factor of about 5 in the p-value. Adding 1% more samples moves a z-score by about 0.1.
const margin = 0.5

// key names a row of a table of findings. That has one for each pair with its best programme, one for each pair and column, and one for
// each pair with its best context gene, or two if a pool adds to the common neighbours.
type key struct {
	a, b, column string
	isProgramme  bool
	turn         int
}

func keyOf(f Finding) key {
	k := key{a: f.A, b: f.B, isProgramme: f.Kind == findings.Programme, turn: f.turn}
	if f.Kind == findings.Column {
		k.column = f.Context
	}
	return k
}

// crossed is a finding with its test in the other version's data.
type crossed struct {
	Finding
	other replication.Result
	// own is the z-score of that same test in its own version's data.
	own float64
}

func (c crossed) testable() bool { return c.other.Status != replication.NotTestable }

func (c crossed) evident() bool { return c.testable() && c.other.Second.Z >= replication.EvidentZ }

// cross skips the findings that are settled without a test.
func cross(ctx context.Context, found []Finding, settled map[key]bool, own, other *replication.Cohort, threads int) ([]crossed, error) {
	all := lists.Map(found, func(f Finding) crossed { return crossed{Finding: f} })
	todo := slices.DeleteFunc(lists.Sequence(len(found)), func(i int) bool { return settled[keyOf(found[i])] })
	results, err := replication.Test(ctx, targetsOf(lists.Pick(found, todo)), own, other, replication.Options{Threads: threads})
	if err != nil {
		return nil, err
	}
	return all, parallel.For(ctx, len(todo), threads, func(_, i int) error {
		all[todo[i]].other, all[todo[i]].own = results[i], own.Show(results[i].Hypothesis, false).Z
		return nil
	})
}

// isSame reports whether two findings with one key say the same. The best context gene
// may pass to a twin, which the earlier data must then show as well. So must a programme, whatever its number.
func isSame(earlier, this crossed) bool {
	if earlier.Context == this.Context && this.Kind != findings.Programme {
		return this.Agrees(earlier.Hypothesis) || this.evident() || earlier.evident()
	}
	return this.evident() || !this.testable() && earlier.evident()
}

func findingRow(f Finding, rank int) Row {
	return Row{
		Subset: f.Subset, A: f.A, B: f.B, Context: f.Context, IsColumn: f.Kind == findings.Column, IsProgramme: f.Kind == findings.Programme,
		Claim: f.Claim, InThis: true, Rank: rank, Q: f.Q, EarlierQ: math.NaN(),
	}
}

// compareFindings takes the earlier findings' tests on the added samples, if there are any.
func compareFindings(ctx context.Context, then, now side, onAdded []replication.Result, threads int) (rows []Row, unannounced []Baseline, err error) {
	places, baselines, settled := map[key]int{}, map[key]float64{}, map[key]bool{}
	for i, f := range then.Findings {
		places[keyOf(f)] = i
	}
	for _, b := range then.Unannounced {
		baselines[key{b.A, b.B, b.Column, b.IsProgramme, b.Turn}] = b.Z
	}
	for _, f := range now.Findings {
		_, isPending := baselines[keyOf(f)]
		i, listed := places[keyOf(f)]
		settled[keyOf(f)] = listed && !isPending && f.Kind != findings.Programme && f.Agrees(then.Findings[i].Hypothesis)
	}
	earlier, err := cross(ctx, then.Findings, settled, then.own, then.other, threads)
	if err != nil {
		return nil, nil, err
	}
	current, err := cross(ctx, now.Findings, settled, now.own, now.other, threads)
	if err != nil {
		return nil, nil, err
	}
	withEarlier := func(row Row, i int) Row {
		row.InEarlier, row.EarlierRank, row.EarlierQ, row.EarlierContext = true, i+1, earlier[i].Q, earlier[i].Context
		if onAdded != nil {
			row.Added = &onAdded[i]
		}
		return row
	}
	old, matched := carriedOver(then, now), make([]bool, len(earlier))
	for rank, f := range current {
		row, k := findingRow(f.Finding, rank+1), keyOf(f.Finding)
		before, isPending := baselines[k]
		if i, listed := places[k]; listed && isSame(earlier[i], f) {
			row, matched[i] = withEarlier(row, i), true
			row.Change, row.Note = judgeListed(earlier[i], f, isPending && f.own > before+margin, now.symbols)
		} else {
			row.Change, row.Note, before = judgeArrival(f, then, old)
			isPending = then.whyUntested(f.Finding) == ""
		}
		if rows = append(rows, row); isPending && row.Change != New {
			unannounced = append(unannounced, Baseline{A: k.a, B: k.b, Column: k.column, IsProgramme: k.isProgramme, Turn: k.turn, Z: before})
		}
	}
	for i, f := range earlier {
		if !matched[i] {
			row := withEarlier(findingRow(f.Finding, 0), i)
			row.InThis, row.Q = false, math.NaN()
			row.Change, row.Note = judgeDeparture(f, now)
			rows = append(rows, row)
		}
	}
	return rows, unannounced, nil
}

const hasGrownNote = "it entered an earlier version with much the same evidence as before, and has since become clearly stronger"

// judgeListed is for a finding that both versions list. One that crept in without being news is
// announced once it has grown by the margin, or else a slowly growing dataset would never have news.
func judgeListed(earlier, this crossed, hasGrown bool, names *symbols.Table) (Change, string) {
	switch {
	case hasGrown:
		return New, hasGrownNote
	case earlier.Context != this.Context && this.Kind == findings.Programme:
		return Kept, fmt.Sprintf("it was found by %s of the earlier version, which numbers its programmes in its own way", earlier.Context)
	case earlier.Context != this.Context:
		return Kept, fmt.Sprintf("its best context passed from %s to %s", names.Label(earlier.Context), names.Label(this.Context))
	}
	return Kept, ""
}

// judgeArrival is for a finding that only this version lists. It also returns the z-score that it had before.
// carriedOver has this version's values of the samples that the earlier one had too.
func judgeArrival(f crossed, then side, carriedOver *replication.Cohort) (change Change, note string, before float64) {
	if why := then.whyUntested(f.Finding); why != "" {
		return NotTested, why, 0
	}
	for _, gene := range append([]string{f.A, f.B}, f.ContextGenes()...) {
		if then.neverHad(gene) {
			return New, then.notInInput(gene), 0
		}
	}
	if f.Kind == findings.Column && !then.hasColumn(f.Context) {
		return New, fmt.Sprintf("%s did not test the column %s", then.name, f.Context), 0
	}
	if before = f.other.Second.Z; !f.testable() {
		before = carriedOver.Show(f.other.Hypothesis, false).Z
	}
	switch apart, scores := then.whyApart(f.A, f.B), zScores(before, f.own); {
	case f.own > before+margin && before >= f.LeastZ:
		return New, "the earlier version did not list it, although its data showed it less clearly" + scores, before
	case f.own > before+margin:
		return New, "the earlier data showed it too weakly, if at all" + scores, before
	case apart != "":
		return NotTested, apart + ", whose samples show it about as clearly" + scores, before
	default:
		return Kept, "the earlier version did not list it, but its data show it about as clearly" + scores, before
	}
}

// judgeDeparture is for a finding that only the earlier version lists.
func judgeDeparture(f crossed, now side) (Change, string) {
	scores := zScores(f.own, f.other.Second.Z)
	holds := f.testable() && f.other.Second.Z >= min(f.own-margin, f.LeastZ)
	switch apart := now.whyApart(f.A, f.B); {
	case now.whyUntested(f.Finding) != "":
		return NotTested, now.whyUntested(f.Finding)
	case apart != "" && holds:
		return NotTested, apart + ", whose data still show it" + scores
	case apart != "":
		return NotTested, apart
	case !f.testable():
		return NotTested, f.other.Reason
	case holds:
		return Kept, "this version does not list it, but its data still show it" + scores
	}
	return Lost, "this version's data show it too weakly, if at all" + scores
}

func zScores(then, now float64) string { return fmt.Sprintf(" (z = %.1f then, %.1f now)", then, now) }

// whyUntested says why the version tested no link against this kind of context, or returns "".
func (s side) whyUntested(f Finding) string {
	switch {
	case s.WhyNoFindings != "":
		return s.name + " has no findings"
	case f.Kind == findings.Programme && s.Programmes == nil:
		return s.name + " has no programmes"
	}
	return ""
}

func (s side) hasColumn(name string) bool {
	return slices.ContainsFunc(s.Cohort.Columns, func(c expression.Covariate) bool { return c.Name == name })
}
