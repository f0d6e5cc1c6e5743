package changes

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/replication"
	"github.com/sggm-step/sggm-step/pkg/internal/links/rewiring"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"gonum.org/v1/gonum/stat"
)

// A row of the table rewiring is judged as a finding is: one that only one version lists is tested in the data of both. A programme is
// taken to the other version by its weights, and a subset by its links, so neither's number matters.

// RewiredKey names a row of a version's table rewiring. Its JSON is part of the stored format.
type RewiredKey struct {
	Name     string        `json:"name"`
	IsSubset bool          `json:"subset,omitempty"`
	Context  string        `json:"context"`
	Kind     findings.Kind `json:"kind"`
}

func rewiredKey(r replication.Rewired) RewiredKey {
	return RewiredKey{r.Name, r.IsSubset, r.Context.Name, r.Context.Kind}
}

func rewiredRow(r replication.Rewired) Row {
	row := Row{
		IsRewiring: true, A: r.Name, Context: r.Context.Name, IsColumn: r.Context.Kind == findings.Column, IsProgramme: r.Context.Kind == findings.Programme,
		Claim: r.Statement, HasCaveat: r.Caveats != 0, InThis: true, Rank: r.Rank, Q: r.Q, EarlierQ: math.NaN(),
	}
	if r.IsSubset {
		row.A, row.Subset = "", r.Name
	}
	return row
}

// earlierNames returns the key that a row of this version would have had in the earlier one.
// Its programme is the one there whose scores are nearly the same, and its subset the one with most of its genes.
func earlierNames(then, now side) func(replication.Rewired) RewiredKey {
	const sameProgramme = 0.8
	programmes, subsets := map[string]string{}, map[string]string{}
	for _, own := range now.Programmes.Columns() {
		for _, earlier := range then.Programmes.Columns() {
			if scores := then.other.Scores(earlier.Name); scores != nil && math.Abs(stat.Correlation(own.Numbers, scores, nil)) >= sameProgramme {
				programmes[own.Name] = earlier.Name
			}
		}
	}
	for _, own := range now.Subsets {
		shared, most := make([]int, len(then.Subsets)), 0.5
		for _, gene := range own.Genes {
			for _, i := range then.subsetsOf[gene] {
				shared[i]++
			}
		}
		for i, earlier := range then.Subsets {
			if share := float64(shared[i]) / float64(max(len(own.Genes), len(earlier.Genes))); share > most || share == most && earlier.Name == own.Name {
				subsets[own.Name], most = earlier.Name, share
			}
		}
	}
	return func(r replication.Rewired) RewiredKey {
		k := rewiredKey(r)
		if k.IsSubset {
			k.Name = subsets[k.Name]
		}
		if k.Kind == findings.Programme {
			k.Context = programmes[k.Context]
		}
		return k
	}
}

// strengths is how clearly a row shows in the data of its own version and of the other, on the links that both have.
type strengths struct {
	own, other float64
	// whyNot is empty unless the other version's data cannot test it.
	whyNot string
}

func measure(ctx context.Context, rows []replication.Rewired, own, other *replication.Cohort, threads int) ([]strengths, error) {
	theirs, err := replication.TestRewired(ctx, rows, other, threads)
	if err != nil {
		return nil, err
	}
	rows = slices.Clone(rows)
	for i, r := range rows {
		if theirs[i].Reason == "" {
			rows[i].Links = slices.DeleteFunc(slices.Clone(r.Links), func(l rewiring.Link) bool { return !other.Has(l.A) || !other.Has(l.B) })
		}
	}
	ours, err := replication.TestRewired(ctx, rows, own, threads)
	if err != nil {
		return nil, err
	}
	return lists.Map(lists.Sequence(len(rows)), func(i int) strengths {
		return strengths{ours[i].Pooled.Second.Strength, theirs[i].Pooled.Second.Strength, theirs[i].Reason}
	}), nil
}

// fillIn measures the rows whose genes the earlier version did not keep in old, which has this version's values of its samples.
func fillIn(ctx context.Context, all []strengths, rows []replication.Rewired, old *replication.Cohort, threads int) error {
	lacking := lists.Marked(lists.Map(all, func(s strengths) bool { return s.whyNot != "" }))
	results, err := replication.TestRewired(ctx, lists.Pick(rows, lacking), old, threads)
	for i, r := range results {
		all[lacking[i]].other = r.Pooled.Second.Strength
	}
	return err
}

