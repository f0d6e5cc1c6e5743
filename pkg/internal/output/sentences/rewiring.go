package sentences

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/input/names/symbols"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/rewiring"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/programmes"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// Rewiring words the rows of a table. Its own copies of the table and of the programmes show the genes by their symbols.
type Rewiring struct {
	*rewiring.Table
	// Tallies are in the order of the contexts. Programmes is nil if there are none.
	Tallies    []rewiring.Tally
	Programmes *programmes.Set
	labels     map[string]prose.Phrase
}

// NewRewiring takes the programmes that the table was tested against.
func NewRewiring(t *rewiring.Table, set *programmes.Set, names *symbols.Table) *Rewiring {
	r := &Rewiring{Table: labelledRewiring(*t, names), Tallies: t.Tallies(), labels: map[string]prose.Phrase{}}
	if set == nil {
		return r
	}
	r.Programmes = new(*set)
	r.Programmes.Genes = lists.Map(set.Genes, names.Symbol)
	for _, p := range set.Programmes {
		r.labels[p.Name] = ProgrammeLabel(r.Programmes, p)
	}
	return r
}

// Label names a context.
func (r *Rewiring) Label(context int) prose.Phrase {
	if c := r.Contexts[context]; c.Kind != findings.Programme {
		return prose.Phrase{"", c.Name}
	}
	return r.labels[r.Contexts[context].Name]
}

// About describes a context that is a programme, with so many genes at each end.
func (r *Rewiring) About(context, genes int) []prose.Phrase {
	for _, p := range cmp.Or(r.Programmes, &programmes.Set{}).Programmes {
		if c := r.Contexts[context]; c.Kind == findings.Programme && c.Name == p.Name {
			return Programme(r.Programmes, p, genes)
		}
	}
	return nil
}

// Ranked returns the tallies, those with most rewired genes first.
func (r *Rewiring) Ranked() []rewiring.Tally {
	ranked := slices.Clone(r.Tallies)
	slices.SortStableFunc(ranked, func(x, y rewiring.Tally) int {
		return cmp.Or(cmp.Compare(len(y.Genes), len(x.Genes)), cmp.Compare(len(y.Subsets), len(x.Subsets)),
			cmp.Compare(y.GenesWithCaveat+y.SubsetsWithCaveat, x.GenesWithCaveat+x.SubsetsWithCaveat))
	})
	return ranked
}

// Claim states a row without its details, such as "The links of ME1 change with programme 5 (NQO1, SRXN1, SLC7A11)".
func (r *Rewiring) Claim(row rewiring.Row) (p prose.Phrase) {
	pool := r.Pools[row.Pool]
	p.Say(map[bool]string{false: "The links of ", true: "The links within "}[pool.IsSubset])
	p.Name(pool.Name)
	switch {
	case row.IsSignificant():
		p.Say(" change with ")
	case row.IsTested():
		p.Say(" show no clear change with ")
	default:
		p.Say(" could not be tested against ")
	}
	p.Append(r.Label(row.Context))
	return p
}

// Groups names the two that a row compares, such as "ESR1 is low" and "ESR1 is high". Each follows the word "where".
func (r *Rewiring) Groups(row rewiring.Row) [2]prose.Phrase {
	c := r.Contexts[row.Context]
	switch {
	case c.Levels == nil:
		return [2]prose.Phrase{{"", c.Name, " is low"}, {"", c.Name, " is high"}}
	case len(c.Levels) == 2:
		return [2]prose.Phrase{{"", c.Name, " is ", c.Levels[1-row.Level]}, {"", c.Name, " is ", c.Levels[row.Level]}}
	}
	return [2]prose.Phrase{{"", c.Name, " is not ", c.Levels[row.Level]}, {"", c.Name, " is ", c.Levels[row.Level]}}
}

