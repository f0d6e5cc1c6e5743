package report

// contextKey tells a column from a gene of the same name.
type contextKey struct {
	Name     string `json:"name"`
	IsColumn bool   `json:"isColumn,omitempty"`
}

func (f Finding) contextKey() contextKey { return contextKey{f.Context, f.IsColumn} }

type contextView struct {
	contextKey
	Links int `json:"links"`
}

// contextViews returns every column, and the genes that have a listed finding.
func contextViews(run Run, details []detail) []contextView {
	isListed := map[contextKey]bool{}
	for i, f := range run.Findings {
		if details[i] >= listed {
			isListed[f.contextKey()] = true
		}
	}
	views := []contextView{}
	for _, c := range run.Contexts {
		if key := (contextKey{c.Context, c.IsColumn}); c.IsColumn || isListed[key] {
			views = append(views, contextView{key, c.Links})
		}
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
