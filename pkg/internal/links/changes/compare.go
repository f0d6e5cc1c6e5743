package changes

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/symbols"
	"github.com/sggm-step/sggm-step/pkg/internal/links/replication"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/programmes"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// Version is what a comparison needs of one version.
type Version struct {
	Fingerprint string
	// Method tells versions apart that different releases computed in different ways.
	Method int
	// Options are the flags that decide a result, by name.
	Options map[string]string
	// Input is nil if its release recorded none. InputGenes counts its genes all the same.
	Input      *Input
	InputGenes int
	// Subsets are those that could be fitted.
	Subsets []Subset
	// Findings are in the order of their table. If no link was tested, WhyNoFindings says why, in words that follow "it".
	Findings      []Finding
	WhyNoFindings string
	// Rewired are the significant rows of its table rewiring, if it HasRewiring. Programmes is nil if it has none.
	Rewired     []replication.Rewired
	HasRewiring bool
	Programmes  *programmes.Set
	// Cohort has the genes of both versions' findings, as far as they are in a subset of this one.
	Cohort     *replication.Cohort
	Covariates []expression.Covariate
	// Unannounced is that of the version's own comparison.
	Unannounced []Baseline
}

// Subset is a group of genes with the edges of its best-scoring model.
type Subset struct {
	Name  string
	Genes []string
	Edges [][2]string
}

// Finding is a row of a version's table findings.
type Finding struct {
	replication.Target
	// LeastZ is the statistic that it needed to be reported.
	Q, LeastZ float64
	// turn counts the better findings of its version that have the same pair and kind of context.
	turn int
}

func targetsOf(found []Finding) []replication.Target {
	return lists.Map(found, func(f Finding) replication.Target { return f.Target })
}

// side is a version with an index of its genes.
type side struct {
	*Version
	// name is "this version" or "the earlier version".
	name      string
	subsetsOf map[string][]int
	inInput   map[string]int
	// own and other are this version's cohort and the other one's, both with the scores of this version's programmes.
	own, other *replication.Cohort
	// symbols are those of the later version.
	symbols *symbols.Table
}

func newSide(v *Version, other *replication.Cohort, name string) side {
	s := side{Version: v, name: name, subsetsOf: map[string][]int{}}
	s.own, s.other = replication.Carry(v.Programmes, v.Cohort, other)
	turns := map[key]int{}
	for i := range v.Findings {
		v.Findings[i].turn = 0
		k := keyOf(v.Findings[i])
		v.Findings[i].turn = turns[k]
		turns[k]++
	}
	for i, subset := range v.Subsets {
		for _, gene := range subset.Genes {
			s.subsetsOf[gene] = append(s.subsetsOf[gene], i)
		}
	}
	if v.Input != nil {
		s.inInput = lists.Places(v.Input.Genes)
	}
	return s
}

// neverHad reports whether a gene is known to be absent from the version's input.
func (s side) neverHad(gene string) bool {
	_, present := s.inInput[gene]
	return s.Input != nil && !present
}

// notInInput is the note on such a gene.
func (s side) notInInput(gene string) string {
	return fmt.Sprintf("%s is not in the input of %s", s.symbols.Label(gene), s.name)
}

// whyApart says why the version's search could not link two genes, or returns "" if it could.
func (s side) whyApart(a, b string) string {
	for _, gene := range []string{a, b} {
		if s.neverHad(gene) {
			return s.notInInput(gene)
		}
		if s.subsetsOf[gene] == nil {
			return fmt.Sprintf("%s is in no fitted subset of %s", s.symbols.Label(gene), s.name)
		}
	}
	if !slices.ContainsFunc(s.subsetsOf[a], func(i int) bool { return slices.Contains(s.subsetsOf[b], i) }) {
		return "the two genes share no subset in " + s.name
	}
	return ""
}

// Compare says what differs between a version and the one before it.
func Compare(ctx context.Context, earlier, this *Version, threads int) (*Comparison, error) {
	then, now := newSide(earlier, this.Cohort, "the earlier version"), newSide(this, earlier.Cohort, "this version")
	then.symbols, now.symbols = this.Cohort.Symbols, this.Cohort.Symbols
	input := compareInputs(earlier, this)
	added, unchecked, err := independentSamples(ctx, then.own, then.other, input.samples.added, threads)
	if err != nil {
		return nil, err
	}
	c := &Comparison{Earlier: earlier.Fingerprint, AddedSamples: len(added.Samples)}
	var onAdded []replication.Result
	if c.AddedSamples > 0 {
		if onAdded, err = replication.Test(ctx, targetsOf(earlier.Findings), then.own, added, replication.Options{Threads: threads}); err != nil {
			return nil, err
		}
		c.Added, _ = replication.Count(onAdded)
	}
	if c.Rows, c.Unannounced, err = compareFindings(ctx, then, now, onAdded, threads); err != nil {
		return nil, err
	}
	c.Rows = append(newsFirst(c.Rows), newsFirst(compareEdges(then, now))...)
	if err := c.compareRewiring(ctx, then, now, added, threads); err != nil {
		return nil, err
	}
	c.describe(then, now, input)
	if unchecked != "" && c.AddedSamples > 0 {
		c.Limits = append(c.Limits, fmt.Sprintf("Only their names show that the added samples are new, as %s.", unchecked))
	}
	return c, nil
}

// Unreadable stands in for Compare if the earlier version cannot be read.
func Unreadable(earlier string, cause error, this *Version) *Comparison {
	c := &Comparison{Earlier: earlier, Headline: "The earlier version cannot be read, so nothing was compared", Limits: []string{fmt.Sprintf("The version %s cannot be read: %v.", earlier, cause)}}
	for i, f := range this.Findings {
		c.Rows = append(c.Rows, findingRow(f, i+1))
	}
	c.Rows = append(c.Rows, edgeRows(this.Subsets)...)
	c.Rewiring = lists.Map(this.Rewired, rewiredRow)
	for _, rows := range [][]Row{c.Rows, c.Rewiring} {
		for i := range rows {
			rows[i].Change, rows[i].Note, rows[i].InThis = NotTested, "the earlier version cannot be read", true
		}
	}
	return c
}

// carriedOver returns this version's values of the samples that the earlier one had too.
func carriedOver(then, now side) *replication.Cohort {
	return now.own.Where(lists.Map(now.own.Samples, lists.Among(then.own.Samples)))
}

// independentSamples returns the added samples, less those that are an earlier sample or patient under another name.
// unchecked is as in [replication.Shared].
func independentSamples(ctx context.Context, earlier, this *replication.Cohort, names []string, threads int) (added *replication.Cohort, unchecked string, err error) {
	isAdded := lists.Among(names)
	keep := lists.Map(this.Samples, isAdded)
	if slices.Contains(keep, true) {
		shared, err := replication.SharedSamples(ctx, earlier, this, threads)
		if err != nil {
			return nil, "", err
		}
		unchecked = shared.Unchecked
		for s, isShared := range shared.Any() {
			keep[s] = keep[s] && !isShared
		}
	}
	return this.Where(keep), unchecked, nil
}

func newsFirst(rows []Row) []Row {
	order := []Change{New, Lost, NotTested, Kept}
	slices.SortStableFunc(rows, func(x, y Row) int { return cmp.Compare(slices.Index(order, x.Change), slices.Index(order, y.Change)) })
	return rows
}

// listed is "3 samples added: a, b, c."
func listed(names []string, noun, verb string) string {
	return fmt.Sprintf("%s %s: %s.", prose.Count(len(names), noun), verb, prose.SomeOf(names))
}
