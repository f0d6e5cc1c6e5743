package patch

import (
	"math"
	"math/bits"

	"github.com/sggm-step/sggm-step/pkg/internal/model/gauss"
)

// The size of the cache trades memory against tables that are computed twice.
const (
	entriesPerPair = 16 // for each ordered pair of nodes, up to 2^maxIndexBits in all
	maxIndexBits   = 16
	valuesPerEntry = 8 // the room in the arena
)

// tables computes, and remembers, what a node gains from each subset of a clique:
// -(n/2) log(1 - R^2) for its regression on the subset, less the cost of its edges.
type tables struct {
	problem *Problem
	index   []entry   // direct-mapped
	arena   []float64 // the tables, one after another; emptied when full

	members, clique []int
	schur           []float64
}

type entry struct {
	choice
	node int32
	at   int32 // in the arena; 0 marks an empty entry
}

func (t *tables) reset(p *Problem) {
	entries := 1 << min(bits.Len(uint(p.Nodes*p.Nodes*entriesPerPair)), maxIndexBits)
	t.problem, t.index, t.arena = p, gauss.Resize(t.index, entries), gauss.Resize(t.arena, valuesPerEntry*entries+1<<maxFree)[:1]
	clear(t.index)
}

// table returns the gain of v from each subset of c. The next call may overwrite it.
func (t *tables) table(v int, c choice) []float64 {
	size := 1 << uint(bits.OnesCount64(c.free))
	hash := c.free*0x9e3779b97f4a7c15 + c.fixed*0xc2b2ae3d27d4eb4f
	hash = (hash ^ hash>>32) * 0xd6e8feb86659fd93
	e := &t.index[(int(hash>>40)+v)&(len(t.index)-1)]
	if e.at == 0 || e.choice != c || int(e.node) != v {
		if len(t.arena)+size > cap(t.arena) {
			t.reset(t.problem)
		}
		*e = entry{c, int32(v), int32(len(t.arena))}
		t.arena = t.arena[:len(t.arena)+size]
		t.fill(t.arena[e.at:], v, c)
	}
	return t.arena[e.at : int(e.at)+size]
}

// gain returns the gain of v from exactly these nodes.
func (t *tables) gain(v int, nodes set) float64 { return t.table(v, choice{fixed: nodes})[0] }

func appendNodes(dst []int, nodes set) []int {
	for ; nodes != 0; nodes &= nodes - 1 {
		dst = append(dst, lowest(nodes))
	}
	return dst
}

// fill computes the table of v and c. A subset that may not form a clique with v gets -Inf.
func (t *tables) fill(dst []float64, v int, c choice) {
	t.members = appendNodes(appendNodes(append(t.members[:0], v), c.free), c.fixed)
	k, free := len(t.members), bits.OnesCount64(c.free)
	t.schur = gauss.Resize(t.schur, k*k*(free+1))
	for i, a := range t.members {
		for j, b := range t.members[:i+1] {
			t.schur[i*k+j] = t.problem.Correlation[a][b]
		}
	}
	for j := k - 1; j > free; j-- {
		condition(t.schur, t.schur, k, j)
	}
	t.descend(dst, t.schur, k, free, float64(k-1-free)*t.problem.EdgeCost)
	if t.problem.Allowed == nil || t.problem.Allowed(t.members) {
		return
	}
	for i := range dst {
		if t.clique = appendNodes(append(t.clique[:0], v), c.subset(i)); !t.problem.Allowed(t.clique) {
			dst[i] = math.Inf(-1)
		}
	}
}

// condition sets dst to the covariance of the variables before j given j. Both
// matrices are the lower triangles of k columns, and may be the same.
func condition(dst, a []float64, k, j int) {
	row := a[j*k : j*k+j+1]
	inverse := 1 / row[j]
	for i, x := range row[:j] {
		x *= inverse
		out := dst[i*k : i*k+i+1]
		for l, y := range a[i*k : i*k+i+1] {
			out[l] = y - x*row[l]
		}
	}
}

// descend fills dst with the gain of variable 0 from each subset of the variables
// 1 to free, when a is their covariance given some others, whose edges cost cost.
// It uses the memory after a.
func (t *tables) descend(dst, a []float64, k, free int, cost float64) {
	scale := -float64(t.problem.Samples) / 2
	dst[0] = scale*quickLog(a[0]) - cost
	if free >= 1 {
		dst[1] = scale*quickLog(a[0]-a[k]*a[k]/a[k+1]) - cost - t.problem.EdgeCost
	}
	if free >= 2 {
		x, y, inverse := a[2*k], a[2*k+1], 1/a[2*k+2]
		a00, a10, a11 := a[0]-x*x*inverse, a[k]-x*y*inverse, a[k+1]-y*y*inverse
		dst[2] = scale*quickLog(a00) - cost - t.problem.EdgeCost
		dst[3] = scale*quickLog(a00-a10*a10/a11) - cost - 2*t.problem.EdgeCost
	}
	for j := 3; j <= free; j++ {
		condition(a[k*k:], a, k, j)
		t.descend(dst[1<<uint(j-1):], a[k*k:], k, j-1, cost+t.problem.EdgeCost)
	}
}

// logTable holds 1/c and log c for the midpoints c of 256 equal parts of [1, 2).
var logTable = func() (table [256][2]float64) {
	for i := range table {
		c := 1 + (float64(i)+0.5)/256
		table[i] = [2]float64{1 / c, math.Log(c)}
	}
	return table
}()

// quickLog is the logarithm of a positive number to within 1e-11, in a quarter of math.Log's time.
func quickLog(x float64) float64 {
	raw := math.Float64bits(x)
	near := &logTable[raw>>44&255]
	r := math.Float64frombits(raw&(1<<52-1)|1023<<52)*near[0] - 1
	return float64(int(raw>>52)-1023)*math.Ln2 + near[1] + r*(1+r*(r*(1.0/3)-0.5))
}
