package report

import (
	"math"
	"slices"
	"strconv"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/plotdata"
	"github.com/sggm-step/sggm-step/pkg/internal/output/sentences"
	"github.com/sggm-step/sggm-step/pkg/internal/support/jsonfile"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

type findingView struct {
	Rank        int              `json:"rank"`    // its row in findings.tsv, from 1
	Subset      int              `json:"subset"`  // index in results.Subsets
	Context     int              `json:"context"` // index in results.Contexts
	A           string           `json:"a"`
	B           string           `json:"b"`
	Given       []string         `json:"given,omitempty"`
	Claim       prose.Phrase     `json:"claim"`
	Verdict     findings.Verdict `json:"verdict"`
	Weak        groupView        `json:"weak"`
	Strong      groupView        `json:"strong"`
	OtherLevels int              `json:"otherLevels,omitempty"`
	ExplainedBy []string         `json:"explainedBy,omitempty"`
	// Caveats has the codes, and Doubts states each of them.
	Caveats      []string       `json:"caveats,omitempty"`
	Doubts       []prose.Phrase `json:"doubts,omitempty"`
	ZerosLeftOut int            `json:"zerosLeftOut,omitempty"`
	Indirect     bool           `json:"indirect,omitempty"`
	HasStratum   bool           `json:"hasStratum,omitempty"`
	IsNew        bool           `json:"isNew,omitempty"` // since the earlier version
	P            float64        `json:"p"`
	Q            float64        `json:"q"`
	// Only a pictured finding has Others, a Profile or its Measured values.
	Others   []groupView   `json:"others,omitempty"`
	Profile  []stepView    `json:"profile,omitempty"`
	Measured *measuredView `json:"measured,omitempty"`
}

// estimate is a correlation with its 95% interval.
type estimate struct {
	R    float64 `json:"r"`
	Low  float64 `json:"low"`
	High float64 `json:"high"`
}

type groupView struct {
	estimate
	Where    prose.Phrase `json:"where"`
	Level    string       `json:"level,omitempty"`
	Samples  int          `json:"samples"`
	Subjects int          `json:"subjects,omitempty"`
	// Usual is the interval that does not allow for selection, if that is another.
	Usual []float64 `json:"usual,omitempty"`
	// Only a pictured finding has Points, two bytes a sample, or the Ranges of its context, with null for no bound.
	Points []byte        `json:"points,omitempty"`
	Ranges [][2]*float64 `json:"ranges,omitempty"`
}

type stepView struct {
	estimate
	At float64 `json:"at"`
}

// findingViews returns the listed findings, those without a caveat first. subsets holds the place on the page of each of run.Subsets.
func findingViews(run Run, details []detail, contexts []contextView, subsets []int) []findingView {
	places := map[contextKey]int{}
	for i, c := range contexts {
		places[c.contextKey] = i
	}
	views, isNew := []findingView{}, newRanks(run.Changes)
	for _, i := range leadingOrder(run) {
		if f := run.Findings[i]; details[i] >= listed {
			view := newFindingView(f.labelled(run), details[i])
			view.Rank, view.Subset, view.Context, view.IsNew = i+1, subsets[f.Subset], places[f.contextKey()], isNew[i+1]
			views = append(views, view)
		}
	}
	return views
}

func (f Finding) labelled(run Run) Finding {
	f.Finding = new(sentences.Labelled(*f.Finding, run.Symbols))
	return f
}

// leadingOrder returns the indices of the findings without a caveat, and then of the others.
func leadingOrder(run Run) []int {
	var kinds [2][]int
	for i, f := range run.Findings {
		kind := min(1, f.Caveats())
		kinds[kind] = append(kinds[kind], i)
	}
	return slices.Concat(kinds[:]...)
}

func newFindingView(f Finding, d detail) findingView {
	view := findingView{
		A: f.A, B: f.B, Given: f.Given, Claim: sentences.Claim(*f.Finding), Verdict: f.Verdict,
		Weak: f.groupView(f.Weak, d), Strong: f.groupView(f.Strong, d), OtherLevels: len(f.Others) + f.OthersOmitted,
		Caveats: f.Caveats().Codes(), Doubts: sentences.Caveats(*f.Finding),
		ExplainedBy: f.ExplainedBy, ZerosLeftOut: f.ZerosLeftOut, Indirect: f.Indirect, HasStratum: f.HasStratum,
		P: rounded(f.PValue, 'g', chanceDigits), Q: rounded(f.QValue, 'g', chanceDigits),
	}
	if d < pictured {
		return view
	}
	view.Measured = newMeasuredView(f.Weak.Measured, f.Strong.Measured)
	for _, g := range f.Others {
		view.Others = append(view.Others, f.groupView(g, d))
	}
	for _, s := range f.Profile {
		view.Profile = append(view.Profile, stepView{newEstimate(s.R, s.Low, s.High), rounded(s.At, 'g', 8)})
	}
	return view
}

// groupView shows one of the finding's groups, with the ranges that its profile shades.
func (f Finding) groupView(g findings.Group, d detail) groupView {
	view := newGroupView(g, sentences.Where(g.Region, f.Context), d)
	if d == pictured {
		view.Ranges = ranges(g.Region)
	}
	return view
}

func newGroupView(g findings.Group, where prose.Phrase, d detail) groupView {
	view := groupView{estimate: newEstimate(g.R, g.Low, g.High), Where: where, Level: g.Region.Level, Samples: g.Samples, Subjects: g.Subjects}
	if g.Usual != [2]float64{g.Low, g.High} && g.Usual != [2]float64{} {
		view.Usual = []float64{rounded(g.Usual[0], 'f', 2), rounded(g.Usual[1], 'f', 2)}
	}
	if d < pictured {
		return view
	}
	for i := range g.Points.Len() {
		view.Points = append(view.Points, plotdata.ResidualByte(g.Points.U[i]), plotdata.ResidualByte(g.Points.V[i]))
	}
	return view
}

// newEstimate keeps the two decimals that a finding's sentence has.
func newEstimate(r, low, high float64) estimate {
	return estimate{rounded(r, 'f', 2), rounded(low, 'f', 2), rounded(high, 'f', 2)}
}

// ranges returns the intervals that make up a region. A level has none.
func ranges(r findings.Region) [][2]*float64 {
	bound := func(x float64) *float64 {
		if math.IsInf(x, 0) {
			return nil
		}
		return &x
	}
	switch {
	case r.Level != "":
		return nil
	case r.Outside:
		return [][2]*float64{{nil, bound(r.Low)}, {bound(r.High), nil}}
	}
	return [][2]*float64{{bound(r.Low), bound(r.High)}}
}

// rounded returns x as strconv.FormatFloat prints it.
func rounded(x float64, format byte, digits int) float64 {
	y, err := strconv.ParseFloat(strconv.FormatFloat(x, format, digits, 64), 64)
	if err != nil {
		return x
	}
	return y
}

// chanceDigits is how many significant digits a p-value or a q-value keeps.
const chanceDigits = 5

// optionalChance rounds a p-value or a q-value. It returns nil for NaN, which JSON cannot hold.
func optionalChance(p float64) *float64 {
	return jsonfile.UnlessNaN(rounded(p, 'g', chanceDigits))
}
