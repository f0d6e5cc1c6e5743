//go:build !linux

package table

import "math"

// memoryRoom knows of no limit: these systems grow their swap as needed.
func memoryRoom() int64 { return math.MaxInt64 }
