package patch

import (
	"math/bits"
	"sync"

	"github.com/sggm-step/sggm-step/pkg/internal/dice"
	"github.com/sggm-step/sggm-step/pkg/internal/model/gauss"
)

// The index doubles whenever it is half full, and is emptied at maxEntries. That
// trades memory, about 12 MB, against tables that are computed twice.
const minEntries, maxEntries = 1 << 10, 1 << 17

// tables remembers what a node gains from each subset of a clique.
type tables struct {
	problem *Problem
	scale   scale
	index   []entry // open addressing
	used    int
	arena   []points // the tables, one after another

	moving          []entry
	members, clique []int
	schur           []float64
	variances       [1 << maxFree]float64
}

// entry stands for one table. Equal keys are taken for equal tables.
type entry struct {
	key uint64 // 0 if the entry is empty
	at  int32  // in the arena
	// most[i], shifted by mostShift, is at least what free node i adds to any subset.
	most [maxFree]int32
}

// mostShift makes the difference of two gains fit 32 bits.
const mostShift = 31

// spareTables keeps the memory of tables for the next problem.
var spareTables = sync.Pool{New: func() any { return new(tables) }}

// borrow returns tables for one goroutine. The solvers of a problem take turns with them, and so spare each other work.
func (p *Problem) borrow() *tables {
	p.mu.Lock()
	defer p.mu.Unlock()
	if last := len(p.idle) - 1; last >= 0 {
		t := p.idle[last]
		p.idle = p.idle[:last]
		return t
	}
	t := spareTables.Get().(*tables)
	t.problem, t.scale = p, p.scale()
	t.empty(minEntries)
	return t
}

func (p *Problem) giveBack(t *tables) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.idle = append(p.idle, t)
}

// Release hands the memory of the problem's caches on to later problems. The problem stays usable.
func (p *Problem) Release() {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, t := range p.idle {
		t.problem = nil
		spareTables.Put(t)
	}
	p.idle = nil
}

func (t *tables) empty(entries int) {
	t.index, t.used, t.arena = gauss.Resize(t.index, entries), 0, t.arena[:0]
	clear(t.index)
}

// slot returns the entry that has a key, or else the empty one where it belongs.
func (t *tables) slot(key uint64) *entry {
	for i := key >> 32; ; i++ {
		if e := &t.index[i&uint64(len(t.index)-1)]; e.key == key || e.key == 0 {
			return e
		}
	}
}

// entry returns that of the gains of v from the subsets of c. It is valid until the next call.
func (t *tables) entry(v int, c choice) *entry {
	key := dice.Mix(c.free) + uint64(v+1)*0x9e3779b97f4a7c15
	if c.fixed != 0 {
		key = dice.Mix(key) + dice.Mix(c.fixed)
	}
	if e := t.slot(key | 1); e.key != 0 {
		return e
	}
	return t.add(key|1, v, c)
}

func (t *tables) add(key uint64, v int, c choice) *entry {
	if t.used >= len(t.index)/2 {
		t.makeRoom()
	}
	e, free := t.slot(key), bits.OnesCount64(c.free)
	e.key, e.at, t.used = key, int32(len(t.arena)), t.used+1
	t.arena = append(t.arena, make([]points, 1<<uint(free))...)
	table := t.table(e)
	t.fill(table, v, c)
	for i := range free {
		most, node := points(-maxPoints), 1<<uint(i)
		for with := node; with < len(table); with = (with + 1) | node {
			most = max(most, table[with]-table[with^node])
		}
		e.most[i] = int32(most>>mostShift + 1)
	}
	return e
}

func (t *tables) makeRoom() {
	if len(t.index) == maxEntries {
		t.empty(maxEntries)
		return
	}
	t.moving = append(t.moving[:0], t.index...)
	t.index = gauss.Resize(t.index, 2*len(t.index))
	clear(t.index)
	for _, e := range t.moving {
		if e.key != 0 {
			*t.slot(e.key) = e
		}
	}
}

// table returns the gains of an entry by the index of the subset, which is also in their lowest bits. Other tables follow.
func (t *tables) table(e *entry) []points { return t.arena[e.at:] }

// within returns the gain of v from exactly these nodes of a clique, whose table is likely to be known.
func (t *tables) within(v int, nodes, clique set) points {
	c := choice{free: clique}
	if bits.OnesCount64(clique) > maxFree {
		c = choice{fixed: nodes}
	}
	index, _ := c.supersets(nodes)
	e := t.entry(v, c)
	return t.table(e)[index] &^ indexBits
}
