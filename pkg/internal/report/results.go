package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/evidence"
	"github.com/sggm-step/sggm-step/pkg/internal/link"
	"github.com/sggm-step/sggm-step/pkg/internal/plotdata"
	"github.com/sggm-step/sggm-step/pkg/internal/support/omission"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// results is the JSON that the page's script reads. web/types.d.ts mirrors it.
type results struct {
	Title     string              `json:"title"`
	Version   string              `json:"version"`
	Genes     int                 `json:"genes"`
	Samples   int                 `json:"samples"`
	Pairs     int                 `json:"pairs"`
	Threshold float64             `json:"threshold"`
	Settings  []Setting           `json:"settings"`
	Warnings  []string            `json:"warnings"`
	Before    []plotdata.Spread   `json:"before"`
	After     []plotdata.Spread   `json:"after"`
	LeftOut   []omission.Omission `json:"leftOut"`
	Subsets   []subsetView        `json:"subsets"`
	Findings  []finding           `json:"findings"` // best first
}

type subsetView struct {
	Name       string            `json:"name"`
	Genes      []string          `json:"genes"`
	Samples    int               `json:"samples"`
	Score      float64           `json:"score"`
	PlainScore float64           `json:"plainScore"`
	Chains     []float64         `json:"chains"`
	Notes      []string          `json:"notes"`
	HeldOut    *evidence.HeldOut `json:"heldOut,omitempty"`
	Edges      []edgeView        `json:"edges"`
}

type edgeView struct {
	A         int      `json:"a"` // index in the subset's genes
	B         int      `json:"b"`
	R         float64  `json:"r"`
	Eligible  bool     `json:"eligible,omitempty"`
	Posterior *float64 `json:"posterior,omitempty"`
	Stability *float64 `json:"stability,omitempty"`
}

// finding is a stratified edge of one subset.
type finding struct {
	Subset     int               `json:"subset"`
	Edge       int               `json:"edge"`
	Sentence   prose.Phrase      `json:"sentence"`
	Condition  string            `json:"condition"`
	Context    []string          `json:"context"` // the genes that the stratum bounds
	Neighbours []string          `json:"neighbours"`
	Samples    int               `json:"samples"`
	Inside     *float64          `json:"inside,omitempty"`
	Outside    *float64          `json:"outside,omitempty"`
	Gain       float64           `json:"gain"`
	P          *float64          `json:"p,omitempty"`
	Q          *float64          `json:"q,omitempty"`
	Supported  bool              `json:"supported"`
	Stability  *float64          `json:"stability,omitempty"`
	Picture    *plotdata.Picture `json:"picture,omitempty"`

	link link.Link
}

func newResults(run Run) results {
	r := results{
		Title: run.Title, Version: run.Version, Genes: run.Genes, Samples: run.Samples,
		Pairs: run.Pairs, Threshold: evidence.Threshold,
		Settings: listed(run.Settings), Warnings: listed(run.Warnings), LeftOut: listed(run.LeftOut),
		Before: listed(run.Before), After: listed(run.After),
		Subsets: []subsetView{}, Findings: []finding{},
	}
	for _, s := range run.Subsets {
		if s.Model != nil {
			r.add(s)
		}
	}
	slices.SortStableFunc(r.Findings, func(f, g finding) int { return link.BestFirst(f.link, g.link) })
	return r
}

func (r *results) add(s Subset) {
	assessment := cmp.Or(s.Evidence, &evidence.Assessment{})
	view := subsetView{
		Name: s.Name, Samples: s.Model.Score.Samples, Score: s.Model.Score.Total, PlainScore: s.PlainScore,
		Chains: listed(s.ChainScores), Notes: listed(slices.Concat(s.Notes, assessment.Notes)), HeldOut: assessment.HeldOut,
		Genes: []string{}, Edges: []edgeView{},
	}
	index := make(map[string]int, len(s.Model.Variables))
	for v, variable := range s.Model.Variables {
		index[variable.Name] = v
		view.Genes = append(view.Genes, variable.Name)
	}
	for i, e := range link.Of(s.Name, s.Model, s.Evidence) {
		ev := e.Evidence
		view.Edges = append(view.Edges, edgeView{
			A: index[e.A], B: index[e.B], R: *short(&e.PartialCorrelation),
			Eligible: len(ev.Neighbours) > 0, Posterior: short(e.Posterior), Stability: short(ev.Stability),
		})
		if !e.Stratified() {
			continue
		}
		f := newFinding(e)
		f.Subset, f.Edge = len(r.Subsets), i
		if p := slices.IndexFunc(s.Pictures, func(p plotdata.Picture) bool { return p.Edge == i }); p >= 0 {
			f.Picture = &s.Pictures[p]
		}
		r.Findings = append(r.Findings, f)
	}
	r.Subsets = append(r.Subsets, view)
}

func newFinding(e link.Link) finding {
	ev := e.Evidence
	var context []string
	for _, box := range e.Stratum {
		context = append(context, prose.BoundedGenes(box)...)
	}
	slices.Sort(context)
	c := cmp.Or(e.Contrast, &sggm.Contrast{})
	return finding{
		link: e, Sentence: e.Sentence(), Condition: e.Condition(),
		Context: listed(slices.Compact(context)), Neighbours: listed(ev.Neighbours),
		Samples: c.SamplesInside, Inside: c.Inside, Outside: c.Outside, Gain: c.Gain,
		P: ev.PValue, Q: ev.QValue, Supported: e.Supported(), Stability: short(ev.StratumStability),
	}
}

// listed makes a nil slice encode as [] rather than null.
func listed[T any](items []T) []T {
	if items == nil {
		return []T{}
	}
	return items
}

// short rounds a share or a correlation, which keeps the page small.
func short(x *float64) *float64 {
	if x == nil {
		return nil
	}
	return new(math.Round(*x*1e4) / 1e4)
}
