package report

// contextKey tells a column from a gene of the same name.
type contextKey struct {
	Name     string `json:"name"`
	IsColumn bool   `json:"isColumn,omitempty"`
}

func (f Finding) contextKey() contextKey { return contextKey{f.Context, f.IsColumn} }

type contextView struct {
	contextKey
	Links      int `json:"links"`
	WithCaveat int `json:"withCaveat,omitempty"`
	// TwinOf is the index of a gene with more links that this one is a near twin of, and TwinR their correlation.
	TwinOf *int    `json:"twinOf,omitempty"`
	TwinR  float64 `json:"twinR,omitempty"`
}

// contextViews returns every column, the genes that have a listed finding, and those that lead their twins.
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
		view := contextView{contextKey: contextKey{c.Context, c.IsColumn}, Links: c.Links, WithCaveat: c.WithCaveat}
		if !c.IsColumn && !isListed[view.contextKey] {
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
	Column   string `json:"column,omitempty"` // empty for the genes
	Pairs    int    `json:"pairs"`
	Findings int    `json:"findings"`
}

func familyViews(run Run) []familyView {
	views := []familyView{}
	for _, f := range run.Families {
		views = append(views, familyView{f.Column, f.Pairs, f.Findings})
	}
	return views
}
