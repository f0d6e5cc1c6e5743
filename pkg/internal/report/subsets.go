package report

import (
	"cmp"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/evidence"
	"github.com/sggm-step/sggm-step/pkg/internal/link"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

type subsetView struct {
	Name            string            `json:"name"`
	Genes           []string          `json:"genes"`
	Samples         int               `json:"samples"`
	Score           float64           `json:"score"`
	PlainScore      float64           `json:"plainScore"`
	Chains          []float64         `json:"chains"`
	Notes           []string          `json:"notes"`
	HeldOut         *evidence.HeldOut `json:"heldOut,omitempty"`
	Edges           []edgeView        `json:"edges"`
	ValidatedStrata int               `json:"validatedStrata"`
	FindingCount    int               `json:"findingCount"`
	// ExtraLinks are the pairs that have a finding in this subset but no edge in its model, best first.
	// Past the first maxNetworkLinks, only those with a listed finding are kept. ExtraLinkCount counts all.
	ExtraLinks     []pairView `json:"extraLinks"`
	ExtraLinkCount int        `json:"extraLinkCount"`
}

type pairView struct {
	A int `json:"a"` // index in the subset's genes
	B int `json:"b"`
	// Finding is the rank of a finding on the pair, from any subset, or 0 if it has none.
	Finding int `json:"finding,omitempty"`
}

type edgeView struct {
	pairView
	R         float64  `json:"r"`
	Eligible  bool     `json:"eligible,omitempty"`
	Posterior *float64 `json:"posterior,omitempty"`
	Stability *float64 `json:"stability,omitempty"`
}

// pair is two genes, in sorted order.
type pair struct{ a, b string }

func pairOf(a, b string) pair { return pair{min(a, b), max(a, b)} }

// findingIndex looks up findings, whether the page lists them or not.
type findingIndex struct {
	// ranks holds each pair's best listed finding, or else its best finding.
	ranks    map[pair]int
	isListed map[pair]bool
	// pairs holds, for each of Run.Subsets, the pair of each of its findings.
	pairs map[int][]pair
}

func newFindingIndex(run Run, details []detail) findingIndex {
	index := findingIndex{map[pair]int{}, map[pair]bool{}, map[int][]pair{}}
	for i, f := range run.Findings {
		p, isListed := pairOf(f.A, f.B), details[i] >= listed
		if index.ranks[p] == 0 || isListed && !index.isListed[p] {
			index.ranks[p], index.isListed[p] = i+1, isListed
		}
		index.pairs[f.Subset] = append(index.pairs[f.Subset], p)
	}
	return index
}

// newSubsetView takes the subset that has this place in Run.Subsets.
func newSubsetView(s Subset, index findingIndex, place int) subsetView {
	assessment := cmp.Or(s.Evidence, &evidence.Assessment{})
	view := subsetView{
		Name: s.Name, Samples: s.Model.Score.Samples, Score: s.Model.Score.Total, PlainScore: s.PlainScore,
		Chains: orEmpty(s.ChainScores), Notes: orEmpty(slices.Concat(s.Notes, assessment.Notes)), HeldOut: assessment.HeldOut,
		Genes: orEmpty(lists.Map(s.Model.Variables, func(v sggm.Variable) string { return v.Name })),
		Edges: []edgeView{}, ExtraLinks: []pairView{}, ValidatedStrata: s.ValidatedStrata, FindingCount: len(index.pairs[place]),
	}
	genes, isEdge := lists.Places(view.Genes), map[pair]bool{}
	for _, e := range link.Of(s.Name, s.Model, s.Evidence) {
		p := pairOf(e.A, e.B)
		isEdge[p] = true
		view.Edges = append(view.Edges, edgeView{
			pairView: pairView{genes[e.A], genes[e.B], index.ranks[p]}, R: *short(&e.PartialCorrelation),
			Eligible: len(e.Evidence.Neighbours) > 0, Posterior: short(e.Posterior), Stability: short(e.Evidence.Stability),
		})
	}
	for _, p := range lists.Distinct(index.pairs[place]) {
		if isEdge[p] {
			continue
		}
		view.ExtraLinkCount++
		if view.ExtraLinkCount <= maxNetworkLinks || index.isListed[p] && len(view.ExtraLinks) < maxMatrixLinks {
			view.ExtraLinks = append(view.ExtraLinks, pairView{genes[p.a], genes[p.b], index.ranks[p]})
		}
	}
	return view
}
