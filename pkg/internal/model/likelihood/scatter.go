package likelihood

import (
	"gonum.org/v1/gonum/floats"

	"github.com/sggm-step/sggm-step/pkg/internal/model/gauss"
	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
)

// Block is all that a fit needs of the samples in one block.
type Block struct {
	Dropped strata.Dropped
	Count   float64
	Scatter []float64 // of the parents, then the hub: standardised, about the overall mean
}

// Kept appends to dst the positions of the parents that the block keeps among k nodes, then the hub's.
func (b Block) Kept(dst []int, k int) []int {
	for i := range k {
		if i == k-1 || !b.Dropped.Has(i) {
			dst = append(dst, i)
		}
	}
	return dst
}

// Splitter sums samples into blocks. Its zero value is ready, and it reuses its memory.
type Splitter struct {
	// Members gives each sample's block after Split, as an index into its result.
	Members []int32

	blocks []Block
	arena  []float64
	rows   []int32
	packed []float64
}

// Split returns the scatter of c's nodes in each block. The next call overwrites it.
// correlation is that of c.Nodes() over all samples.
func (sp *Splitter) Split(data *gauss.Table, c strata.Clique, blocks *strata.Blocks, correlation []float64) []Block {
	k := len(c.Parents) + 1
	sp.Members = gauss.Resize(sp.Members, data.Samples)
	blocks.Assign(sp.Members, data.Raw, c.Parents)
	sp.blocks, sp.arena = sp.blocks[:0], sp.arena[:0]
	for _, label := range blocks.Labels {
		sp.blocks = append(sp.blocks, Block{Dropped: label, Scatter: carve(&sp.arena, k*k)})
	}
	for _, block := range sp.Members {
		sp.blocks[block].Count++
	}
	// The largest block is what the others leave of the whole.
	largest := 0
	for r, block := range sp.blocks {
		if block.Count > sp.blocks[largest].Count {
			largest = r
		}
	}
	rest := floats.ScaleTo(sp.blocks[largest].Scatter, float64(data.Samples), correlation)
	for r, block := range sp.blocks {
		if r != largest {
			sp.sum(block.Scatter, data, c, int32(r))
			floats.Sub(rest, block.Scatter)
		}
	}
	return sp.blocks
}

// sum packs one block's samples side by side, and fills dst with their inner products.
func (sp *Splitter) sum(dst []float64, data *gauss.Table, c strata.Clique, block int32) {
	rows := gauss.Resize(sp.rows, data.Samples)
	m := 0
	for s, member := range sp.Members {
		rows[m] = int32(s)
		if member == block {
			m++
		}
	}
	k := len(c.Parents) + 1
	sp.rows, sp.packed = rows, gauss.Resize(sp.packed, k*m)
	for i := range k {
		column := data.Std[c.Hub]
		if i < k-1 {
			column = data.Std[c.Parents[i]]
		}
		packed := sp.packed[i*m : (i+1)*m]
		for j, s := range rows[:m] {
			packed[j] = column[s]
		}
		for j := range i + 1 {
			dst[i*k+j] = floats.Dot(packed, sp.packed[j*m:(j+1)*m])
			dst[j*k+i] = dst[i*k+j]
		}
	}
}
