package pipeline

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"path/filepath"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/replication"
	"github.com/sggm-step/sggm-step/pkg/internal/output/methods"
	"github.com/sggm-step/sggm-step/pkg/internal/output/report"
	"github.com/sggm-step/sggm-step/pkg/internal/output/results"
	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// ReplicateJob asks whether an analysis's findings hold in other samples. Start from NewReplicateJob.
type ReplicateJob struct {
	// Results is the folder of a finished analysis, or the one above its versions, which stands for the latest.
	// Input is the other samples' matrix, and Output the folder for the table and the report.
	Results, Input, Output string
	// InputOptions and Preprocess are for Input alone. Nothing of the analysis's own preprocessing carries over.
	InputOptions InputOptions
	Preprocess   PreprocessOptions
	// Contexts is the URI of the other samples' sheet, which the findings on a column need.
	Contexts string
	// ExcludeShared leaves out the samples that are in the analysis too.
	ExcludeShared bool
	// Overwrite lets the job replace a different replication in Output.
	Overwrite bool
	// SubjectColumn is as in FindingOptions, for the other samples.
	SubjectColumn string
	// GeneNames is the URI of a table of ids and symbols, for the genes of either cohort. Genes that no id matches are matched by symbol.
	GeneNames string
}

// NewReplicateJob returns a job with the default options.
func NewReplicateJob(results, input, output string) ReplicateJob {
	return ReplicateJob{Results: results, Input: input, Output: output, Preprocess: DefaultOptions().Preprocess}
}

// Replication sums up a replication.
type Replication struct {
	// Output is the folder with the table and the report.
	Output string `json:"-"`

	// Samples were tested. SharedSamples of the input are in the analysis too, and are among those unless the job excluded them.
	Samples       int `json:"samples"`
	SharedSamples int `json:"shared_samples"`

	// Of the analysis's Findings, so many could be Tested. Each of those Replicated, or else had the SameSign or the OppositeSign.
	Findings     int `json:"findings"`
	Tested       int `json:"tested"`
	Replicated   int `json:"replicated"`
	SameSign     int `json:"same_sign"`
	OppositeSign int `json:"opposite_sign"`
	// WithFallback counts those that could not be tested quite as they were found. The table says how each was.
	WithFallback int `json:"with_fallback"`

	// Strata counts the analysis's supported strata.
	Strata           int `json:"strata"`
	StrataTested     int `json:"strata_tested"`
	StrataReplicated int `json:"strata_replicated"`

	// Rewired counts the analysis's genes with a significant row and no caveat in the table rewiring. Of those, so many had such
	// a row tested, and so many one that replicated. TopRewired states the best.
	Rewired           int      `json:"rewired"`
	RewiredTested     int      `json:"rewired_tested"`
	RewiredReplicated int      `json:"rewired_replicated"`
	TopRewired        []string `json:"top_rewired,omitempty"`

	Warnings int `json:"warnings"`
	// TopReplicated state the best results in words, and TopReasons the commonest reasons why something could not be tested.
	TopReplicated []string `json:"top_replicated,omitempty"`
	TopReasons    []string `json:"top_reasons,omitempty"`
}

// Lines returns the summary as text for a person.
func (s *Replication) Lines() []string {
	return results.ReplicationLines(workdir.ReplicationSummary(*s))
}

// asAnalysis returns the job as one that reads the same files in the same way.
func (j ReplicateJob) asAnalysis() Job {
	job := NewJob(j.Input, j.Output)
	job.Options.Input, job.Options.Preprocess, job.Options.Findings.Contexts = j.InputOptions, j.Preprocess, j.Contexts
	job.Options.Findings.SubjectColumn, job.Options.Subsets.GeneNames = j.SubjectColumn, j.GeneNames
	return job
}

