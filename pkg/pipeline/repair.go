package pipeline

import (
	"context"
	"path/filepath"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/output/methods"
	"github.com/sggm-step/sggm-step/pkg/internal/output/results"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
)

// writeResults writes the files of merge, and enters them and the summary in the manifest. If the
// analysis was merged before, each file gets the bytes that it had, or a warning names it.
func (r *Runner) writeResults(ctx context.Context, a *analysis, stored *workdir.Analysis, found *results.Results, m *workdir.Manifest) error {
	if err := a.folder.CheckPrepared(ctx, a.plan); err != nil {
		return err
	}
	history, err := a.folder.History(ctx, a.plan)
	if err != nil {
		return err
	}
	isLost, err := r.addChanges(ctx, a, history, found, m)
	if err != nil {
		return err
	}
	m.Summary = found.Summary()
	files, kept, err := history.Write(ctx, stored, a.resultFiles(found))
	if err != nil {
		return err
	}
	m.Files = slices.Concat(m.Files, files, stored.Files())

	before := history.Manifest
	if before != nil {
		m.Finished = before.Finished
	}
	switch {
	case kept:
		m.Version, m.Commit, m.Timings.Merge = before.Version, before.Commit, before.Timings.Merge
		m.Summary, m.Warnings = before.Summary, before.Warnings
	case isLost && before != nil:
		m.Summary.Changes, m.Summary.Differences, m.Summary.NewFindings = before.Summary.Changes, before.Summary.Differences, before.Summary.NewFindings
		m.Summary.NewRewired = before.Summary.NewRewired
	case isLost:
		m.Summary.Changes, m.Summary.NewFindings, m.Summary.NewRewired = "The comparison with the earlier version is left only in the table changes", 0, 0
	}

	notes := remarks.List{Log: r.log()}
	if paths := history.NotRestored(m.Files); len(paths) > 0 {
		notes.Warn("the repair could not restore the original content of %s: %s", prose.SomeOf(paths), whyNotRestored(isLost))
	} else if isLost && before == nil {
		notes.Warn("the repair could not restore the summary of the changes, or their tab in the report: %s", whyNotRestored(isLost))
	}
	for _, warning := range notes.Warnings {
		if !slices.Contains(m.Warnings, warning) {
			m.Warnings = append(m.Warnings, warning)
		}
	}
	m.Summary.Warnings = len(m.Warnings)
	return nil
}

func whyNotRestored(isComparisonLost bool) string {
	if isComparisonLost {
		return "the comparison with the earlier version cannot be made again, so what is left of the table changes stays as it is"
	}
	return "the first run was by another release, or read its files from another place"
}

func (a *analysis) resultFiles(found *results.Results) []workdir.Pending {
	o := a.options
	described := methods.Options{
		MaxMissing: o.Preprocess.MaxMissing, MaxTied: o.Preprocess.MaxTied, HasNamedGenes: len(o.Subsets.Genes) > 0,
		OwnPool: o.Findings.contextGenes() == subsetContexts, AllPairs: o.Findings.Pairs == allPairs, SubjectColumn: o.Findings.SubjectColumn,
		Gamma: o.Search.Gamma, Kappa: o.Search.Kappa, Effort: o.Search.Effort, NoStrata: o.Search.NoStrata, Impute: o.Search.Impute, Seed: o.Search.Seed,
	}
	if o.Subsets.GeneSets != "" {
		described.GeneSets = filepath.Base(o.Subsets.GeneSets)
	}
	return found.Files(results.Setup{Version: Version(), Settings: o.settings(), Options: described})
}
