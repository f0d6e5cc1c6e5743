//go:build !linux

package limits

import "math"

// availableMemory knows of no limit: these systems grow their swap as needed.
func availableMemory() int64 { return math.MaxInt64 }
