package report

import (
	"cmp"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/evidence"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/output/sentences"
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
	// Networks has the PlainEdges, which are places in Genes, in the groups of each column.
	Networks   []findings.Networks `json:"networks,omitempty"`
	PlainEdges [][2]int            `json:"plainEdges,omitempty"`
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

// pair is two genes by their numbers in a findingIndex, the lower first. It is small, as a run can have millions.
type pair [2]int32

// findingIndex looks up findings, whether the page lists them or not.
type findingIndex struct {
	all     []Finding
	details []detail
	genes   map[string]int32
	// ranks holds each pair's best listed finding, or else its best finding.
	ranks map[pair]int32
	// inSubset holds, for each of Run.Subsets, the indices of its findings.
	inSubset map[int][]int32
}

func newFindingIndex(run Run, details []detail) findingIndex {
	index := findingIndex{run.Findings, details, map[string]int32{}, map[pair]int32{}, map[int][]int32{}}
	for i, f := range run.Findings {
		if p := index.pairOf(f.A, f.B); index.ranks[p] == 0 || details[i] >= listed && !index.isListed(p) {
			index.ranks[p] = int32(i + 1)
		}
		index.inSubset[f.Subset] = append(index.inSubset[f.Subset], int32(i))
	}
	return index
}

// pairOf numbers the genes that are new to it.
func (x findingIndex) pairOf(a, b string) pair {
	for _, name := range [...]string{a, b} {
		if x.genes[name] == 0 {
			x.genes[name] = int32(len(x.genes) + 1)
		}
	}
	return pair{min(x.genes[a], x.genes[b]), max(x.genes[a], x.genes[b])}
}

// isListed takes a pair that has a finding.
func (x findingIndex) isListed(p pair) bool { return x.details[x.ranks[p]-1] >= listed }

// newSubsetView takes the subset that has this place in Run.Subsets.
func newSubsetView(s Subset, index findingIndex, place int, book geneBook) subsetView {
	assessment := cmp.Or(s.Evidence, &evidence.Assessment{})
	view := subsetView{
		Name: s.Name, Samples: s.Model.Score.Samples, Score: s.Model.Score.Total, PlainScore: s.PlainScore,
		Chains: orEmpty(s.ChainScores), Notes: orEmpty(slices.Concat(s.Notes, assessment.Notes)), HeldOut: assessment.HeldOut,
		Genes: orEmpty(lists.Map(s.Model.Variables, func(v sggm.Variable) string { return v.Name })),
		Edges: []edgeView{}, ExtraLinks: []pairView{}, ValidatedStrata: s.ValidatedStrata, FindingCount: len(index.inSubset[place]),
	}
	genes, isSeen := lists.Places(view.Genes), map[pair]bool{}
	if view.Genes, view.Networks = book.enter(view.Genes...), s.Networks; len(s.Networks) > 0 {
		view.PlainEdges = lists.Map(s.Plain.Edges, func(e sggm.Edge) [2]int { return [2]int{genes[e.A], genes[e.B]} })
	}
	for _, e := range sentences.LinksOf(s.Name, s.Model, s.Evidence) {
		p := index.pairOf(e.A, e.B)
		isSeen[p] = true
		view.Edges = append(view.Edges, edgeView{
			pairView: pairView{genes[e.A], genes[e.B], int(index.ranks[p])}, R: *short(&e.PartialCorrelation),
			Eligible: len(e.Evidence.Neighbours) > 0, Posterior: short(e.Posterior), Stability: short(e.Evidence.Stability),
		})
	}
	for _, i := range index.inSubset[place] {
		f := index.all[i]
		p := index.pairOf(f.A, f.B)
		if isSeen[p] {
			continue
		}
		isSeen[p] = true
		view.ExtraLinkCount++
		if view.ExtraLinkCount <= maxNetworkLinks || index.isListed(p) && len(view.ExtraLinks) < maxMatrixLinks {
			view.ExtraLinks = append(view.ExtraLinks, pairView{genes[min(f.A, f.B)], genes[max(f.A, f.B)], int(index.ranks[p])})
		}
	}
	return view
}
