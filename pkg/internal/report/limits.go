package report

import (
	"cmp"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// These limits keep the findings to a few megabytes of the page, however many there are.
const (
	// maxListed is the most findings on the page.
	maxListed = 5000
	// At most maxPictured of them have a picture, and the pictures hold at most maxPoints samples in all.
	maxPictured, maxPoints = findings.MaxWithPoints, 400_000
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

// chooseDetails returns the detail of each finding.
func chooseDetails(run Run) []detail {
	details := make([]detail, len(run.Findings))
	pictures, points := 0, 0
	for _, i := range first(byPriority(run), maxListed) {
		details[i] = listed
		if more := run.Findings[i].points(); more > 0 && pictures < maxPictured && points+more <= maxPoints {
			details[i], pictures, points = pictured, pictures+1, points+more
		}
	}
	return details
}

// byPriority orders the findings by their claim to room on the page. It alternates between the
// best of all and the best of each context in turn, so that one strong context cannot hide the rest.
func byPriority(run Run) []int {
	turns := turnsWithinContexts(run)
	inTurn := lists.Sequence(len(run.Findings))
	slices.SortStableFunc(inTurn, func(i, j int) int { return cmp.Compare(turns[i], turns[j]) })
	var order []int
	for best, next := range inTurn {
		order = append(order, best, next)
	}
	return lists.Distinct(order)
}

// turnsWithinContexts counts, for each finding, the better ones of its context. The genes past
// the leading ones count as one context, or thousands of them would crowd out the columns.
func turnsWithinContexts(run Run) []int {
	isLeading := map[string]bool{}
	for _, c := range run.Contexts {
		if !c.IsColumn && len(isLeading) < leadingGenes {
			isLeading[c.Context] = true
		}
	}
	turns, taken := make([]int, len(run.Findings)), map[contextKey]int{}
	for i, f := range run.Findings {
		key := f.contextKey()
		if !f.IsColumn && !isLeading[f.Context] {
			key = contextKey{}
		}
		turns[i] = taken[key]
		taken[key]++
	}
	return turns
}

// points counts the samples in a finding's scatter plots.
func (f Finding) points() int {
	points := len(f.Weak.U) + len(f.Strong.U)
	for _, g := range f.Others {
		points += len(g.U)
	}
	return points
}
