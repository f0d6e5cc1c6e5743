package main

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"syscall"
	"time"

	"github.com/sggm-step/sggm-step/pkg/internal/store/series"
	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/pipeline"
)

const (
	mostAddedTime = 0.4
	leukemia      = "examples/all_leukemia.parquet"
)

func cpuSeconds() float64 {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // it fails only for wrong arguments
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano()).Seconds()
}

// timeRun returns the CPU time of a whole job under a method.
func timeRun(ctx context.Context, job pipeline.Job, method workdir.Method) (float64, error) {
	start, runner := cpuSeconds(), new(pipeline.Runner)
	if _, err := runner.Prepare(ctx, job); err != nil {
		return 0, err
	}
	folder, plan, err := series.Locate(ctx, workdir.Folder{Store: storage.New(), URI: job.Output})
	if err != nil {
		return 0, err
	}
	plan.Method = method
	if err := folder.WritePlan(ctx, plan); err != nil {
		return 0, err
	}
	_, err = runner.Run(ctx, job)
	return cpuSeconds() - start, err
}

// cost prints what the findings and the two further models add to a default run, as medians of 3 runs.
func (s *study) cost(ctx context.Context) error {
	s.header("Data", "CPU seconds without", "With", "Added")
	for i, job := range []pipeline.Job{s.job(s.file(metabricA), "timed"), s.job(s.file(tcgaBreast), "timed"), pipeline.NewJob(leukemia, "")} {
		var seconds [2][]float64
		for run := range 2 * s.repeats(3) {
			job.Output = filepath.Join(s.scratch, fmt.Sprint("timed ", i, run))
			took, err := timeRun(ctx, job, []workdir.Method{workdir.FirstMethod, workdir.CurrentMethod}[run%2])
			if err != nil {
				return err
			}
			seconds[run%2] = append(seconds[run%2], took)
		}
		median := func(x []float64) float64 { return slices.Sorted(slices.Values(x))[len(x)/2] }
		without, with := median(seconds[0]), median(seconds[1])
		s.row(filepath.Base(job.Input), decimals(1, without), decimals(1, with), decimals(0, 100*(with/without-1))+"%")
		s.expect(with <= (1+mostAddedTime)*without, "CPU time on %s", job.Input)
	}
	return nil
}
