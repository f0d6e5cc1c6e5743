package table

import (
	"fmt"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/input/names/vocabulary"
	"github.com/sggm-step/sggm-step/pkg/internal/input/quality"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// orientation is a decision on where the genes are.
type orientation struct {
	genesIn  string
	evidence []string // the clues that agree
	doubts   []string // what the user should know all the same, in words that follow "although"
}

// A rank is a kind of evidence from names. The lower ranks are the surer.
type rank int

const (
	ofFormat rank = iota
	ofWanted
	ofAccessions
	ofHeader
	ofWellKnownGenes
	ofWords
	ofOtherNames
	ofNumberedRun
	ofNoIDs
	ranks
)

const giveGenesIn = "give --genes-in rows or --genes-in columns"

// namesSay gathers the clues of each rank.
func (a axes) namesSay(wanted []string) [ranks][]clue {
	clues := [ranks][]clue{a.byFormat(), a.byWanted(wanted), a.byAccessions(), a.byHeader(), a.byWellKnownGenes(), a.byWords(), a.otherNames, nil, a.byLackOfIDs()}
	if len(clues[ofWords]) == 0 {
		clues[ofNumberedRun] = a.byNumberedRun()
	}
	// A Xena table has "sample" in its corner, over its genes, so that word counts no more than the names themselves.
	if vocabulary.RoleOf(a.header) == vocabulary.Samples {
		clues[ofWords] = slices.Concat(clues[ofHeader], clues[ofWords], clues[ofNumberedRun])
		clues[ofHeader], clues[ofNumberedRun] = nil, nil
	}
	return clues
}

// orient decides where the genes are, unless given, the value of --genes-in, says so. A transposed
// matrix gives confident nonsense, so it goes by evidence and never by shape. The surest kind of
// name decides, and the values check the weaker kinds. If all that leaves it open, the user must decide.
func (a axes) orient(given string, wanted []string) (o orientation, err error) {
	clues := a.namesSay(wanted)
	if given != "" {
		o = orientation{genesIn: given, evidence: []string{"--genes-in says so"}}
	} else if o, err = a.decide(clues); err != nil {
		return o, err
	}
	var agreeing []string
	for r, ofRank := range clues {
		for _, c := range ofRank {
			if c.genesIn == o.genesIn {
				agreeing = append(agreeing, c.why)
			} else if rank(r) <= ofAccessions {
				o.doubts = append(o.doubts, c.why)
			}
		}
	}
	if given != "" {
		o.evidence = append(o.evidence, agreeing...)
	} else {
		o.evidence = append(agreeing, o.evidence...)
	}
	return o, nil
}

// decide returns the side, with only such evidence as is not among the clues.
func (a axes) decide(clues [ranks][]clue) (orientation, error) {
	surest := rank(slices.IndexFunc(clues[:], func(c []clue) bool { return len(c) > 0 }))
	if surest < 0 {
		if o, ok := a.byValuesAlone(); ok {
			return o, nil
		}
		return orientation{}, fault.Inputf("nothing tells whether the genes are the rows (%s) or the columns (%s); %s",
			prose.QuoteSome(a.rows[:min(3, len(a.rows))]), prose.QuoteSome(a.columns[:min(3, len(a.columns))]), giveGenesIn)
	}
	first := clues[surest][0]
	if i := slices.IndexFunc(clues[surest], func(c clue) bool { return c.genesIn != first.genesIn }); i >= 0 {
		return orientation{}, fault.Inputf("the genes could be in rows or in columns: %s, but %s; %s", first.why, clues[surest][i].why, giveGenesIn)
	}
	switch surest {
	case ofNumberedRun:
		return a.checkNumberedRun(first), nil
	case ofHeader, ofWords, ofOtherNames, ofNoIDs:
		return a.checkByValues(first, clues[ofWellKnownGenes]), nil
	}
	return orientation{genesIn: first.genesIn}, nil
}

// byValuesAlone decides where names do not.
func (a axes) byValuesAlone() (orientation, bool) {
	values, strength := a.byValues()
	genes, _ := a.side(values.genesIn)
	if strength == quality.Silent || vocabulary.AreReplicates(genes) {
		return orientation{}, false
	}
	const manyGenes = 20
	hints := a.hints(values.genesIn)
	o := orientation{values.genesIn, append([]string{values.why}, hints...), []string{"the best sign of it is only that " + values.why}}
	return o, int(strength)+len(hints) >= int(quality.Overwhelming) || strength == quality.Strong && len(genes) >= manyGenes
}

// checkByValues keeps the side of a clue, unless both the values and some well-known genes speak against it.
// That happens when a table is transposed and its corner cell stays.
func (a axes) checkByValues(first clue, wellKnown []clue) orientation {
	o := orientation{genesIn: first.genesIn}
	if len(wellKnown) > 1 || len(wellKnown) == 1 && wellKnown[0].genesIn == o.genesIn {
		return o
	}
	values, strength := a.byValues()
	against := strength >= quality.Strong && values.genesIn != o.genesIn
	switch {
	case against && len(wellKnown) > 0:
		return orientation{values.genesIn, []string{values.why}, []string{first.why}}
	case against:
		o.doubts = []string{values.why}
	case len(wellKnown) > 0:
		o.doubts = []string{wellKnown[0].why}
	case values.genesIn == o.genesIn:
		o.evidence = []string{values.why}
	}
	return o
}

// checkNumberedRun weighs the weakest clue. Numbered labels are mostly samples, but locus tags are numbered too.
func (a axes) checkNumberedRun(run clue) orientation {
	values, strength := a.byValues()
	if values.genesIn == run.genesIn {
		return orientation{genesIn: run.genesIn, evidence: []string{values.why}}
	}
	other := opposite(run.genesIn)
	against := a.hints(other)
	weight := int(strength) + len(against)
	if ids, name := a.side(other); vocabulary.CountsInFives(ids) {
		against[0] = fmt.Sprintf("the %s count in fives as locus tags do, such as %s", name, prose.Quote(ids[0]))
		weight = int(quality.Overwhelming)
	}
	if strength > quality.Silent {
		against = slices.Insert(against, 0, values.why)
	}
	switch {
	case weight >= int(quality.Overwhelming):
		return orientation{other, against, []string{run.why + ", as samples often are"}}
	case strength > quality.Silent:
		return orientation{genesIn: run.genesIn, doubts: []string{values.why}}
	}
	return orientation{genesIn: run.genesIn, doubts: []string{"the only sign of it is that " + run.why + ", and genes can be numbered too"}}
}
