package main

import (
	"context"
	"fmt"
	"os"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/pipeline"
)

// conclude hands on the summary of a finished analysis.
func (a *app) conclude(ctx context.Context, s *pipeline.Summary) error {
	return a.handResults(ctx, s.Output, s.Lines(), map[string]any{
		"subsets": s.Subsets, "strata": s.Strata, "failed": s.Failed, "supported": s.Supported, "findings": s.FindingCount, "new_findings": s.NewFindings,
		"rewired": s.Rewired, "new_rewired": s.NewRewired,
	})
}

// handResults is hand for a command that has left results, with a report, in a folder.
func (a *app) handResults(ctx context.Context, folder string, lines []string, parameters map[string]any) error {
	parameters["results"], parameters["report"] = folder, strings.TrimSuffix(folder, "/")+"/report.html"
	if a.reportCopy != "" {
		page, err := new(pipeline.Runner).ReadReport(ctx, folder)
		if err != nil {
			return err
		}
		if err := os.WriteFile(a.reportCopy, page, 0o644); err != nil {
			return fmt.Errorf("--report-copy: %w", err)
		}
	}
	return a.hand(lines, parameters)
}

// dryRun hands on the estimate of a job, in place of doing it.
func (a *app) dryRun(ctx context.Context, job pipeline.Job) error {
	estimate, err := a.runner().Estimate(ctx, job)
	if err != nil {
		return err
	}
	return a.hand(estimate.Lines(), map[string]any{"output": job.Output, "shards": 0, "estimate": estimate.String()})
}

// hand gives a command's outcome to the user, as text, and to a workflow, as parameters.
func (a *app) hand(lines []string, parameters map[string]any) error {
	if err := a.writeParameters(parameters); err != nil {
		return err
	}
	for _, line := range lines {
		if _, err := fmt.Fprintln(a.stdout, printable(line)); err != nil {
			return err
		}
	}
	return nil
}
