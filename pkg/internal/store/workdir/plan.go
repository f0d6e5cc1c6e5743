package workdir

import (
	"context"
	"encoding/json"
	"errors"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/subsets"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

// Plan is plan.json: all that fit needs besides the values. It is the last file that prepare writes.
type Plan struct {
	Header
	Version string `json:"version"`
	Computation
	Versioned bool   `json:"versioned"`
	Input     Source `json:"input"`
	// Options are those of the package pipeline, which alone knows what they mean.
	Options json.RawMessage `json:"options"`
	// Genes and Samples are the size of matrix.parquet.
	Genes   int `json:"genes"`
	Samples int `json:"samples"`
	// Subjects counts those of --subject-column.
	Subjects int      `json:"subjects,omitempty"`
	Shards   int      `json:"shards"`
	Seconds  float64  `json:"seconds"`
	Files    []File   `json:"files"`
	Subsets  []Subset `json:"subsets"`
	// ContextGenes are those of --context-genes, if that is all genes or a list.
	ContextGenes []Block `json:"context_genes,omitempty"`
	// Preprocessing is the part of each model's recipe that all subsets share.
	Preprocessing expression.Recipe `json:"preprocessing"`
	// Scale comes with CaveatsMethod.
	Scale findings.Scale `json:"scale,omitzero"`

	isAltered bool
}

// Subset is a group of genes that gets a graph.
type Subset struct {
	ID    string  `json:"id"`
	Name  string  `json:"name"`
	Shard int     `json:"shard"`
	Cost  float64 `json:"cost"`
	// Of the Requested names in a gene set, Found are in the data. Both are zero for a module.
	Requested int      `json:"genes_requested,omitempty"`
	Found     int      `json:"genes_found,omitempty"`
	Genes     []string `json:"genes"`
	// Indices are the genes' places in matrix.parquet, and Checksum is that of their values.
	Indices  []int  `json:"indices"`
	Checksum uint32 `json:"checksum"`
	// RecipeChecksum is that of their ranks and slopes, and of the samples' names. Earlier releases left it out.
	RecipeChecksum uint32 `json:"recipe_checksum,omitempty"`
}

// Pack spreads the subsets over at most so many shards, and reports whether that changed the plan.
func (p *Plan) Pack(shards int) bool {
	shards = min(shards, len(p.Subsets))
	if shards == p.Shards {
		return false
	}
	p.Shards = shards
	for i, shard := range subsets.Pack(Costs(p.Subsets), shards) {
		p.Subsets[i].Shard = shard
	}
	return true
}

// GenesInSubsets counts the genes that get a graph. The matrix's others are only contexts.
func (p *Plan) GenesInSubsets() int {
	var all []int
	for _, s := range p.Subsets {
		all = append(all, s.Indices...)
	}
	return len(lists.Distinct(all))
}

// GeneIDs returns the genes of each subset, and then the context genes. One may be there several times.
func (p *Plan) GeneIDs() []string {
	return slices.Concat(lists.Map(slices.Concat(p.Subsets, p.ContextBlocks()), func(s Subset) []string { return s.Genes })...)
}

// Costs returns the estimated work on each subset.
func Costs(all []Subset) []float64 {
	costs := make([]float64, len(all))
	for i, s := range all {
		costs[i] = s.Cost
	}
	return costs
}

// WritePlan ends prepare.
func (f Folder) WritePlan(ctx context.Context, p *Plan) error {
	p.setGate()
	_, err := f.Put(ctx, PlanFile, Sealed(AsJSON(p)))
	return err
}

// ReadPlan refuses a plan that is damaged, or that takes a newer release.
func (f Folder) ReadPlan(ctx context.Context) (*Plan, error) {
	var p Plan
	file, s, err := f.getSealed(ctx, PlanFile, &p)
	if err != nil {
		return nil, err
	}
	p.migrate()
	if err := p.checkKnown(f.At(PlanFile)); err != nil {
		return nil, err
	}
	if err := p.check(); err != nil {
		return nil, f.DamagedPlan(err)
	}
	var m *Manifest
	if s == noSeal {
		m, err = f.ReadManifest(ctx)
	}
	p.isAltered = isAltered(file, s, m)
	return &p, err
}

// CheckUnaltered fails if the plan's file has changed since it was written. Such a plan only says whose folder this is.
func (p *Plan) CheckUnaltered() error {
	if p.isAltered {
		return errAltered
	}
	return nil
}

// DamagedPlan is the error for a plan that cannot be used.
func (f Folder) DamagedPlan(cause error) error { return f.damaged(PlanFile, cause) }

// check finds the damage that would make a later stage misbehave.
func (p *Plan) check() error {
	if !IsFingerprint(p.Fingerprint) || len(p.Subsets) == 0 {
		return errors.New("it has no fingerprint or no subsets")
	}
	isOutside := func(g int) bool { return g < 0 || g >= p.Genes }
	for _, s := range p.Subsets {
		if slices.ContainsFunc(s.Indices, isOutside) || !subsets.IsID(s.ID) || s.Shard < 0 || s.Shard >= p.Shards || !(s.Cost > 0) {
			return errors.New("the subset " + s.Name + " is damaged")
		}
	}
	for _, b := range p.ContextGenes {
		if len(b.Genes) == 0 || len(b.Genes) != len(b.Indices) || slices.ContainsFunc(b.Indices, isOutside) {
			return errors.New("its context genes are damaged")
		}
	}
	return nil
}

// SetSubsets enters the subsets, whose genes are those of m. cost estimates the work on so many genes.
func (p *Plan) SetSubsets(ctx context.Context, m *expression.Matrix, chosen []subsets.Subset, cost func(genes int) float64, threads int) error {
	p.Genes, p.Samples, p.Subsets = len(m.Genes), len(m.Samples), make([]Subset, len(chosen))
	names := make([]string, len(chosen))
	for i, s := range chosen {
		names[i] = s.Name
	}
	ids, places := subsets.IDs(names), lists.Places(m.Genes)
	return parallel.For(ctx, len(chosen), threads, func(_, i int) error {
		c := chosen[i]
		s := Subset{ID: ids[i], Name: c.Name, Cost: cost(len(c.Genes)), Requested: c.Requested, Found: c.Found, Genes: c.Genes}
		for _, name := range c.Genes {
			s.Indices = append(s.Indices, places[name])
		}
		s.Checksum = checksum(columnsOf(m, s.Indices))
		p.Subsets[i] = s
		return nil
	})
}
