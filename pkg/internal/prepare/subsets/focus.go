package subsets

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/symbols"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/ranks"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/simd"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
)

// setAside matches the genes in focus, and notes the genes that later steps need although they may be in no subset.
func (c *Chooser) setAside() error {
	d := c.data
	expressed := slices.DeleteFunc(c.usable(d.Genes), func(name string) bool { return c.isLow[name] })
	if c.request.Variable > 0 {
		c.variable = c.byVariance(expressed)[:min(len(expressed), c.request.Variable)]
	}
	if len(c.request.Focus) > 0 {
		index := d.Index().Avoiding(func(g int) bool { return c.unusable[d.Genes[g]] })
		match := index.Match(c.request.Focus)
		if err := d.RefuseUnmatched(index, match.Absent, match.Ambiguous); err != nil {
			return fmt.Errorf("--focus: %w", err)
		}
		if c.focus, c.partners = lists.Pick(d.Genes, match.Genes), expressed; len(expressed) < fewestExpressed {
			c.partners = c.usable(d.Genes)
		}
		if low := lists.Keep(c.focus, lists.Map(c.focus, func(name string) bool { return c.isLow[name] })); len(low) > 0 {
			d.Remarks.Warn("some genes of --focus are hardly expressed in 30%% of the samples or more, where their links are mostly counting noise: %s", prose.SomeOf(low))
		}
	}
	c.spare = slices.Concat(c.variable, c.focus, c.partners)
	return nil
}

// MostVariable returns a copy of the most variable, well-expressed genes. It comes just before Subsets.
func (c *Chooser) MostVariable() *expression.Matrix {
	m, places := &expression.Matrix{Genes: c.usable(c.variable), Samples: c.data.Samples}, lists.Places(c.data.Genes)
	m.Values = slices.Concat(lists.Map(m.Genes, func(name string) []float64 { return c.data.Gene(places[name]) })...)
	return m
}

// Focus returns the matrix's names of the genes in focus.
func (c *Chooser) Focus() []string { return c.focus }

// aroundFocus returns, for each gene in focus, a subset with the well-expressed genes whose normal scores correlate most with its own.
func (c *Chooser) aroundFocus(ctx context.Context) ([]Subset, error) {
	d, places := c.data, lists.Places(c.data.Genes)
	profile := func(name string) []float64 { return ranks.ScoresOrZero(d.Gene(places[name])) }
	for _, name := range c.focus {
		if c.unusable[name] {
			return nil, fault.Inputf("--focus: %s is nearly constant or too often missing in %s: choose another gene, or see --max-tied and --max-missing", name, d.URI)
		}
	}
	own, partners := lists.Map(c.focus, profile), c.usable(c.partners)
	strengths := lists.Map(own, func([]float64) []float64 { return make([]float64, len(partners)) })
	err := parallel.For(ctx, len(partners), d.Threads, func(_, i int) error {
		other := profile(partners[i])
		for f := range own {
			strengths[f][i] = math.Abs(simd.Dot(own[f], other)) / math.Sqrt(simd.Dot(other, other))
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	var all []Subset
	names := symbols.New(d.Symbols, c.focus)
	for f, name := range c.focus {
		genes := lists.Distinct(append([]string{name}, lists.Pick(partners, lists.Descending(strengths[f]))...))
		if len(genes) < MinGenes {
			return nil, c.tooFewGenes()
		}
		all = append(all, Subset{Name: FocusPrefix + names.Label(name), Genes: genes[:min(len(genes), 1+c.request.Partners)]})
	}
	return all, nil
}

// join puts the subsets of the genes in focus before the others. Their genes no longer count as left out.
func (c *Chooser) join(ofFocus, others []Subset) []Subset {
	isTaken, isKept := lists.Among(lists.Map(others, func(s Subset) string { return s.Name })), lists.Among(genesOf(ofFocus))
	for i := range ofFocus {
		for isTaken(ofFocus[i].Name) {
			ofFocus[i].Name += "+"
		}
	}
	c.data.Remarks.LeftOut = slices.DeleteFunc(c.data.Remarks.LeftOut, func(o remarks.Omission) bool {
		return (o.Cause == remarks.NotInTop || o.Cause == remarks.HardlyExpressed) && isKept(o.Name)
	})
	return slices.Concat(ofFocus, others)
}
