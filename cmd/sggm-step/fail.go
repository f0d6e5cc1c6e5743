package main

import (
	"context"
	"errors"
	"time"

	"github.com/spf13/cobra"
)

// recordTimeout leaves the pod time to report the cause when the store is out.
const recordTimeout = time.Minute

// newFailCommand serves the workflow template `fail`, whose comment says why there is one.
func newFailCommand(a *app) *cobra.Command {
	var cause, record string
	cmd := &cobra.Command{
		Use:    "fail --cause TEXT",
		Short:  "Fail with a cause, to hand it on to a workflow",
		Hidden: true,
		Args:   cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if record != "" {
				ctx, cancel := context.WithTimeout(cmd.Context(), recordTimeout)
				defer cancel()
				if err := a.runner().RecordFailure(ctx, record, cause); err != nil {
					a.logger().Warn("could not record the cause for the run's tally", "error", err)
				}
			}
			return errors.New(cause)
		},
	}
	cmd.Flags().StringVar(&cause, "cause", "", "the `text` of the error")
	cmd.Flags().StringVar(&record, "record", "", "the `URI` of the dataset's record, if it is in a batch")
	return cmd
}
