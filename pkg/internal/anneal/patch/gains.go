package patch

import (
	"math"
	"math/bits"

	"github.com/sggm-step/sggm-step/pkg/internal/model/gauss"
)

func appendNodes(dst []int, nodes set) []int {
	for ; nodes != 0; nodes &= nodes - 1 {
		dst = append(dst, lowest(nodes))
	}
	return dst
}

// fill computes what v gains from each subset of c: -(n/2) log(1 - R^2) for its regression on the
// subset, less the cost of its edges. A subset that may not form a clique with v is forbidden.
func (t *tables) fill(dst []points, v int, c choice) {
	p := t.problem
	t.members = appendNodes(appendNodes(append(t.members[:0], v), c.free), c.fixed)
	k, free := len(t.members), bits.OnesCount64(c.free)
	t.schur = gauss.Resize(t.schur, k*k*(free+1))
	for i, a := range t.members {
		for j, b := range t.members[:i+1] {
			t.schur[i*k+j] = p.Correlation[a][b]
		}
	}
	for j := k - 1; j > free; j-- {
		condition(t.schur, t.schur, k, j)
	}
	descend(t.variances[:], t.schur, k, free)
	perLog, perEdge := -float64(p.Samples)/2*float64(t.scale), t.scale.points(p.EdgeCost)
	for i := range dst {
		edges := points(k - 1 - free + bits.OnesCount8(uint8(i)))
		dst[i] = (points(perLog*quickLog(t.variances[i]))&^indexBits - edges*perEdge) | points(i)
	}
	if p.Allowed == nil || p.Allowed(t.members) {
		return
	}
	for i := range dst {
		if t.clique = appendNodes(append(t.clique[:0], v), c.subset(uint(i))); !p.Allowed(t.clique) {
			dst[i] = forbidden | points(i)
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

// descend fills dst with the variance of variable 0 given each subset of the variables
// 1 to free, when a is their covariance. It uses the memory after a.
func descend(dst, a []float64, k, free int) {
	dst[0] = a[0]
	if free >= 1 {
		dst[1] = a[0] - a[k]*a[k]/a[k+1]
	}
	if free >= 2 {
		x, y, inverse := a[2*k], a[2*k+1], 1/a[2*k+2]
		a00, a10, a11 := a[0]-x*x*inverse, a[k]-x*y*inverse, a[k+1]-y*y*inverse
		dst[2], dst[3] = a00, a00-a10*a10/a11
	}
	for j := 3; j <= free; j++ {
		condition(a[k*k:], a, k, j)
		descend(dst[1<<uint(j-1):], a[k*k:], k, j-1)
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
