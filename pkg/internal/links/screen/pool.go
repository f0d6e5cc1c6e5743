package screen

import (
	"context"
	"slices"
	"sync"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/correlated"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// The memory of a pool. A value takes 16 bytes: 8 as it is, and 4 as the weight of each shape.
const (
	// BlockValues is the most values in a block of several genes, which then takes 32 MiB.
	BlockValues = 1 << 21
	// KeptValues is the most that a pool keeps, in 256 MiB. Further blocks are read again for each subset.
	KeptValues = 1 << 24
)

// Pool holds the genes that are tried as the context of every link, in blocks that it reads when they
// are needed. They have all samples of the analysis, and may have missing values. Screenings may share a pool at once.
type Pool struct {
	samples, genes int
	has            func(name string) bool
	read           ReadBlock
	blocks         []keptBlock
}

// ReadBlock returns the genes of one block, and their zeros as Data has them.
type ReadBlock func(ctx context.Context, block int) (genes sggm.Data, zeros map[string][]bool, err error)

type keptBlock struct {
	isKept bool
	mu     sync.Mutex
	block  *block
}

// block is some context genes, ready to be screened.
type block struct {
	genes sggm.Data
	zeros map[string][]bool
	// weights has those of each shape of the first gene, then of the second, and so on.
	weights *correlated.Candidates
}

// NewPool returns the pool whose blocks have these genes.
func NewPool(blocks [][]string, samples int, read ReadBlock) *Pool {
	p := &Pool{samples: samples, has: lists.Among(slices.Concat(blocks...)), read: read, blocks: make([]keptBlock, len(blocks))}
	for i, names := range blocks {
		p.genes += len(names)
		p.blocks[i].isKept = p.genes*samples <= KeptValues
	}
	return p
}

// ownPool returns the pool of some of the data's genes, in the data's own samples.
func ownPool(d statistic.Data, names []string) *Pool {
	n, places := d.Genes.Samples(), lists.Places(d.Genes.Names)
	blocks := slices.Collect(slices.Chunk(names, max(1, BlockValues/n)))
	return NewPool(blocks, n, func(_ context.Context, i int) (sggm.Data, map[string][]bool, error) {
		return sggm.Data{Names: blocks[i], Columns: lists.Map(blocks[i], func(name string) []float64 { return d.Genes.Columns[places[name]] })}, d.Zeros, nil
	})
}

// contextsOf counts the genes that can be the context of a link.
func (p *Pool) contextsOf(t findings.Test) int {
	return p.genes - lists.Count([]bool{p.has(t.A), p.has(t.B)})
}

func (p *Pool) block(ctx context.Context, i, threads int) (b *block, err error) {
	kept := &p.blocks[i]
	if !kept.isKept {
		return p.load(ctx, i, threads)
	}
	kept.mu.Lock()
	defer kept.mu.Unlock()
	if kept.block == nil {
		kept.block, err = p.load(ctx, i, threads)
	}
	return kept.block, err
}

func (p *Pool) load(ctx context.Context, i, threads int) (*block, error) {
	genes, zeros, err := p.read(ctx, i)
	if err != nil {
		return nil, err
	}
	b := &block{genes, zeros, correlated.NewCandidates(len(statistic.OrderedShapes)*len(genes.Names), p.samples)}
	err = correlated.InRuns(ctx, len(genes.Names), threads, func(g int) {
		values, measured := statistic.WithoutGaps(genes.Columns[g])
		for shape, w := range statistic.NewVariable(values).AllWeights() {
			b.weights.Set(g*len(statistic.OrderedShapes)+shape, statistic.Spread(w.Values, measured))
		}
	})
	if err != nil {
		return nil, err
	}
	return b, nil
}
