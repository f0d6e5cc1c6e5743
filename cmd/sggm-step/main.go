// Command sggm-step finds gene networks whose edges vanish in part of the samples.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"time"

	"github.com/sggm-step/sggm-step/pkg/pipeline"
)

const (
	exitUsage = 2
	// stopGrace is how long a command may take to wind down after a signal.
	// Files appear whole or not at all, so leaving abruptly loses nothing.
	stopGrace = 5 * time.Second
)

func main() {
	followContainer()
	os.Exit(execute(untilSignal(), os.Args[1:], os.Stdout, os.Stderr))
}

// execute runs one command line and returns its exit code.
func execute(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	a := &app{args: args, stdout: stdout, stderr: stderr}
	root := newRootCommand(a)
	root.SetArgs(args)
	cmd, err := root.ExecuteContextC(ctx)
	a.progress.close()
	if err == nil {
		return 0
	}

	code := pipeline.ExitCode(err)
	var stop stopped
	switch {
	case errors.As(context.Cause(ctx), &stop):
		err, code = stop, stop.exitCode()
	case !a.started:
		code = exitUsage
	}
	a.reportFailure(err, code)
	if code == exitUsage && a.logFormat != "json" {
		fmt.Fprintf(stderr, "See '%s --help'.\n", cmd.CommandPath())
	}
	return code
}

// reportFailure says why the command failed, on standard error and to a workflow.
func (a *app) reportFailure(err error, code int) {
	if a.logFormat == "json" {
		a.logger().Error(err.Error(), "exit_code", code)
	} else {
		for line := range strings.SplitSeq(err.Error(), "\n") {
			fmt.Fprintf(a.stderr, "sggm-step: %s\n", printable(line))
		}
	}
	if err := a.writeCause(err); err != nil {
		a.logger().Warn("could not hand the cause on to the workflow", "error", err)
	}
}

// stopped is the cause of a cancellation by a signal.
type stopped struct{ signal syscall.Signal }

func (s stopped) Error() string {
	return fmt.Sprintf("stopped by a signal (%v); the same command resumes where this one left off", s.signal)
}

func (s stopped) exitCode() int { return 128 + int(s.signal) }

// untilSignal returns a context that SIGTERM or an interrupt cancels.
func untilSignal() context.Context {
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, syscall.SIGTERM, syscall.SIGINT)
	go func() {
		stop := stopped{(<-signals).(syscall.Signal)}
		cancel(stop)
		select {
		case <-signals:
		case <-time.After(stopGrace):
		}
		os.Exit(stop.exitCode())
	}()
	return ctx
}
