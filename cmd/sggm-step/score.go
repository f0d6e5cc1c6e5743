package main

import (
	"github.com/spf13/cobra"

	"github.com/sggm-step/sggm-step/pkg/pipeline"
)

func newScoreCommand(a *app) *cobra.Command {
	job := pipeline.NewScoreJob("", "")
	cmd := &cobra.Command{
		Use:   "score --input URI --model URI",
		Short: "Fit a given graph to the data and print the complete model",
		Long: `Score fits the graph and strata of a model.json to the data, without any search, and
prints the complete model with its score. It needs only the model's names, edges
and strata. The preprocessing and the penalty come from the flags, so to score a
run's model again, give the flags of that run.`,
		Example: `  sggm-step score --input examples/marks.csv --model examples/marks_model.json --gamma 0`,
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return a.runner().Score(cmd.Context(), job, a.stdout)
		},
	}
	flags := cmd.Flags()
	addInputURI(flags, &job.Input)
	addModelURI(flags, &job.Model)
	addDeclared(flags, &job.Options.Preprocess, "")
	addDeclared(flags, &job.Options.Search, "penalty")
	addDeclared(flags, &job.Options.Input, "", "model")
	return cmd
}
