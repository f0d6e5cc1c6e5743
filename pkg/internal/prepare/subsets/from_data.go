package subsets

import (
	"context"
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
)

// settleDefaults replaces Auto in the request.
func (c *Chooser) settleDefaults() {
	if c.request.Top == Auto {
		c.request.Top = defaultTop
	}
	if c.request.Size == Auto {
		c.request.Size = defaultSubsetSize
		if len(c.usable(c.data.Genes)) <= oneGraphUpTo {
			c.request.Size = 0
		}
	}
}

// mostVariable returns the top usable genes by variance, in the matrix's order.
func (c *Chooser) mostVariable() []string {
	d, top := c.data, c.request.Top
	usable := c.usable(d.Genes)
	if top == 0 || top >= len(usable) {
		return usable
	}
	variances := make([]float64, len(d.Genes))
	for g, name := range d.Genes {
		if variances[g] = math.Inf(-1); !c.unusable[name] {
			_, variances[g] = d.Moments(g)
		}
	}
	order := lists.Descending(variances)
	names := func(genes []int) []string { return lists.Pick(d.Genes, slices.Sorted(slices.Values(genes))) }
	c.omitAll(c.usable(names(order[top:])), remarks.NotInTop, "not among the most variable genes (--top)")
	d.Remarks.Log.Info("kept the most variable genes; --top sets how many", "kept", top, "of", len(usable))
	return names(order[:top])
}

// fromData makes one subset, or co-expression modules, of the shortlisted genes.
func (c *Chooser) fromData(ctx context.Context) ([]Subset, error) {
	d, size := c.data, c.request.Size
	genes := c.usable(c.shortlist)
	c.keepWithContexts(genes)
	if len(genes) < MinGenes {
		return nil, c.tooFewGenes()
	}
	if size == 0 || len(genes) <= size {
		return []Subset{{Name: AllGenes, Genes: genes}}, nil
	}

	modules, arbitrary, err := Modules(ctx, &expression.Matrix{Genes: genes, Samples: d.Samples, Values: d.Values[:len(genes)*len(d.Samples)]}, size, d.Threads)
	if err != nil {
		return nil, err
	}
	if arbitrary > 0 {
		d.Remarks.Warn("%d of %d genes joined no co-expression module, so the last modules group them arbitrarily: raise --subset-size, or give --gene-sets", arbitrary, len(genes))
	}
	var all []Subset
	for i, name := range lists.Numbered("module-", len(modules)) {
		all = append(all, Subset{Name: name, Genes: lists.Pick(d.Genes, modules[i])})
	}
	placed := lists.Places(genesOf(all))
	for _, name := range genes {
		if _, ok := placed[name]; !ok {
			d.Remarks.Omit(remarks.Gene, name, "left over when the modules were full (--subset-size)")
		}
	}
	return all, nil
}
