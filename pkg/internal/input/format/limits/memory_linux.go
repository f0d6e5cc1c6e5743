package limits

import (
	"fmt"
	"math"
	"os"
	"syscall"
)

// availableMemory returns the most bytes that the process could still take, by the machine's size and by ulimit.
func availableMemory() int64 {
	available := uint64(math.MaxInt64)
	var machine syscall.Sysinfo_t
	if syscall.Sysinfo(&machine) == nil && machine.Totalram > 0 {
		available = uint64(machine.Totalram+machine.Totalswap) * uint64(machine.Unit) //nolint:unconvert // the fields have 32 bits on some machines
	}
	var mapped, data, other uint64 // in pages
	if status, err := os.ReadFile("/proc/self/statm"); err == nil {
		_, _ = fmt.Sscan(string(status), &mapped, &other, &other, &other, &other, &data) // what is not read counts as zero
	}
	for resource, pages := range map[int]uint64{syscall.RLIMIT_AS: mapped, syscall.RLIMIT_DATA: data} {
		var limit syscall.Rlimit
		if syscall.Getrlimit(resource, &limit) == nil {
			available = min(available, limit.Cur-min(limit.Cur, pages*uint64(os.Getpagesize())))
		}
	}
	return int64(available)
}
