package report

import (
	"cmp"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/input/names/symbols"
	"github.com/sggm-step/sggm-step/pkg/internal/links/plotdata"
	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
	"github.com/sggm-step/sggm-step/pkg/internal/output/sentences"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// stratumView is the stratum of one edge of one subset.
type stratumView struct {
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

	link sentences.Link
}

// stratumViews returns the strata of the subset that has this place on the page.
func stratumViews(s Subset, place int, names *symbols.Table) (views []stratumView) {
	pictures := map[int]*plotdata.Picture{}
	for _, p := range s.Pictures {
		pictures[p.Edge] = labelledPicture(p, names)
	}
	for i, e := range sentences.LinksOf(s.Name, s.Model, s.Evidence) {
		if !e.Stratified() {
			continue
		}
		view := newStratumView(e.Labelled(names))
		view.Subset, view.Edge, view.Picture = place, i, pictures[i]
		views = append(views, view)
	}
	return views
}

func newStratumView(e sentences.Link) stratumView {
	ev := e.Evidence
	c := cmp.Or(e.Contrast, &sggm.Contrast{})
	return stratumView{
		link: e, Sentence: e.Sentence(), Condition: e.Condition(),
		Context: orEmpty(strata.BoundedGenes(e.Stratum...)), Neighbours: orEmpty(ev.Neighbours),
		Samples: c.SamplesInside, Inside: c.Inside, Outside: c.Outside, Gain: c.Gain,
		P: ev.PValue, Q: ev.QValue, Supported: e.Supported(), Stability: short(ev.StratumStability),
	}
}

func labelledPicture(p plotdata.Picture, names *symbols.Table) *plotdata.Picture {
	p.Profiles = lists.Map(p.Profiles, func(profile plotdata.Profile) plotdata.Profile {
		profile.Gene, profile.Among = names.Label(profile.Gene), slices.Clone(profile.Among)
		for i := 1; i < len(profile.Among); i += 2 {
			profile.Among[i] = names.Label(profile.Among[i])
		}
		return profile
	})
	return &p
}