// Statement is the claim of a significant row with the links that change most or, for a subset, with how it compares with the others.
func (r *Rewiring) Statement(row rewiring.Row) prose.Phrase {
	p, links, groups := r.Claim(row), r.LinksOf(row), r.Groups(row)
	if len(links) == 0 {
		return p
	}
	if !r.Pools[row.Pool].IsSubset {
		p.Say(", most of all with ")
		p.Names(lists.Map(links[:min(3, len(links))], func(l rewiring.Link) string { return l.B }), " and ")
		p.Say(": with ")
	} else {
		if tally := r.Tallies[row.Context]; row.StandsOut {
			p.Say(", more than those of most subsets")
		} else if tally.IsBroad() {
			p.Say(fmt.Sprintf(", as do those of %d of %d subsets, and not clearly more", len(tally.Subsets)+tally.SubsetsWithCaveat, tally.SubsetsTested))
		}
		p.Say(": between ")
		p.Name(links[0].A)
		p.Say(" and ")
	}
	p.Name(links[0].B)
	for g, group := range groups {
		p.Say([]string{", r = ", ", against "}[g] + prose.Correlation(links[0].R(g)) + " where ")
		p.Append(group)
	}
	return p
}

// Sentence is the claim of any row, with the details and the caveats of a significant one.
func (r *Rewiring) Sentence(row rewiring.Row) prose.Phrase {
	if !row.IsSignificant() {
		return r.Claim(row)
	}
	p := r.Statement(row)
	for _, caveat := range r.Caveats(row) {
		p.Say("; ")
		p.Append(caveat)
	}
	return p
}

// Caveats states those of a significant row.
func (r *Rewiring) Caveats(row rewiring.Row) (all []prose.Phrase) {
	if row.Caveats&findings.GeneOff != 0 {
		all = append(all, prose.Phrase{"a gene of most of these links is hardly expressed where they are weak"})
	}
	if row.Caveats&findings.SameGene != 0 {
		all = append(all, prose.Phrase{"this rests mostly on several probes of one gene"})
	}
	return append(all, Caveats(findings.Finding{DiffersInDepth: row.Caveats&findings.Depth != 0, ConfoundedWith: row.Detail.ConfoundedWith})...)
}

// Counts states a tally, such as "312 genes (and 20 with a caveat), 46 of 50 subsets".
func Counts(t rewiring.Tally) string {
	text := prose.Count(len(t.Genes), "gene") + withCaveat(t.GenesWithCaveat)
	if t.SubsetsTested > 1 {
		text += fmt.Sprintf(", %d of %d subsets%s", len(t.Subsets), t.SubsetsTested, withCaveat(t.SubsetsWithCaveat))
	}
	return text
}

func withCaveat(n int) string {
	if n == 0 {
		return ""
	}
	return fmt.Sprintf(" (and %d with a caveat)", n)
}

// SubsetsLead introduces a tally's notable subsets, or stands alone if there are none. It is empty if there is nothing to say.
func (r *Rewiring) SubsetsLead(t rewiring.Tally) string {
	const nearlyAll = 0.8
	broad := "It rewires most subsets"
	if float64(len(t.Subsets)+t.SubsetsWithCaveat) >= nearlyAll*float64(t.SubsetsTested) {
		broad = "It rewires nearly every subset"
	}
	switch hasNotable := len(r.Notable(t)) > 0; {
	case t.IsBroad() && hasNotable:
		return broad + ". Above the rest: "
	case t.IsBroad() && t.SubsetsWithCaveat > 0:
		return broad + ", and none without a caveat stands above the rest."
	case t.IsBroad():
		return broad + ", and none stands above the rest."
	case hasNotable && t.SubsetsTested > 1:
		return "Subsets: "
	}
	return ""
}

// Modulators states how many context genes modulate a gene in focus.
func Modulators(m rewiring.Modulation) prose.Phrase {
	return prose.Phrase{"The links of ", m.Gene, fmt.Sprintf(" change with %d of %s%s", len(m.Rows), prose.Count(m.Tested, "context gene"), withCaveat(m.WithCaveat))}
}
