package main

import (
	"math"
	"runtime"

	"github.com/KimMachineGun/automemlimit/memlimit"
	"go.uber.org/automaxprocs/maxprocs"
)

// followContainer keeps the heap under 90% of the container's memory limit, and the threads to its CPU limit, unless
// GOMEMLIMIT or GOMAXPROCS is set. The runtime alone would take two threads for one CPU, and so twice the memory.
func followContainer() {
	// An error says that there is no cgroup to read, and then there is no limit to follow.
	_, _ = memlimit.Set()
	cores := runtime.NumCPU()
	_, _ = maxprocs.Set(maxprocs.RoundQuotaFunc(func(cpus float64) int { return min(cores, int(math.Ceil(cpus))) }))
}
