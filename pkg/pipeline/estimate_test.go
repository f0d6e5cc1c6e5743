package pipeline

import (
	"os"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

func mustEstimate(t *testing.T, job Job) *Estimate {
	t.Helper()
	estimate, err := new(Runner).Estimate(t.Context(), job)
	must(t, err)
	return estimate
}

func TestAnEstimatePlansAndWritesNothing(t *testing.T) {
	job := quickJob(t, triangles(3, 60), threeSets)
	job.Shards, job.Versioned = 2, true
	checkHolds(t, strings.Join(mustEstimate(t, job).Lines(), "\n"), "3 subsets and 2 shards, 60 samples", "  third\n", "Estimate: about")
	if _, err := os.Stat(job.Output); !os.IsNotExist(err) {
		t.Errorf("it made the output folder: %v", err)
	}

	job.Versioned = false
	run(t, job)
	checkHolds(t, strings.Join(mustEstimate(t, job).Lines(), "\n"), "holds this analysis")
	job.Options.Search.Seed++
	_, err := new(Runner).Estimate(t.Context(), job)
	checkFails(t, err, 2, "holds a different analysis")
}

func TestAnEstimateFollowsTheWork(t *testing.T) {
	job := quickJob(t, triangles(10, 200), "")
	job.Options.Search.Effort = 1
	usual := mustEstimate(t, job).CPUSeconds
	for name, c := range map[string]struct {
		change    func(*Options)
		low, high float64
	}{
		"ten times the effort": {func(o *Options) { o.Search.Effort = 10 }, 5, 10},
		"nine resamples":       {func(o *Options) { o.Evidence.Resamples = 9 }, 5, 10},
		"no strata":            {func(o *Options) { o.Search.NoStrata = true }, 0.1, 0.9},
		"all context genes":    {func(o *Options) { o.Findings.ContextGenes = "all" }, 1.005, 1.5},
	} {
		changed := job
		c.change(&changed.Options)
		if ratio := mustEstimate(t, changed).CPUSeconds / usual; ratio < c.low || ratio > c.high {
			t.Errorf("%s takes %.2f times as long", name, ratio)
		}
	}
}

func TestAnEstimateCountsColumnsAndPairs(t *testing.T) {
	m := triangles(100, 200)
	job, sheet := quickJob(t, m, ""), "sample,"+strings.Join(lists.Numbered("column", 200), ",")+"\n"
	job.Options.Subsets.SubsetSize, job.Options.Search.Effort = 0, 1
	plain := mustEstimate(t, job)
	for s, name := range m.Samples {
		sheet += name + strings.Repeat([]string{",x", ",y"}[s%2], 200) + "\n"
	}
	job.Options.Findings.Contexts = save(t, "samples.csv", sheet)
	columns := mustEstimate(t, job)
	job.Options.Findings.Pairs = allPairs
	pairs := mustEstimate(t, job)
	if columns.CPUSeconds < 3*plain.CPUSeconds || pairs.CPUSeconds < 3*columns.CPUSeconds || pairs.MemoryMiB < 2*plain.MemoryMiB {
		t.Errorf("%v, with 200 columns %v, and with all pairs %v", plain, columns, pairs)
	}
}
