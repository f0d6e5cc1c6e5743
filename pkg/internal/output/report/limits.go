package report

import (
	"cmp"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/links/changes"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/replication"
	"github.com/sggm-step/sggm-step/pkg/internal/links/retest"
	"github.com/sggm-step/sggm-step/pkg/internal/links/rewiring"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// These limits keep the findings to a few megabytes of the page, however many there are. The tables have them all.
const (
	// maxListed is the most findings on a page. It also bounds the results of a replication, and each table of changes.
	maxListed = 5000
	// At most maxPictured of them have a picture, and the pictures hold at most maxPoints samples in all.
	maxPictured, maxPoints = findings.MaxWithPoints, 400_000
	// maxRewired is the most rewired genes and subsets on a page. Each is drawn with up to maxRewiredLinks links.
	maxRewired, maxRewiredLinks = 2000, rewiring.Partners
	// maxPicturedStrata is how many of the best strata keep their pictures.
	maxPicturedStrata = 1000
	// maxLeftOut is the most names of what was left out. That is room for any genome, and not for all sites of a methylation array.
	maxLeftOut = 200_000
	// leadingGenes is the number of context genes that get a share of their own.
	leadingGenes = 20
	// Of a subset's pairs with a finding but no edge, its network draws at most
	// maxNetworkLinks, which web/network.js has too, and its matrix maxMatrixLinks.
	maxNetworkLinks, maxMatrixLinks = 15, 1000
)

// detail says how much of a finding is on the page.
type detail int

const (
	counted  detail = iota // only in the counts and the networks
	listed                 // with its claim and its two intervals
	pictured               // with its scatter plots, and its other levels or its profile
)

// chooseDetails returns the detail of each finding. Those without a caveat have the first claim to room.
func chooseDetails(run Run) []detail {
	order, details := leadingOrder(run), make([]detail, len(run.Findings))
	for i, d := range allot(lists.Pick(contextClasses(run), order), func(i int) int { return run.Findings[order[i]].points() }) {
		details[order[i]] = d
	}
	return details
}

// chooseReplicationDetails returns the detail of each result. Each status of the findings, and of the strata, gets a share.
func chooseReplicationDetails(results []replication.Result) []detail {
	classes := lists.Map(results, func(r replication.Result) resultClass { return resultClass{r.IsStratum(), r.Status} })
	return allot(classes, func(i int) int { return pointsOfBoth(results[i]) })
}

type resultClass struct {
	isStratum bool
	status    replication.Status
}

// chooseChanges returns the listed rows of a comparison's findings, or of its edges, in their order.
// Each change gets a share. Kept edges are only counted.
func chooseChanges(rows []changes.Row, ofEdges bool) []changes.Row {
	var places []int
	var classes []changes.Change
	for i, row := range rows {
		if row.IsEdge == ofEdges && (!ofEdges || row.Change != changes.Kept) {
			places, classes = append(places, i), append(classes, row.Change)
		}
	}
	chosen := first(inTurn(classes), maxListed)
	slices.Sort(chosen)
	return lists.Pick(rows, lists.Pick(places, chosen))
}

// allot gives room on the page to items of some classes. points counts the samples in an item's scatter plots.
func allot[Class comparable](classes []Class, points func(item int) int) []detail {
	details := make([]detail, len(classes))
	pictures, drawn := 0, 0
	for _, i := range first(byPriority(classes), maxListed) {
		details[i] = listed
		if more := points(i); more > 0 && pictures < maxPictured && drawn+more <= maxPoints {
			details[i], pictures, drawn = pictured, pictures+1, drawn+more
		}
	}
	return details
}

// byPriority orders items, which come best first, by their claim to room on the page, as far as it has any. It alternates between
// the best of all and the best of each class in turn, so that one large class cannot hide the rest.
func byPriority[Class comparable](classes []Class) []int {
	var order []int
	for best, next := range first(inTurn(classes), maxListed) {
		order = append(order, best, next)
	}
	return lists.Distinct(order)
}

// inTurn returns the index of the first item of each class, then of the second of each, and so on.
func inTurn[Class comparable](classes []Class) []int {
	turns, taken := make([]int, len(classes)), map[Class]int{}
	for i, class := range classes {
		turns[i] = taken[class]
		taken[class]++
	}
	order := lists.Sequence(len(classes))
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(turns[i], turns[j]) })
	return order
}

// contextClasses returns the context of each finding. The genes past the leading
// ones count as one context, or thousands of them would crowd out the columns.
func contextClasses(run Run) []contextKey {
	isLeading := map[string]bool{}
	for _, c := range run.Contexts {
		if c.Kind == findings.Gene && len(isLeading) < leadingGenes {
			isLeading[c.Context] = true
		}
	}
	return lists.Map(run.Findings, func(f Finding) contextKey {
		if f.Kind == findings.Gene && !isLeading[f.Context] {
			return contextKey{}
		}
		return f.contextKey()
	})
}

// pointsOfBoth counts the samples in a result's scatter plots. It is 0 if a cohort that measured the link kept none.
func pointsOfBoth(r replication.Result) (points int) {
	for _, o := range []retest.Outcome{r.First, r.Second} {
		if isMeasured(o) && o.Weak.Points.Len() == 0 {
			return 0
		}
		points += o.Weak.Points.Len() + o.Strong.Points.Len()
	}
	return points
}

// points counts the samples in a finding's scatter plots.
func (f Finding) points() int {
	points := f.Weak.Points.Len() + f.Strong.Points.Len()
	for _, g := range f.Others {
		points += g.Points.Len()
	}
	return points
}
