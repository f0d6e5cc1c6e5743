package main

import (
	"github.com/spf13/cobra"

	"github.com/sggm-step/sggm-step/pkg/pipeline"
)

func newEvaluateCommand(a *app) *cobra.Command {
	var job pipeline.EvaluateJob
	cmd := &cobra.Command{
		Use:   "evaluate --input URI --model URI",
		Short: "Print the log-likelihood of new samples under a fitted model",
		Long: `Evaluate preprocesses new samples exactly as the model's own were, by the transform,
normalization target and covariate slopes that the model stores. It prints their
log-likelihood under the model as it stands, in total and per sample, as JSON.

If the model's data were quantile-normalized, give all genes, not only the model's.`,
		Example: `  sggm-step evaluate --input cohort2.parquet --model results/subsets/module-01/validated.json`,
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return a.runner().Evaluate(cmd.Context(), job, a.stdout)
		},
	}
	flags := cmd.Flags()
	addInputURI(flags, &job.Input)
	addModelURI(flags, &job.Model)
	flags.StringVar(&job.Covariates, "covariates", "", "the `URI` of the new samples' sheet, if the model's run had one")
	flags.StringVar(&job.Quantiles, "quantiles", "", "the `URI` of the run's quantiles.json, if the model has left its folder")
	flags.BoolVar(&job.Preprocessed, "preprocessed", false, "take the values as they are, such as those from normalize or simulate")
	addDeclared(flags, &job.InputOptions, "", "model")
	return cmd
}
