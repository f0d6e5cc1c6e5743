package main

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/pipeline"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// newBatchCommand begins a run of the template analyze-prefix.
func newBatchCommand(a *app) *cobra.Command {
	b := pipeline.Batch{Collection: pipeline.NewCollection("", ""), Job: pipeline.NewJob("", "")}
	cmd := &cobra.Command{
		Use:    "batch --input URI --output URI --run ID",
		Short:  "Choose the datasets in an S3 folder that a workflow analyses now",
		Hidden: true,
		Args:   cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			names, records, err := a.runner().StartBatch(cmd.Context(), b)
			if err != nil {
				return err
			}
			// A name goes in a list of its own, which every Argo passes on as JSON. Argo escapes
			// the quotes in an object's fields twice, and 3.7.0 and 3.7.11 those in a bare name too.
			items := make([][1]string, len(names))
			for i, name := range names {
				items[i][0] = name
			}
			return a.handDatasets(b.Collection, names, items, map[string]any{"records": records})
		},
	}
	addBatchFlags(cmd, &b)
	cmd.Flags().IntVar(&b.Size, "batch-size", 0, "the most datasets (default: as many as a workflow has room for)")
	// The job's input and output are already there, and so are passed over.
	jobFlags := pflag.NewFlagSet("job", pflag.ContinueOnError)
	addJobFlags(jobFlags, &b.Job, &b.DryRun)
	cmd.Flags().AddFlagSet(jobFlags)
	return cmd
}

// newTallyCommand ends that run. It succeeds even if datasets have failed, as the workflow needs its outputs.
func newTallyCommand(a *app) *cobra.Command {
	b := pipeline.Batch{Collection: pipeline.NewCollection("", "")}
	cmd := &cobra.Command{
		Use:    "tally --input URI --output URI --run ID",
		Short:  "Sum up the datasets in an S3 folder after a batch",
		Hidden: true,
		Args:   cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			t := &pipeline.Tally{}
			if !b.DryRun {
				var err error
				if t, err = a.runner().Tally(cmd.Context(), b); err != nil {
					return err
				}
			}
			return a.handTally(t)
		},
	}
	addBatchFlags(cmd, &b)
	cmd.Flags().BoolVar(&b.DryRun, "dry-run", false, "the batch was a dry run, which leaves nothing to sum up")
	return cmd
}

func addBatchFlags(cmd *cobra.Command, b *pipeline.Batch) {
	addCollectionFlags(cmd.Flags(), &b.Collection)
	cmd.Flags().StringVar(&b.Run, "run", "", "an `ID` that no other run has")
	cobra.CheckErr(cmd.MarkFlagRequired("run"))
}

func (a *app) handTally(t *pipeline.Tally) error {
	names := append([]string{}, slices.Sorted(maps.Keys(t.Failed))...)
	list, err := json.Marshal(names)
	if err != nil {
		return err
	}
	lines := []string{fmt.Sprintf("Datasets: %d current, %d failed, %d waiting. Findings: %d, of which %d are new. Rewired genes: %d, of which %d are new.",
		t.Current, len(names), t.Waiting, t.Findings, t.NewFindings, t.Rewired, t.NewRewired)}
	for _, name := range names {
		lines = append(lines, name+": "+t.Failed[name])
	}
	var causes string
	if len(names) > 0 {
		causes = fmt.Sprintf("%d of %d datasets failed: %s", len(names), t.Current+t.Waiting+len(names), strings.Join(lines[1:], "; "))
	}
	return a.hand(lines, map[string]any{
		"findings": t.Findings, "new_findings": t.NewFindings, "rewired": t.Rewired, "new_rewired": t.NewRewired,
		"waiting_datasets": t.Waiting, "failed_datasets": len(names), "failed_names": string(list), "causes": withoutTags(shortLine(causes)),
	})
}