// compareRewiring sets Rewiring, and adds to Unannounced. added has the added samples.
func (c *Comparison) compareRewiring(ctx context.Context, then, now side, added *replication.Cohort, threads int) error {
	earlier, err := measure(ctx, then.Rewired, then.own, then.other, threads)
	if err != nil {
		return err
	}
	current, err := measure(ctx, now.Rewired, now.own, now.other, threads)
	if err != nil {
		return err
	}
	if err := fillIn(ctx, current, now.Rewired, carriedOver(then, now), threads); err != nil {
		return err
	}
	var onAdded []replication.Result
	if len(added.Samples) > 0 {
		if onAdded, err = replication.TestRewired(ctx, then.Rewired, added, threads); err != nil {
			return err
		}
	}
	places, baselines, matched := map[RewiredKey]int{}, map[RewiredKey]float64{}, make([]bool, len(earlier))
	for i, r := range then.Rewired {
		places[rewiredKey(r)] = i
	}
	for _, b := range then.Unannounced {
		if b.Rewired != nil {
			baselines[*b.Rewired] = b.Z
		}
	}
	withEarlier := func(row Row, i int) Row {
		row.EarlierRank = then.Rewired[i].Rank
		if row.InEarlier, row.EarlierQ, row.EarlierContext = true, then.Rewired[i].Q, then.Rewired[i].Context.Name; onAdded != nil {
			row.Added = &onAdded[i]
		}
		return row
	}
	keyThen := earlierNames(then, now)
	for j, r := range now.Rewired {
		row, s := rewiredRow(r), current[j]
		before, isPending := baselines[keyThen(r)]
		if i, listed := places[keyThen(r)]; listed {
			if row, matched[i], row.Change = withEarlier(row, i), true, Kept; isPending && s.own > before+margin {
				row.Change, row.Note = New, hasGrownNote
			}
		} else {
			row.Change, row.Note = judgeRewiredArrival(r, s, then)
			before, isPending = s.other, row.Change == Kept
		}
		if c.Rewiring = append(c.Rewiring, row); isPending && row.Change != New {
			c.Unannounced = append(c.Unannounced, Baseline{Rewired: new(rewiredKey(r)), Z: before})
		}
	}
	for i, r := range then.Rewired {
		if !matched[i] {
			row := withEarlier(rewiredRow(r), i)
			row.InThis, row.Rank, row.Q = false, 0, math.NaN()
			row.Change, row.Note = judgeRewiredDeparture(r, earlier[i], now)
			c.Rewiring = append(c.Rewiring, row)
		}
	}
	c.Rewiring = newsFirst(c.Rewiring)
	return nil
}

// whyNotPooled says why the version has no rows against this kind of context, or returns "".
func (s side) whyNotPooled(r replication.Rewired) string {
	switch {
	case !s.HasRewiring:
		return s.name + " has no table rewiring"
	case r.Context.Kind == findings.Programme && s.Programmes == nil:
		return s.name + " has no programmes"
	}
	return ""
}

func judgeRewiredArrival(r replication.Rewired, s strengths, then side) (Change, string) {
	switch scores := zScores(s.other, s.own); {
	case then.whyNotPooled(r) != "":
		return NotTested, then.whyNotPooled(r)
	case !r.IsSubset && then.neverHad(r.Name):
		return New, then.notInInput(r.Name)
	case r.Context.Kind == findings.Column && !then.hasColumn(r.Context.Name):
		return New, fmt.Sprintf("%s did not test the column %s", then.name, r.Context.Name)
	case s.own > s.other+margin:
		return New, "the earlier data showed it less clearly, if at all" + scores
	default:
		return Kept, "the earlier version did not list it, but its data show it about as clearly" + scores
	}
}

func judgeRewiredDeparture(r replication.Rewired, s strengths, now side) (Change, string) {
	// A very clear row may lose much, and still be clear.
	const clearZ = 4
	switch scores := zScores(s.own, s.other); {
	case now.whyNotPooled(r) != "":
		return NotTested, now.whyNotPooled(r)
	case s.whyNot != "":
		return NotTested, s.whyNot
	case s.other >= min(s.own-margin, clearZ):
		return Kept, "this version does not list it, but its data still show it" + scores
	default:
		return Lost, "this version's data show it too weakly, if at all" + scores
	}
}
