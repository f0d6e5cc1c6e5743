package pipeline

import (
	"context"
	"maps"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/symbols"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/rewiring"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/subjects"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/dataset"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/programmes"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/subsets"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// pools reports whether an analysis with these options and this method has programmes and the table rewiring.
func (o Options) pools(method workdir.Method) bool {
	return method >= workdir.RewiringMethod && !o.Findings.Off
}

// findProgrammes returns those of the most variable genes, or nil if the options or the data allow none.
func findProgrammes(ctx context.Context, d *dataset.Dataset, variable *expression.Matrix, o Options, chosen []subsets.Subset, librarySizes []float64) (*programmes.Set, error) {
	asked, wanted := o.Findings.Programmes, programmes.Default
	// A programme's groups are its lowest and its highest third.
	hasGroups := len(d.Samples) >= 3*findings.MinGroup && subjects.New(d.Subjects.Labels).Count(len(d.Samples)) >= findings.MinGroup
	switch {
	case asked != nil:
		wanted = *asked
	case len(variable.Genes) < programmes.LeastGenes || !hasGroups:
		return nil, nil
	}
	set := &programmes.Set{}
	if len(variable.Genes) > 0 && hasGroups {
		var err error
		if set, err = programmes.Find(ctx, columnsOf(variable, variable.Genes), wanted, d.Threads); err != nil {
			return nil, err
		}
	}
	if len(set.Programmes) < wanted {
		d.Remarks.Warn("found only %d of %s in %s and %s; they take more well-expressed genes than programmes, and %d samples of %d subjects or more",
			len(set.Programmes), prose.Count(wanted, "programme"), prose.Count(len(variable.Genes), "gene"), prose.Count(len(d.Samples), "sample"), 3*findings.MinGroup, findings.MinGroup)
	}
	if len(set.Programmes) == 0 {
		return nil, nil
	}
	places := lists.Places(d.Genes)
	around := programmes.Surroundings{Values: func(gene string) []float64 { return d.Gene(places[gene]) }, Columns: slices.Concat(d.Contexts, d.Covariates), LibrarySizes: librarySizes}
	if o.Subsets.GeneSets != "" {
		around.Sets = slices.DeleteFunc(slices.Clone(chosen), func(s subsets.Subset) bool { return s.Requested == 0 })
	}
	set.Describe(around)
	return set, nil
}

// columnsOf returns some genes, in the matrix's memory.
func columnsOf(m *expression.Matrix, names []string) sggm.Data {
	places := lists.Places(m.Genes)
	return sggm.Data{Names: names, Columns: lists.Map(names, func(name string) []float64 { return m.Gene(places[name]) })}
}

// rewiringTask is the tests of all genes and subsets. They need no graph, and a gene's partners may lie
// in several subsets, so they are a part of prepare. Its zero value tests nothing.
type rewiringTask struct {
	data                *dataset.Dataset
	recipe              *expression.Recipe
	annotations         workdir.Annotations
	scale               findings.Scale
	subsets             []subsets.Subset
	focus, contextGenes []string
	// variable has the genes of the programmes, and zeros those of any gene before preprocessing.
	variable *expression.Matrix
	zeros    map[string]workdir.SampleSet
}

// run returns nil if there is no context to test.
func (t rewiringTask) run(ctx context.Context) (*rewiring.Table, error) {
	a := t.annotations
	if t.data == nil || a.Programmes == nil && len(a.Contexts)+len(t.focus) == 0 {
		return nil, nil
	}
	o := rewiring.Options{Focus: t.focus, Threads: t.data.Threads}
	if a.Programmes != nil {
		own, recorded := columnsOf(t.variable, t.variable.Genes), workdir.Annotations{Zeros: t.zeros}.ZerosOf(t.variable.Genes, len(t.variable.Samples))
		o.DropoutErrors = a.Programmes.DropoutErrors(own.Columns, lists.Map(own.Names, func(name string) []bool { return recorded[name] }))
	}
	var names []string
	for _, s := range t.subsets {
		names, o.Subsets = append(names, s.Genes...), append(o.Subsets, rewiring.Subset{Name: s.Name, Genes: s.Genes})
	}
	genes := columnsOf(t.data.Matrix, lists.Distinct(names))
	if len(t.focus) > 0 {
		// Without a pool of context genes, the genes of the subsets serve.
		if o.Modulators = genes; len(t.contextGenes) > 0 {
			o.Modulators = columnsOf(t.data.Matrix, t.contextGenes)
		}
	}
	c := measuredCohort(withAnnotations(genes, a), genes, genes.Names, t.recipe, a, t.scale)
	maps.Copy(c.Data.Zeros, a.ZerosOf(o.Modulators.Names, genes.Samples()))
	table, err := rewiring.Test(ctx, c, o)
	if err == nil && len(t.data.Symbols) > 0 {
		table.MarkSameGene(symbols.New(t.data.Symbols, nil).SameGene)
	}
	return table, err
}

// files returns all that the plan rests on.
func (d *draft) files(ctx context.Context) ([]workdir.Pending, error) {
	table, err := d.rewiring.run(ctx)
	if table == nil {
		return d.pending, err
	}
	return append(d.pending, d.RewiringRecord(table)), err
}
