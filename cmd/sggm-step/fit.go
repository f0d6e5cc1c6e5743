package main

import "github.com/spf13/cobra"

func newFitCommand(a *app) *cobra.Command {
	var output string
	var shard int
	cmd := &cobra.Command{
		Use:   "fit --output URI --shard N",
		Short: "Stage 2 of 3: search the subsets of one shard",
		Long: `Fit searches and tests each subset of one shard. It takes all options from the plan,
reads only the shard's own genes, and skips the subsets that are finished. Shards
can run in any order, at the same time, on different machines.`,
		Example: `  for n in 0 1 2 3; do sggm-step fit --output results --shard $n; done`,
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return a.runner().Fit(cmd.Context(), output, shard)
		},
	}
	addPreparedOutput(cmd.Flags(), &output)
	cmd.Flags().IntVar(&shard, "shard", 0, "the shard's number `N`, from 0")
	cobra.CheckErr(cmd.MarkFlagRequired("shard"))
	return cmd
}
