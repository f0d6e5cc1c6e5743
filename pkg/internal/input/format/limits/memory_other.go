//go:build !linux

package limits

import "math"

// These systems grow their swap as needed.

func machineMemory() int64    { return math.MaxInt64 }
func processMemory() int64    { return math.MaxInt64 }
func hasContainerLimit() bool { return false }
