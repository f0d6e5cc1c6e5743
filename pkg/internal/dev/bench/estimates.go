package main

import (
	"fmt"
	"regexp"
	"strconv"
)

// forecast is what --dry-run said of a run.
type forecast struct {
	size string
	cost
}

type comparison struct {
	estimated forecast
	measured  cost
}

var dryRunText = regexp.MustCompile(`(?s)\n(\d+ genes in [^\n]*)\. Nothing was written.*Estimate: about (\S+) (s|min|h) of CPU time and (\d+) MiB`)

func (b *bench) estimate(command []string) (forecast, error) {
	_, output, err := b.timed(append(command, "--dry-run")...)
	if err != nil {
		return forecast{}, err
	}
	found := dryRunText.FindStringSubmatch(string(output))
	if found == nil {
		return forecast{}, fmt.Errorf("found no estimate in %q", output)
	}
	time, err := strconv.ParseFloat(found[2], 64)
	mebibytes, _ := strconv.Atoi(found[4])
	seconds := map[string]float64{"s": 1, "min": 60, "h": 3600}[found[3]]
	return forecast{found[1], cost{cpu: time * seconds, peak: float64(mebibytes<<20) / 1e6}}, err
}

// printEstimates holds the estimate of each run that was measured against what it took.
func (b *bench) printEstimates() {
	if len(b.estimates) == 0 {
		return
	}
	fmt.Print("\n## estimates\n\n")
	header("Run", "CPU s", "Estimate over that", "Peak MB", "Estimate over that")
	for _, c := range b.estimates {
		fmt.Printf("| %s | %.1f | %.2f | %.0f | %.2f |\n", c.estimated.size, c.measured.cpu, c.estimated.cpu/c.measured.cpu, c.measured.peak, c.estimated.peak/c.measured.peak)
	}
}