// Replicate tests the rewired genes, the findings and the supported strata of a finished analysis, as they stand, on other samples.
// It searches nothing, and writes the table replication, report.html, methods.md and, last, replication.json.
func (r *Runner) Replicate(ctx context.Context, job ReplicateJob) (*Replication, error) {
	reading, output := job.asAnalysis(), workdir.Folder{Store: r.store(), URI: job.Output}
	if err := errors.Join(requiredURI("results", job.Results), reading.Validate()); err != nil {
		return nil, err
	}
	if err := refuseOverlap(reading, workdir.IsReplicationFile); err != nil {
		return nil, err
	}
	if err := output.RefuseAnalysis(ctx); err != nil {
		return nil, err
	}
	a, found, err := r.openFinished(ctx, workdir.Folder{Store: r.store(), URI: job.Results})
	if err != nil {
		return nil, err
	}
	inputs := storage.NewSnapshot(ctx, r.store())
	defer inputs.Close()
	s, err := identify(ctx, inputs, reading)
	if err != nil {
		return nil, err
	}
	record, err := newReplicationRecord(s, job, a)
	if err != nil {
		return nil, err
	}
	second, err := r.readSecondCohort(ctx, inputs, job, s.geneNames, a, found)
	if err != nil {
		return nil, err
	}
	first, _, err := a.wholeCohort(ctx, second.wanted, found)
	if err != nil {
		return nil, err
	}
	shared, err := second.handleShared(ctx, first, job.ExcludeShared, r.threads())
	if err != nil {
		return nil, err
	}
	second.warnOfDifferences(a, found)

	page := report.Replication{
		Version: Version(), Warnings: append([]string{}, second.remarks.Warnings...),
		First:   describeCohort(a.plan.Input.URI, first, &a.plan.Preprocessing),
		Second:  describeCohort(job.Input, second.Cohort, second.recipe),
		Symbols: found.Symbols(),
	}
	options := replication.Options{Pictured: findings.MaxWithPoints, Threads: r.threads()}
	first, other := replication.Carry(found.Programmes(), first, second.Cohort)
	if page.Results, err = replication.Test(ctx, found.Targets(first), first, other, options); err != nil {
		return nil, err
	}
	if page.Rewiring, err = replication.TestRewired(ctx, found.Rewired(), other, r.threads()); err != nil {
		return nil, err
	}
	record.Summary, record.Warnings = results.SumUpReplication(page), page.Warnings
	record.Summary.Output, record.Summary.SharedSamples = job.Output, shared
	page.Methods = methods.OfReplication(record.Summary, Version(), job.Input, second.recipe, job.SubjectColumn)
	if err := output.WriteReplication(ctx, record, results.ReplicationFiles(page), job.Overwrite); err != nil {
		return nil, err
	}
	return (*Replication)(&record.Summary), nil
}

// newReplicationRecord identifies a replication by its analysis, its own files and its options.
func newReplicationRecord(s *sources, job ReplicateJob, a *analysis) (*workdir.Replication, error) {
	fingerprint, err := workdir.Fingerprint(s.input, workdir.Source{}, []any{s.fingerprint, a.plan.Fingerprint, job.ExcludeShared}, nil)
	if err != nil {
		return nil, err
	}
	byName := map[string]any{"input": job.InputOptions, "preprocess": job.Preprocess, "contexts": job.Contexts, "exclude_shared": job.ExcludeShared}
	if job.SubjectColumn != "" {
		byName["subject_column"] = job.SubjectColumn
	}
	if job.GeneNames != "" {
		byName["gene_names"] = job.GeneNames
	}
	options, err := json.Marshal(byName)
	return &workdir.Replication{Header: workdir.NewHeader(fingerprint), Version: Version(), Commit: thisBuild().Commit, Results: a.folder.URI, Analysis: a.plan.Fingerprint, Input: s.input, Options: options}, err
}

func describeCohort(uri string, c *replication.Cohort, recipe *expression.Recipe) report.Cohort {
	return report.Cohort{Title: filepath.Base(uri), Samples: len(c.Samples), Settings: []report.Setting{
		{Name: "transform", Value: recipe.Transform},
		{Name: "normalization", Value: recipe.Normalize},
		{Name: "covariates", Value: cmp.Or(prose.SomeOf(recipe.Columns()), "none")},
	}}
}
