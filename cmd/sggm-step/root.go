package main

import (
	"errors"
	"fmt"
	"io"
	"log/slog"
	"os"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/sggm-step/sggm-step/pkg/pipeline"
)

// app holds what all commands share: the command line, the streams and the global flags.
type app struct {
	args           []string
	stdout, stderr io.Writer

	threads         int
	quiet           bool
	logFormat       string
	parametersDir   string
	terminationFile string
	reportCopy      string

	// started is set once the command line is understood. Any earlier error is wrong usage.
	started  bool
	progress *progressDisplay
}

func newRootCommand(a *app) *cobra.Command {
	cobra.EnableCommandSorting = false
	root := &cobra.Command{
		Use:   "sggm-step",
		Short: "Find the links of a gene network that depend on a context",
		Long: `sggm-step fits gene networks to expression data, and finds the links that vary with
a context, such as a subtype or a third gene. Its models are stratified Gaussian
graphical models, in which an edge may vanish in a stratum: a region of the values
of the genes that are linked to both of its ends.

A URI is a local path or s3://bucket/key. Every flag can also be set in the
environment: --gene-sets as SGGM_GENE_SETS, and so on.

Exit codes: 0 done, 2 wrong usage, 3 bad input, 71 a container needs more memory,
75 worth a retry, 143 stopped by SIGTERM, 1 anything else.`,
		Example: `  sggm-step run --input examples/all_leukemia.parquet --output results \
      --contexts examples/all_leukemia_samples.csv
  sggm-step run --input s3://lab/counts.parquet --output s3://lab/networks \
      --transform log2 --gene-sets s3://lab/pathways.gmt`,
		Version:           pipeline.Version(),
		SilenceErrors:     true,
		SilenceUsage:      true,
		PersistentPreRunE: func(cmd *cobra.Command, _ []string) error { return a.start(cmd) },
	}
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)

	flags := root.PersistentFlags()
	flags.IntVar(&a.threads, "threads", 0, "cores to use (default: all that the machine or container allows)")
	flags.BoolVarP(&a.quiet, "quiet", "q", false, "log only warnings and errors, and show no progress")
	flags.StringVar(&a.logFormat, "log-format", "auto", "auto, text or json; auto is sentences and a progress bar on a terminal, else text")
	flags.StringVar(&a.parametersDir, "parameters-dir", "", "write a workflow's output parameters to files in this `folder`")
	flags.StringVar(&a.terminationFile, "termination-file", "", "on failure, write the cause to this `file`, in one line")
	flags.StringVar(&a.reportCopy, "report-copy", "", "copy the report, if the command has one, to this local `file`")

	root.AddCommand(
		newRunCommand(a), newPrepareCommand(a), newFitCommand(a), newMergeCommand(a), newReplicateCommand(a),
		newScoreCommand(a), newEvaluateCommand(a), newSimulateCommand(a), newNormalizeCommand(a), newInspectCommand(a),
		newWorkflowCommand(a), newDatasetsCommand(a), newBatchCommand(a), newTallyCommand(a), newFailCommand(a), newPendingCommand(a))
	for _, cmd := range root.Commands() {
		cmd.Flags().SortFlags = false
	}
	return root
}

// start completes the flags from the environment and checks the global ones.
func (a *app) start(cmd *cobra.Command) error {
	err := errors.Join(applyEnvironment(cmd.Flags()), cmd.ValidateRequiredFlags(), cmd.ValidateFlagGroups())
	switch {
	case err != nil:
		return err
	case !slices.Contains([]string{"auto", "text", "json"}, a.logFormat):
		return fmt.Errorf("--log-format must be one of auto, text, json, not %q", a.logFormat)
	case a.threads < 0:
		return errors.New("--threads cannot be negative")
	case a.threads > 0:
		// The runtime then holds the garbage collector and the decoders to the same limit.
		runtime.GOMAXPROCS(min(a.threads, runtime.NumCPU()))
	}
	repeated, err := repeatedFlags(cmd, a.args)
	for _, f := range repeated {
		a.logger().Warn(fmt.Sprintf("--%s was given more than once, and only the last counts: %s", f.Name, f.Value))
	}
	a.started = err == nil
	return err
}

// applyEnvironment gives each flag that is not on the command line the value of SGGM_<FLAG>.
func applyEnvironment(flags *pflag.FlagSet) error {
	var errs []error
	flags.VisitAll(func(f *pflag.Flag) {
		name := "SGGM_" + strings.ToUpper(strings.ReplaceAll(f.Name, "-", "_"))
		if value := os.Getenv(name); value != "" && !f.Changed {
			if err := flags.Set(f.Name, value); err != nil {
				errs = append(errs, fmt.Errorf("%s: %w", name, err))
			}
		}
	})
	return errors.Join(errs...)
}

// runner returns a Runner that logs and shows progress as the global flags ask.
func (a *app) runner() *pipeline.Runner {
	log := a.logger()
	a.progress = &progressDisplay{log: log, argoFile: os.Getenv("ARGO_PROGRESS_FILE")}
	if a.interactive() && !a.quiet {
		a.progress.terminal = a.stderr
	}
	return &pipeline.Runner{Threads: a.threads, Log: log, Progress: a.progress.update}
}

func (a *app) logger() *slog.Logger {
	level := slog.LevelInfo
	if a.quiet {
		level = slog.LevelWarn
	}
	switch {
	case a.logFormat == "json":
		return slog.New(slog.NewJSONHandler(a.stderr, &slog.HandlerOptions{Level: level}))
	case a.interactive():
		return slog.New(&terminalHandler{w: a.stderr, level: level})
	default:
		return slog.New(slog.NewTextHandler(a.stderr, &slog.HandlerOptions{Level: level}))
	}
}

func (a *app) interactive() bool {
	return a.logFormat == "auto" && isTerminal(a.stderr)
}
