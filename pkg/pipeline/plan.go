package pipeline

import (
	"context"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/omission"
	"github.com/sggm-step/sggm-step/pkg/internal/parallel"
	"github.com/sggm-step/sggm-step/pkg/internal/plotdata"
	"github.com/sggm-step/sggm-step/pkg/internal/subsets"
)

// plan is plan.json: all that fit needs besides the values. It is the last file that prepare writes.
type plan struct {
	header
	Version   string  `json:"version"`
	Versioned bool    `json:"versioned"`
	Input     source  `json:"input"`
	Options   Options `json:"options"`
	// Genes and Samples are the size of matrix.parquet.
	Genes   int      `json:"genes"`
	Samples int      `json:"samples"`
	Shards  int      `json:"shards"`
	Seconds float64  `json:"seconds"`
	Files   []file   `json:"files"`
	Subsets []subset `json:"subsets"`
	// Preprocessing is the part of each model's recipe that all subsets share.
	Preprocessing expression.Recipe `json:"preprocessing"`
}

// subset is a group of genes that gets a graph.
type subset struct {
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
}

// preparation is preparation.json: what prepare saw, for merge to report.
type preparation struct {
	header
	InputGenes   int                 `json:"input_genes"`
	InputSamples int                 `json:"input_samples"`
	GenesIn      string              `json:"genes_in"`
	Warnings     []string            `json:"warnings"`
	LeftOut      []omission.Omission `json:"left_out"`
	Before       []plotdata.Spread   `json:"before"`
	After        []plotdata.Spread   `json:"after"`
}

// pack spreads the subsets over at most so many shards, and reports whether that changed the plan.
func (p *plan) pack(shards int) bool {
	shards = min(shards, len(p.Subsets))
	if shards == p.Shards {
		return false
	}
	p.Shards = shards
	for i, shard := range subsets.Pack(costsOf(p.Subsets), shards) {
		p.Subsets[i].Shard = shard
	}
	return true
}

func costsOf(all []subset) []float64 {
	costs := make([]float64, len(all))
	for i, s := range all {
		costs[i] = s.Cost
	}
	return costs
}

func (f folder) readPlan(ctx context.Context) (*plan, error) {
	var p plan
	if _, err := f.get(ctx, planFile, &p); err != nil {
		return nil, err
	}
	if err := p.check(); err != nil {
		return nil, fault.Inputf("%s %w (%v): run prepare again with --overwrite", f.at(planFile), errUnreadable, err.Error())
	}
	return &p, nil
}

// check finds the damage that would make a later stage misbehave.
func (p *plan) check() error {
	if !isFingerprint(p.Fingerprint) || len(p.Subsets) == 0 {
		return errors.New("it has no fingerprint or no subsets")
	}
	for _, s := range p.Subsets {
		outside := slices.ContainsFunc(s.Indices, func(g int) bool { return g < 0 || g >= p.Genes })
		if outside || !subsets.IsID(s.ID) || s.Shard < 0 || s.Shard >= p.Shards || !(s.Cost > 0) {
			return errors.New("the subset " + s.Name + " is damaged")
		}
	}
	return errors.Join(p.Options.Search.validate(), p.Options.Evidence.validate())
}

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// checksum lets fit notice a matrix.parquet that is damaged, or from another analysis.
func checksum(columns [][]float64) (sum uint32) {
	var buffer []byte
	for _, column := range columns {
		buffer = slices.Grow(buffer[:0], 8*len(column))
		for _, x := range column {
			if math.IsNaN(x) {
				x = math.NaN()
			}
			buffer = binary.LittleEndian.AppendUint64(buffer, math.Float64bits(x+0))
		}
		sum = crc32.Update(sum, castagnoli, buffer)
	}
	return sum
}

// setSubsets enters the subsets, whose genes are those of m. cost estimates the work on so many genes.
func (p *plan) setSubsets(ctx context.Context, m *expression.Matrix, chosen []subsets.Subset, cost func(genes int) float64, threads int) error {
	p.Genes, p.Samples, p.Subsets = len(m.Genes), len(m.Samples), make([]subset, len(chosen))
	names := make([]string, len(chosen))
	for i, s := range chosen {
		names[i] = s.Name
	}
	ids, places := subsets.IDs(names), lists.Places(m.Genes)
	return parallel.For(ctx, len(chosen), threads, func(_, i int) error {
		c := chosen[i]
		s := subset{ID: ids[i], Name: c.Name, Cost: cost(len(c.Genes)), Requested: c.Requested, Found: c.Found, Genes: c.Genes}
		for _, name := range c.Genes {
			s.Indices = append(s.Indices, places[name])
		}
		s.Checksum = checksum(columnsOf(m, s.Indices))
		p.Subsets[i] = s
		return nil
	})
}
