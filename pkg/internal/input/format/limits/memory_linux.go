package limits

import (
	"fmt"
	"math"
	"os"
	"syscall"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// machineMemory returns the machine's size, with its swap.
func machineMemory() int64 {
	var machine syscall.Sysinfo_t
	if syscall.Sysinfo(&machine) != nil || machine.Totalram == 0 {
		return math.MaxInt64
	}
	return int64(machine.Totalram+machine.Totalswap) * int64(machine.Unit)
}

// processMemory returns the most bytes that ulimit lets the process still take.
func processMemory() int64 {
	available := uint64(math.MaxInt64)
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

func hasContainerLimit() bool {
	_, err := memlimit.FromCgroup() // fails if there is no limit
	return err == nil
}
