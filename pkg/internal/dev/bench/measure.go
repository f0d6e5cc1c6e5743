package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"syscall"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// cost is what a process took, in seconds and megabytes.
type cost struct{ wall, cpu, peak float64 }

// timed runs a command under GNU time: a child of this process would count our memory as its own.
func (b *bench) timed(command ...string) (c cost, output []byte, err error) {
	report := filepath.Join(b.scratch, "time")
	cmd := exec.CommandContext(b.ctx, "/usr/bin/time", append([]string{"-o", report, "-f", "%e %U %S %M"}, command...)...)
	var log bytes.Buffer
	cmd.Stderr, cmd.Env = &log, append(os.Environ(), "OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1")
	if output, err = cmd.Output(); err != nil {
		return c, nil, fmt.Errorf("%q: %w\n%s", command, err, &log)
	}
	figures, err := os.ReadFile(report)
	if err != nil {
		return c, nil, err
	}
	var user, system, kibibytes float64
	_, err = fmt.Sscan(string(figures), &c.wall, &user, &system, &kibibytes)
	c.cpu, c.peak = user+system, kibibytes*1024/1e6
	return c, output, err
}

// inR measures one call. Its CPU time leaves out R's start and the setup, in which `file` is set.
func (b *bench) inR(setup, call, file string) (cost, error) {
	script := fmt.Sprintf(`file <- commandArgs(TRUE)[1]; set.seed(1); %s; capture.output(t <- system.time(%s)); cat("\n", t[1] + t[2])`, setup, call)
	c, output, err := b.timed("Rscript", "-e", script, file)
	if err == nil {
		_, err = fmt.Sscan(string(output[bytes.LastIndexByte(output, '\n')+1:]), &c.cpu)
	}
	return c, err
}

// outcome is a whole run's cost, with the sums of its subsets' scores.
type outcome struct {
	cost
	plain, score float64
}

// run measures the search alone: a whole run without findings or permutations, unless flags say otherwise.
func (b *bench) run(input string, flags ...string) (outcome, error) {
	return b.runOf(b.program, input, append([]string{"--permutations=0", "--no-findings"}, flags...)...)
}

// runOf measures a whole run of a program, from the start of the process, on one thread unless flags say otherwise.
func (b *bench) runOf(program, input string, flags ...string) (o outcome, err error) {
	output := filepath.Join(b.scratch, "results")
	defer os.RemoveAll(output)
	command := append([]string{program, "run", "--quiet", "--input", input, "--output", output, "--threads=1"}, flags...)
	var estimated forecast
	if program == b.program {
		if estimated, err = b.estimate(command); err != nil {
			return o, err
		}
	}
	if o.cost, _, err = b.timed(command...); err != nil {
		return o, err
	}
	if program == b.program {
		b.estimates = append(b.estimates, comparison{estimated, o.cost})
	}
	summary, err := b.summaryOf(output)
	o.score, o.plain = summary.Score, summary.PlainScore
	return o, err
}

// summaryOf returns that of a finished analysis.
func (b *bench) summaryOf(output string) (workdir.Summary, error) {
	var m workdir.Manifest
	_, err := workdir.Folder{Store: storage.New(), URI: output}.ReadJSON(b.ctx, workdir.ManifestFile, &m)
	return m.Summary, err
}

// inTurns repeats some measurements one after another, so that a machine's slow spell meets them all. It returns each one's outcomes.
func (b *bench) inTurns(measurements ...func(repeat int) (outcome, error)) ([]outcomes, error) {
	all := make([]outcomes, len(measurements))
	for repeat := range b.repeats {
		for i, measure := range measurements {
			o, err := measure(repeat)
			if err != nil {
				return nil, err
			}
			all[i] = append(all[i], o)
		}
	}
	return all, nil
}

type outcomes []outcome

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[len(sorted)/2] + sorted[(len(sorted)-1)/2]) / 2
}

// typical returns the median costs, and the mean scores.
func (all outcomes) typical() outcome {
	of := func(field func(outcome) float64) []float64 { return lists.Map(all, field) }
	return outcome{
		cost{median(of(func(o outcome) float64 { return o.wall })), median(of(func(o outcome) float64 { return o.cpu })), median(of(func(o outcome) float64 { return o.peak }))},
		stat.Mean(of(func(o outcome) float64 { return o.plain }), nil), stat.Mean(of(func(o outcome) float64 { return o.score }), nil),
	}
}

// cpuText gives the median CPU time, with the least and the most.
func (all outcomes) cpuText() string {
	seconds := lists.Map(all, func(o outcome) float64 { return o.cpu })
	return fmt.Sprintf("%.1f (%.1f to %.1f)", median(seconds), slices.Min(seconds), slices.Max(seconds))
}

// stopwatch returns a function that tells the CPU seconds of this process since the call.
func stopwatch() func() float64 {
	now := func() float64 {
		var usage syscall.Rusage
		_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // fails only on wrong arguments
		return time.Duration(usage.Utime.Nano() + usage.Stime.Nano()).Seconds()
	}
	start := now()
	return func() float64 { return now() - start }
}
