package subsets

import (
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
)

// Contexts names the genes that are tried as the context of every link. Its zero value names none.
type Contexts struct {
	// All stands for every usable gene.
	All bool
	// Names are those of the list at URI, in any spelling.
	URI   string
	Names []string
}

// ContextGenes returns the usable context genes, in the matrix's order. It follows Subsets.
func (c *Chooser) ContextGenes() []string {
	return lists.Keep(c.data.Genes, lists.Map(c.data.Genes, lists.Among(c.usable(c.contexts))))
}

func (c *Chooser) matchContexts() error {
	d, wanted := c.data, c.request.Contexts
	if wanted.All {
		c.contexts = slices.Clone(d.Genes)
	}
	if wanted.URI == "" {
		return nil
	}
	index := d.Index().Avoiding(func(g int) bool { return c.unusable[d.Genes[g]] })
	match := index.Match(wanted.Names)
	if len(match.Genes) == 0 {
		return fault.Inputf("--context-genes %s names no gene of %s, which has %s but not %s: use the same kind of id in both",
			wanted.URI, d.URI, prose.SomeOf(d.Genes), prose.SomeOf(wanted.Names))
	}
	c.contexts = lists.Pick(d.Genes, slices.Sorted(slices.Values(match.Genes)))
	c.omitAll(match.Absent, remarks.ContextNotInData, "in --context-genes, but not in the data")
	for _, name := range match.Ambiguous {
		d.Remarks.Omit(remarks.Gene, name, "in --context-genes, but could mean any of "+prose.SomeOf(lists.Pick(d.Genes, index.Find(name))))
	}
	if len(match.Ambiguous) > 0 {
		d.Remarks.Warn("left out %s in --context-genes that could each mean several genes: %s", prose.Count(len(match.Ambiguous), "name"), prose.SomeOf(match.Ambiguous))
	}
	d.Remarks.Log.Info("matched the context genes", "names", len(wanted.Names), "found", len(c.contexts))
	return nil
}

func (c *Chooser) requireContexts() error {
	if uri := c.request.Contexts.URI; uri != "" && len(c.usable(c.contexts)) == 0 {
		return fault.Inputf("--context-genes %s has no usable gene, as %s are nearly constant or too often missing: give others, or see --max-tied and --max-missing", uri, prose.SomeOf(c.contexts))
	}
	return nil
}

// keepWithContexts leaves only these genes, in this order, and after them the other usable context genes and the spare ones.
func (c *Chooser) keepWithContexts(names []string) {
	c.keep(lists.Distinct(slices.Concat(names, c.usable(c.contexts), c.spare)))
}
