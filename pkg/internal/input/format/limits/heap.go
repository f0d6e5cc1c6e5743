package limits

import (
	"runtime"
	"runtime/debug"
	"sync"
)

const (
	// Below largeFrom bytes, more collections cost more than the memory is worth.
	largeFrom    = 64 << 20
	tightPercent = 25
)

var tight struct {
	sync.Mutex
	holders int
	// usual is the setting to go back to.
	usual int
}

// HoldHeap keeps the process's memory near the size of a large matrix.
// It makes the garbage collector run after the heap has grown by a quarter, until release is
// called. By default it waits for the heap to double, although a matrix has no pointers and costs it
// nothing to mark. It does nothing for few bytes, and keeps a GOGC that is lower or off.
func HoldHeap(bytes int) (release func()) {
	if bytes < largeFrom {
		return func() {}
	}
	tight.Lock()
	defer tight.Unlock()
	if tight.holders++; tight.holders == 1 {
		tight.usual = debug.SetGCPercent(tightPercent)
		debug.SetGCPercent(min(tight.usual, tightPercent))
	}
	return func() {
		runtime.GC() // so that the next collection goes by what is alive now
		tight.Lock()
		defer tight.Unlock()
		if tight.holders--; tight.holders == 0 {
			debug.SetGCPercent(tight.usual)
		}
	}
}
