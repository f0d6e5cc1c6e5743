package report

import "github.com/sggm-step/sggm-step/pkg/internal/links/findings"

// contextKey tells a column from a gene or a programme of the same name.
type contextKey struct {
	Name string        `json:"name"`
	Kind findings.Kind `json:"kind"`
}

func (f Finding) contextKey() contextKey { return contextKey{f.Context, f.Kind} }

type contextView struct {
	contextKey
	Links      int `json:"links"`
	WithCaveat int `json:"withCaveat,omitempty"`
	// TwinOf is the index of a gene with more links that this one is a near twin of, and TwinR their correlation.
	TwinOf *int    `json:"twinOf,omitempty"`
	TwinR  float64 `json:"twinR,omitempty"`
}

// contextViews returns every column and programme, the genes that have a listed finding, and those that lead their twins.
func contextViews(run Run, details []detail) []contextView {
	isListed := map[contextKey]bool{}
	for i, f := range run.Findings {
		if details[i] >= listed {
			isListed[f.contextKey()] = true
		}
	}
	for _, c := range run.Contexts {
		if c.Twin.Gene != "" && isListed[contextKey{Name: c.Context}] {
			isListed[contextKey{Name: c.Twin.Gene}] = true
		}
	}
	views, places := []contextView{}, map[contextKey]int{}
	for _, c := range run.Contexts {
		view := contextView{contextKey: contextKey{c.Context, c.Kind}, Links: c.Links, WithCaveat: c.WithCaveat}
		if c.Kind == findings.Gene && !isListed[view.contextKey] {
			continue
		}
		if leader, has := places[contextKey{Name: c.Twin.Gene}]; has {
			view.TwinOf, view.TwinR = &leader, rounded(c.Twin.R, 'f', 2)
		}
		views, places[view.contextKey] = append(views, view), len(views)
	}
	return views
}

type familyView struct {
	Kind     findings.Kind `json:"kind"`
	Pairs    int           `json:"pairs"`
	Findings int           `json:"findings"`
}

func familyViews(run Run) []familyView {
	views := []familyView{}
	for _, f := range run.Families {
		views = append(views, familyView{f.Kind, f.Pairs, f.Findings})
	}
	return views
}
