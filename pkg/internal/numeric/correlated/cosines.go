// Package correlated finds, for each of many vectors, those among many others that are most
// nearly parallel to it. For centred vectors a cosine is a correlation.
//
// The work is one blocked matrix product in single precision. Each vector is first scaled to
// a length just below 2^12 and rounded to whole numbers. No sum can then reach 2^24, so none is
// rounded, and the result is the same in any order and on any processor. A cosine is off by
// about 0.0001, which serves to pick the few pairs that are then worked out exactly.
package correlated

import (
	"context"
	"math"

	"github.com/sggm-step/sggm-step/pkg/internal/numeric/simd"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

const (
	// length is that of a vector before rounding. It leaves room for what rounding adds, as a rule.
	length, maxSquare = 4000, 1<<24 - 1
	// A block of blockPanels panels of queries, blockDepth values deep, takes 512 kB. It stays
	// in a core's cache while the candidates pass by.
	blockPanels, blockDepth = 8, 512
)

// Run is a number of consecutive vectors that share no memory with others. Goroutines that each set whole runs do not slow each other.
const Run = 3 * simd.TileColumns

// InRuns calls do for each of n vectors, in parallel, a whole Run at a time.
func InRuns(ctx context.Context, n, threads int, do func(i int)) error {
	return parallel.For(ctx, (n+Run-1)/Run, threads, func(_, run int) error {
		for i := run * Run; i < min(n, (run+1)*Run) && ctx.Err() == nil; i++ {
			do(i)
		}
		return ctx.Err()
	})
}

// panels holds vectors side by side, as simd.Tile reads them. A vector that was never set is zero.
type panels struct {
	count, depth, width int
	values              []float32
}

func newPanels(count, depth, width int) panels {
	return panels{count, depth, width, make([]float32, (count+width-1)/width*width*depth)}
}

func (p *panels) len() int { return (p.count + p.width - 1) / p.width }

// part returns the values of a panel, at most blockDepth deep.
func (p *panels) part(panel, from int) []float32 {
	return p.values[(panel*p.depth+from)*p.width : (panel*p.depth+min(from+blockDepth, p.depth))*p.width]
}

// Set stores vector i, unless it is zero or not finite. Calls for different vectors may overlap.
func (p *panels) Set(i int, vector []float64) {
	scale := length / math.Sqrt(simd.Dot(vector, vector))
	if !(scale > 0 && scale < math.Inf(1)) {
		return
	}
	values := p.values[i/p.width*p.width*p.depth+i%p.width:]
	for ; ; scale *= 0.95 {
		square := 0.0
		for s, x := range vector[:p.depth] {
			whole := math.RoundToEven(x * scale)
			values[s*p.width], square = float32(whole), square+whole*whole
		}
		if square <= maxSquare {
			return
		}
	}
}

// Queries are the vectors that each get a list of leaders.
type Queries struct{ panels }

// Candidates are the vectors among which the leaders are found.
type Candidates struct{ panels }

// NewQueries returns room for count vectors of depth values, at 4 bytes a value.
func NewQueries(count, depth int) *Queries {
	return &Queries{newPanels(count, depth, simd.TileColumns)}
}

// NewCandidates returns room for count vectors of depth values, at 4 bytes a value.
func NewCandidates(count, depth int) *Candidates {
	return &Candidates{newPanels(count, depth, simd.TileRows)}
}

// Options say which candidates lead.
type Options struct {
	// Most is the most leaders of a query, and Floor the cosine that they must pass.
	Most  int
	Floor float64
	// Threads changes no result.
	Threads int
}

// Leaders calls found for each query with the indices of its leaders and their absolute cosines.
// Calls overlap, unless they have the same worker, which is below
// parallel.Workers(queries, threads). The list is valid during the call.
func (q *Queries) Leaders(ctx context.Context, c *Candidates, o Options, found func(worker, query int, leaders []Leader[int])) error {
	// Small blocks keep every thread busy where the queries are few.
	size := max(1, min(blockPanels, q.len()/(2*parallel.Workers(q.count+1, o.Threads))))
	return parallel.For(ctx, (q.len()+size-1)/size, o.Threads, func(worker, i int) error {
		first := i * size
		b := newBlock(min(size, q.len()-first), o)
		for panel := range c.len() {
			if panel%blockDepth == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			clear(b.tiles)
			for from := 0; from < q.depth; from += blockDepth {
				for t := range b.tiles {
					b.tiles[t].Add(c.part(panel, from), q.part(first+t, from))
				}
			}
			b.offer(panel * simd.TileRows)
		}
		for j, leaders := range b.leaders[:min(len(b.leaders), q.count-first*q.width)] {
			for i, l := range leaders.List {
				leaders.List[i].Strength = float64(float32(l.Strength) / (length * length))
			}
			found(worker, first*q.width+j, leaders.List)
		}
		return nil
	})
}

// block is some panels of queries, with their leaders so far. Its cosines are still products.
type block struct {
	tiles   []simd.Tile
	leaders []Leaders[int]
	floors  []float32 // what a product must pass to join the leaders
}

func newBlock(panels int, o Options) *block {
	queries := panels * simd.TileColumns
	b, room := &block{make([]simd.Tile, panels), make([]Leaders[int], queries), make([]float32, queries)}, make([]Leader[int], queries*o.Most)
	for j := range queries {
		b.leaders[j], b.floors[j] = Leaders[int]{o.Most, room[j*o.Most : j*o.Most]}, float32(o.Floor*length*length)
	}
	return b
}

// offer takes the leaders from the tiles, whose first candidate has the given index.
func (b *block) offer(first int) {
	for t := range b.tiles {
		tile, floors := &b.tiles[t], b.floors[t*simd.TileColumns:][:simd.TileColumns]
		for column, peak := range &tile[simd.TileRows] {
			for row := 0; peak > floors[column] && row < simd.TileRows; row++ {
				if size := float32(math.Abs(float64(tile[row][column]))); size > floors[column] {
					leaders := &b.leaders[t*simd.TileColumns+column]
					if leaders.Add(first+row, float64(size)); len(leaders.List) == leaders.Most {
						floors[column] = float32(leaders.List[leaders.Most-1].Strength)
					}
				}
			}
		}
	}
}

// queriesAtOnce bounds the memory that Partners takes besides that of its candidates.
const queriesAtOnce = 64 * Run

// Partners calls found for each of so many vectors with the indices of the others that lead for it, as Leaders does.
func Partners(ctx context.Context, count, depth int, vector func(i int) []float64, o Options, found func(i int, partners []int)) error {
	setAll := func(p *panels, first int) error {
		return InRuns(ctx, p.count, o.Threads, func(i int) { p.Set(i, vector(first+i)) })
	}
	candidates, most := NewCandidates(count, depth), o.Most
	err := setAll(&candidates.panels, 0)
	o.Most++ // a vector leads for itself
	for first := 0; first < count && err == nil; first += queriesAtOnce {
		queries := NewQueries(min(queriesAtOnce, count-first), depth)
		if err := setAll(&queries.panels, first); err != nil {
			return err
		}
		err = queries.Leaders(ctx, candidates, o, func(_, query int, leaders []Leader[int]) {
			partners := make([]int, 0, most)
			for _, l := range leaders {
				if l.Item != first+query && l.Item < count && len(partners) < most {
					partners = append(partners, l.Item)
				}
			}
			found(first+query, partners)
		})
	}
	return err
}
