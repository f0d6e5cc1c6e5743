package limits

import (
	"runtime/debug"
	"testing"
)

func TestHoldLastsUntilTheLastRelease(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(100))
	check := func(when string, want int) {
		t.Helper()
		if got := debug.SetGCPercent(want); got != want {
			t.Errorf("%s, GOGC is %d, want %d", when, got, want)
		}
	}
	for usual, held := range map[int]int{100: tightPercent, 10: 10, -1: -1} {
		debug.SetGCPercent(usual)
		small := HoldHeap(largeFrom - 1)
		check("with a small matrix", usual)
		small()
		first, second := HoldHeap(largeFrom), HoldHeap(largeFrom)
		first()
		check("with a large matrix", held)
		second()
		check("after the release", usual)
	}
}
