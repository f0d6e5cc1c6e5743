package main

import (
	"github.com/spf13/cobra"

	"github.com/sggm-step/sggm-step/pkg/pipeline"
)

func newSimulateCommand(a *app) *cobra.Command {
	job := pipeline.NewSimulateJob("", "", 0)
	cmd := &cobra.Command{
		Use:   "simulate --model URI --samples N --output URI",
		Short: "Draw samples from a fitted model",
		Long: `Simulate writes exact, independent draws from a fitted model, in the units of its
preprocessed data, with genes in rows.`,
		Example: `  sggm-step simulate --model results/subsets/module-01/validated.json --samples 500 --output draws.csv`,
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return a.runner().Simulate(cmd.Context(), job)
		},
	}
	flags := cmd.Flags()
	addModelURI(flags, &job.Model)
	flags.IntVar(&job.Samples, "samples", 0, "the number `N` of samples to draw")
	addMatrixOutput(flags, &job.Output)
	flags.Uint64Var(&job.Seed, "seed", job.Seed, "the seed of the draws")
	addDeclared(flags, &job.InputOptions, "model")
	return cmd
}
