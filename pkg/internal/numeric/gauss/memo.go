package gauss

// Memo remembers a symmetric function of two variables, such as their correlation, for
// the pairs that were asked for lately. It is for one goroutine.
type Memo struct {
	compute func(a, b int) float64
	slots   []memoSlot // direct-mapped
	shift   uint
}

type memoSlot struct {
	pair  uint64 // 0 if the slot is empty
	value float64
}

// NewMemo returns a memo of 2^bits pairs, at 16 bytes each.
func NewMemo(compute func(a, b int) float64, bits int) *Memo {
	return &Memo{compute, make([]memoSlot, 1<<bits), uint(64 - bits)}
}

// At returns the function's value.
func (m *Memo) At(a, b int) float64 {
	pair := uint64(max(a, b)+1)<<32 | uint64(min(a, b))
	slot := &m.slots[pair*0x9e3779b97f4a7c15>>(m.shift&63)]
	if slot.pair != pair {
		*slot = memoSlot{pair, m.compute(a, b)}
	}
	return slot.value
}
