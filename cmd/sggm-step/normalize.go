package main

import (
	"github.com/spf13/cobra"

	"github.com/sggm-step/sggm-step/pkg/pipeline"
)

func newNormalizeCommand(a *app) *cobra.Command {
	job := pipeline.NewNormalizeJob("", "")
	cmd := &cobra.Command{
		Use:   "normalize --input URI --output URI",
		Short: "Only preprocess the matrix",
		Long: `Normalize transforms and normalizes the matrix and regresses out covariates, as run
would, and writes all its genes, in rows. Quantile normalization treats ties and
missing values as limma's normalizeQuantiles does.`,
		Example: `  sggm-step normalize --input counts.tsv.gz --output normalized.parquet --transform log2`,
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return a.runner().Normalize(cmd.Context(), job)
		},
	}
	flags := cmd.Flags()
	addInputURI(flags, &job.Input)
	addMatrixOutput(flags, &job.Output)
	addDeclared(flags, &job.Options.Preprocess, "")
	addDeclared(flags, &job.Options.Input, "")
	return cmd
}
