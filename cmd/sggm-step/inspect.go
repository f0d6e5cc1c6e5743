package main

import (
	"github.com/spf13/cobra"

	"github.com/sggm-step/sggm-step/pkg/pipeline"
)

func newInspectCommand(a *app) *cobra.Command {
	var job pipeline.InspectJob
	cmd := &cobra.Command{
		Use:   "inspect --input URI",
		Short: "Show how a file is understood",
		Long: `Inspect reads a matrix as run would, and shows its format, its size, where its genes
are and the evidence for that, the columns and rows that were left out, and its
first values. The counts are from before any filtering.

Where a file is ambiguous, inspect fails as run would and names the flag that
settles it.`,
		Example: `  sggm-step inspect --input examples/all_leukemia.parquet
  sggm-step inspect --input counts.xlsx --sheet raw --ignore-columns pool1,pool2 --json`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return a.runner().Inspect(cmd.Context(), job, a.stdout)
		},
	}
	flags := cmd.Flags()
	addInputURI(flags, &job.Input)
	flags.BoolVar(&job.JSON, "json", false, "print one JSON object")
	flags.StringVar(&job.GeneSets, "gene-sets", "", "the `URI` of gene sets, whose genes tell the orientation as they would in run")
	flags.StringSliceVar(&job.Genes, "genes", nil, "`genes` that tell the orientation as they would in run")
	addDeclared(flags, &job.InputOptions, "")
	return cmd
}
