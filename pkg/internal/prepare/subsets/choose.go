package subsets

import (
	"context"
	"fmt"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/genesets"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/dataset"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
)

// Auto leaves a number of a Request to the chooser.
const Auto = -1

const (
	defaultTop        = 1000
	defaultSubsetSize = 30
	// fewestExpressed genes must remain if the hardly expressed ones are to be passed over.
	fewestExpressed = 10
	oneGraphUpTo    = 100
)

// The names of the subsets that no gene set names.
const (
	AllGenes   = "all"
	NamedGenes = "genes"
	// FocusPrefix is followed by the gene in focus.
	FocusPrefix = "focus-"
)

// Request says which subsets the user wants.
type Request struct {
	// Sets each become a subset, if FromSets is true. With Strict, every name must be in the data.
	Sets             []genesets.Set
	FromSets, Strict bool
	// Otherwise the Top most variable genes form modules of at most Size. Zero is no limit.
	Top, Size int
	// Filter keeps genes out of every subset.
	Filter expression.Filter
	// Contexts are genes to keep although they may be in no subset.
	Contexts Contexts
	// Each gene of Focus gets a subset with so many of its closest Partners. Unless sets, Top or Size are given too, there are no others.
	Focus    []string
	Partners int
	// Variable is how many of the most variable, well-expressed genes are kept for MostVariable.
	Variable int
}

func (r Request) isOnlyFocus() bool {
	return len(r.Focus) > 0 && !r.FromSets && r.Top == Auto && r.Size == Auto
}

// Subset is a group of genes that gets a graph.
type Subset struct {
	Name string
	// Of the Requested names in a gene set, Found are in the data. Both are zero for a module.
	Requested, Found int
	Genes            []string
}

// Chooser picks the genes and subsets of a dataset, between the steps of its preprocessing.
// Screen can be called after any step. Shortlist comes after normalization, the
// last step that needs all genes, and Subsets comes last.
type Chooser struct {
	data     *dataset.Dataset
	request  Request
	unusable map[string]bool
	matched  matchedSets
	// Survey sets these. isLow marks the hardly expressed genes. leastExpressed words what
	// a gene needs, as in "10 reads", and is empty if the request does not pass over them.
	isLow          map[string]bool
	leastExpressed string
	areZScores     bool
	// shortlist holds the genes that may form modules, and contexts those of Request.Contexts.
	shortlist, contexts []string
	// focus has the matrix's names of Request.Focus. The spare genes are kept for later steps: the variable ones, and the possible partners.
	focus, variable, partners, spare []string
}

// NewChooser returns a chooser that changes the genes of d, and adds to its remarks.
func NewChooser(d *dataset.Dataset, request Request) *Chooser {
	return &Chooser{data: d, request: request, unusable: map[string]bool{}}
}

// Screen leaves out of all subsets the genes that fail the filter at present.
// when ends each reason, as " after normalization" does.
func (c *Chooser) Screen(ctx context.Context, when string) error {
	d := c.data
	reasons, err := c.request.Filter.Reasons(ctx, d.Matrix, d.Threads)
	var names []string
	for g, reason := range reasons {
		if name := d.Genes[g]; reason != "" && !c.unusable[name] {
			c.unusable[name] = true
			d.Remarks.Omit(remarks.Gene, name, reason+when)
			names = append(names, name)
		}
	}
	if len(names) > 0 {
		d.Remarks.Warn("left out %s as constant, nearly constant or too often missing%s (see --max-tied and --max-missing): %s", prose.Count(len(names), "gene"), when, prose.SomeOf(names))
	}
	return err
}

// Shortlist drops the genes that can be in no subset, and are no context.
func (c *Chooser) Shortlist() error {
	if err := c.setAside(); err != nil {
		return err
	}
	switch {
	case c.request.FromSets:
		if err := c.matchSets(); err != nil {
			return err
		}
		c.shortlist = c.usable(genesOf(c.matched.sets))
	case !c.request.isOnlyFocus():
		isTopGiven := c.request.Top != Auto
		c.settleDefaults()
		c.shortlist = c.mostVariable(isTopGiven)
	}
	if err := c.matchContexts(); err != nil {
		return err
	}
	c.keepWithContexts(c.shortlist)
	return nil
}

// Subsets returns the subsets, and leaves only their genes in the dataset, and after those the
// other context genes. They lie subset by subset, so that a shard can fetch its own in few reads.
func (c *Chooser) Subsets(ctx context.Context) (all []Subset, err error) {
	ofFocus, err := c.aroundFocus(ctx)
	if err != nil {
		return nil, err
	}
	c.spare = genesOf(ofFocus)
	switch {
	case c.request.FromSets:
		all, err = c.fromSets()
	case !c.request.isOnlyFocus():
		all, err = c.fromData(ctx)
	}
	if err != nil {
		return nil, err
	}
	all, c.spare = c.join(ofFocus, all), nil
	c.keepWithContexts(genesOf(all))
	return all, c.requireContexts()
}

// genesOf returns each gene of some subsets once, in the order in which they first appear.
func genesOf(all []Subset) (genes []string) {
	for _, s := range all {
		genes = append(genes, s.Genes...)
	}
	return lists.Distinct(genes)
}

// usable returns those of the names that passed the filter.
func (c *Chooser) usable(names []string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return c.unusable[name] })
}

// keep leaves only these genes, in this order.
func (c *Chooser) keep(names []string) {
	places := lists.Places(c.data.Genes)
	genes := make([]int, len(names))
	for i, name := range names {
		genes[i] = places[name]
	}
	c.data.KeepGenes(genes)
}

// omitAll records genes that are left out for one of the causes that call for no warning.
func (c *Chooser) omitAll(names []string, cause, reason string) {
	for _, name := range names {
		c.data.Remarks.LeftOut = append(c.data.Remarks.LeftOut, remarks.Omission{Kind: remarks.Gene, Name: name, Reason: reason, Cause: cause})
	}
}

func (c *Chooser) tooFewGenes() error {
	var reasons []string
	for _, o := range c.data.Remarks.LeftOut {
		if o.Kind == remarks.Gene && c.unusable[o.Name] {
			reasons = append(reasons, fmt.Sprintf("%s (%s)", o.Name, o.Reason))
		}
	}
	if len(reasons) == 0 && c.request.Strict {
		return fault.Inputf("%s: a graph needs %d genes or more: give more in --genes or, to ask what changes one gene's links, name it in --focus", c.data.URI, MinGenes)
	}
	if len(reasons) == 0 {
		return fault.Inputf("%s: a graph needs %d genes or more: give more, and check the orientation with inspect", c.data.URI, MinGenes)
	}
	return fault.Inputf("%s: fewer than %d usable genes remain without %s: give more, or see --max-tied and --max-missing", c.data.URI, MinGenes, prose.SomeOf(reasons))
}
