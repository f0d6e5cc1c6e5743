package subsets

import (
	"context"
	"fmt"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/quality"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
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

// Survey notes which genes should not count as the most variable, before any step changes the values. counts is nil unless they are counts.
func (c *Chooser) Survey(counts *quality.Counts) {
	d := c.data
	if counts != nil {
		c.isLow = map[string]bool{}
		for g, isExpressed := range counts.Expressed(d.Matrix) {
			c.isLow[d.Genes[g]] = !isExpressed
		}
	}
	if c.request.FromSets || c.request.Top == 0 {
		return
	}
	// Someone has chosen the genes of a small panel already.
	if c.areZScores = counts == nil && quality.AreZScores(d.Matrix); counts == nil || c.request.Top == Auto && len(d.Genes) <= oneGraphUpTo {
		return
	}
	c.leastExpressed = fmt.Sprintf("a value of %g", counts.Least())
	if counts.AreReads {
		c.leastExpressed = fmt.Sprintf("%g reads", counts.Least())
	}
}

func (c *Chooser) passesOver(name string) bool { return c.leastExpressed != "" && c.isLow[name] }

// byVariance returns some genes, the most variable first.
func (c *Chooser) byVariance(names []string) []string {
	places := lists.Places(c.data.Genes)
	return lists.Pick(names, lists.Descending(lists.Map(names, func(name string) float64 { _, variance := c.data.Moments(places[name]); return variance })))
}

// mostVariable returns the top usable genes by variance, in the matrix's order. Those that are hardly expressed vary
// by chance, so they only make up a number that the user gave.
func (c *Chooser) mostVariable(isTopGiven bool) []string {
	d, top := c.data, c.request.Top
	usable := c.usable(d.Genes)
	expressed := len(slices.DeleteFunc(slices.Clone(usable), func(name string) bool { return c.passesOver(name) }))
	switch {
	case top == 0:
	case expressed < min(len(usable), fewestExpressed):
		d.Remarks.Warn("only %d of %d genes reach %s in most samples, so the hardly expressed ones are used too; their links are mostly counting noise", expressed, len(usable), c.leastExpressed)
	case !isTopGiven:
		top = min(top, expressed)
	case expressed < min(top, len(usable)):
		d.Remarks.Warn("only %d genes reach %s in most samples, so %d hardly expressed ones make up --top %d; their links are mostly counting noise",
			expressed, c.leastExpressed, min(top, len(usable))-expressed, top)
	}
	if top == 0 || top >= len(usable) {
		return usable
	}
	if c.areZScores {
		d.Remarks.Warn("all genes have about the same variance, as z-scores do, so --top cannot rank them, and the %d that it keeps of %d are arbitrary: "+
			"add --top 0 for all genes, give --gene-sets, or use the values from before the scaling", top, len(usable))
	}
	ranked := c.byVariance(usable)
	isLow := lists.Map(ranked, func(name string) bool { return c.passesOver(name) })
	isKept := lists.Among(slices.Concat(lists.Keep(ranked, lists.Map(isLow, func(low bool) bool { return !low })), lists.Keep(ranked, isLow))[:top])
	var kept, low, others []string
	for _, name := range usable {
		switch {
		case isKept(name):
			kept = append(kept, name)
		case c.passesOver(name):
			low = append(low, name)
		default:
			others = append(others, name)
		}
	}
	if len(low) > 0 {
		c.omitAll(low, remarks.HardlyExpressed, fmt.Sprintf("hardly expressed: under %s in 30%% of the samples or more (--top 0 keeps such genes)", c.leastExpressed))
		d.Remarks.Warn("passed over %s that are hardly expressed, with under %s in 30%% of the samples or more, as edgeR's filterByExpr does; --top 0 or --gene-sets keeps such genes",
			prose.Count(len(low), "gene"), c.leastExpressed)
	}
	c.omitAll(others, remarks.NotInTop, "not among the most variable genes (--top)")
	d.Remarks.Log.Info("kept the most variable genes; --top sets how many", "kept", top, "of", len(usable))
	return kept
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
