package main

import (
	"github.com/spf13/cobra"

	"github.com/sggm-step/sggm-step/pkg/pipeline"
)

func newReplicateCommand(a *app) *cobra.Command {
	job := pipeline.NewReplicateJob("", "", "")
	cmd := &cobra.Command{
		Use:   "replicate --results URI --input URI --output URI",
		Short: "Test an analysis's findings in another cohort",
		Long: `Replicate tests the rewired genes, the findings and the supported strata of a finished
analysis on other samples, with no new search. It writes replication.tsv and a report
that shows each finding in both cohorts.

The other samples may come from another platform: thresholds carry over by rank, and
the preprocessing flags apply to --input alone. A finding on a column of a sample
sheet needs that column in --contexts.`,
		Example: `  sggm-step replicate --results results --input cohort2.parquet --output replication \
      --transform log2 --contexts cohort2_samples.csv`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			s, err := a.runner().Replicate(cmd.Context(), job)
			if err != nil {
				return err
			}
			return a.handResults(cmd.Context(), s.Output, s.Lines(), map[string]any{"tested": s.Tested, "replicated": s.Replicated})
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&job.Results, "results", "", "the `URI` of a finished analysis; of a versioned one, its latest version is tested")
	addInputURI(flags, &job.Input)
	flags.StringVar(&job.Output, "output", "", "the `URI` of the folder for the table and the report")
	flags.BoolVar(&job.Overwrite, "overwrite", false, "replace a different replication in the output folder")
	flags.StringVar(&job.Contexts, "contexts", "", "the `URI` of the input's sample sheet, for the findings on its columns")
	flags.StringVar(&job.SubjectColumn, "subject-column", "", "the `column`, in the sheet of --contexts or --covariates, that names each sample's patient, donor or specimen")
	flags.StringVar(&job.GeneNames, "gene-names", "", "the `URI` of a table of gene ids and symbols, for either cohort; genes that no id matches are matched by symbol")
	flags.BoolVar(&job.ExcludeShared, "exclude-shared", false, "leave out the samples that are in the analysis too")
	addDeclared(flags, &job.Preprocess, "", "filter")
	addDeclared(flags, &job.InputOptions, "")
	return cmd
}
