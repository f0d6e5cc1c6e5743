// Bench prints the tables of docs/performance.md and bench/README.md. bench/run builds and starts it.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"
)

// bench holds what all measurements share.
type bench struct {
	ctx                             context.Context
	program, release, data, scratch string
	repeats                         int
	estimates                       []comparison
}

type measurement struct {
	name  string
	print func(*bench) error
}

var measurements = []measurement{
	{"transcriptome", (*bench).transcriptome},
	{"findings", (*bench).manyFindings},
	{"kernel", (*bench).kernel},
	{"release", (*bench).againstRelease},
	{"scores", (*bench).scores},
	{"proteins", (*bench).proteins},
	{"leukemia", (*bench).leukemia},
	{"quantiles", (*bench).quantiles},
	{"appendix", (*bench).appendix},
	{"quality", (*bench).quality},
	{"graphs", (*bench).graphs},
	{"runs", (*bench).runs},
	{"reading", (*bench).reading},
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	b := &bench{ctx: ctx}
	flag.StringVar(&b.program, "program", "sggm-step", "the program to measure")
	flag.StringVar(&b.data, "data", "../shared/data", "the folder with the real cohorts")
	flag.StringVar(&b.release, "release", "", "the program of an earlier release")
	flag.IntVar(&b.repeats, "repeats", 3, "the runs, or the seeds, behind each median")
	onlyKernel := flag.Bool("time-kernel", false, "print the kernel's instructions and CPU seconds, and no table")
	flag.Parse()
	var err error
	if *onlyKernel {
		err = timeKernel(ctx)
	} else {
		err = b.measure(flag.Args())
	}
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

// measure prints the named tables, or all.
func (b *bench) measure(names []string) (err error) {
	if b.repeats < 1 {
		return errors.New("-repeats must be at least 1")
	}
	var known []string
	for _, m := range measurements {
		known = append(known, m.name)
	}
	for _, name := range names {
		if !slices.Contains(known, name) {
			return fmt.Errorf("there is no table %q: choose from %s", name, strings.Join(known, ", "))
		}
	}
	if b.scratch, err = os.MkdirTemp("", "sggm-step-bench"); err != nil {
		return err
	}
	defer os.RemoveAll(b.scratch)
	for _, m := range measurements {
		if len(names) == 0 || slices.Contains(names, m.name) {
			fmt.Printf("\n## %s\n\n", m.name)
			if err := m.print(b); err != nil {
				return fmt.Errorf("%s: %w", m.name, err)
			}
		}
	}
	b.printEstimates()
	return nil
}

func header(titles ...string) {
	fmt.Printf("| %s |\n|---|%s\n", strings.Join(titles, " | "), strings.Repeat("--:|", len(titles)-1))
}
