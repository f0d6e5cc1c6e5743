package main

import "github.com/KimMachineGun/automemlimit/memlimit"

// limitMemory makes the garbage collector keep the heap under 90% of the
// container's memory limit, unless GOMEMLIMIT is set. The runtime follows the
// container's CPU limit by itself.
func limitMemory() {
	// The error says that there is no cgroup to read, and then there is no limit to follow.
	_, _ = memlimit.Set()
}
