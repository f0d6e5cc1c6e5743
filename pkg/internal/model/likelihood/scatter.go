package likelihood

import (
	"gonum.org/v1/gonum/floats"

	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/gauss"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/simd"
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
	blocks  []Block
	members []strata.Marks
	arena   []float64
	words   []uint64
	work    strata.Marks
	rows    []int32
	packed  []float64
}

// mark returns the samples of each block. The next call overwrites them.
func (sp *Splitter) mark(columns [][]float64, c strata.Clique, blocks *strata.Blocks) []strata.Marks {
	n := len(columns[c.Hub])
	sp.members, sp.words, sp.rows = sp.members[:0], sp.words[:0], gauss.Resize(sp.rows, n)
	for range blocks.Labels {
		sp.members = append(sp.members, carve(&sp.words, (n+63)/64))
	}
	sp.work = blocks.Mark(sp.members, columns, c.Parents, sp.work)
	return sp.members
}

// Split returns the scatter of c's nodes in each block, or nil if a block has fewer than least
// samples. The next call overwrites it. correlation is that of c.Nodes() over all samples.
func (sp *Splitter) Split(data *gauss.Table, c strata.Clique, blocks *strata.Blocks, correlation []float64, least int) []Block {
	k := len(c.Parents) + 1
	sp.blocks, sp.arena = sp.blocks[:0], sp.arena[:0]
	for r, members := range sp.mark(data.Raw, c, blocks) {
		count := members.Count()
		if count < least {
			return nil
		}
		sp.blocks = append(sp.blocks, Block{Dropped: blocks.Labels[r], Count: float64(count), Scatter: carve(&sp.arena, k*k)})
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
			sp.sum(block.Scatter, data, c, sp.members[r])
			floats.Sub(rest, block.Scatter)
		}
	}
	return sp.blocks
}

// sum packs one block's samples side by side, and fills dst with their inner products.
func (sp *Splitter) sum(dst []float64, data *gauss.Table, c strata.Clique, members strata.Marks) {
	rows := members.Samples(sp.rows[:0])
	k, m := len(c.Parents)+1, len(rows)
	sp.packed = gauss.Resize(sp.packed, k*m)
	for i := range k {
		column := data.Std[c.Hub]
		if i < k-1 {
			column = data.Std[c.Parents[i]]
		}
		packed := sp.packed[i*m : (i+1)*m]
		for j, s := range rows {
			packed[j] = column[s]
		}
		for j := range i + 1 {
			dst[i*k+j] = simd.Dot(packed, sp.packed[j*m:(j+1)*m])
			dst[j*k+i] = dst[i*k+j]
		}
	}
}
