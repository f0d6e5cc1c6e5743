package results

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/output/report"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
)

func (r *Results) report(version string, options []report.Setting) report.Run {
	run := report.Run{
		Title: filepath.Base(r.stored.Plan.Input.URI), Version: version, Genes: r.stored.Plan.GenesInSubsets(), Samples: r.stored.Plan.Samples, Pairs: r.pairs,
		Settings: r.settings(options), Warnings: r.remarks.Warnings, Before: r.stored.Preparation.Before, After: r.stored.Preparation.After,
	}
	run.LeftOut, run.Changes = condense(r.remarks.LeftOut), r.changes
	run.Unusual = r.stored.Preparation.Unusual
	run.EarlierMethod = r.stored.Plan.Method < workdir.FindingsMethod
	places := map[string]int{}
	for i, f := range r.fitted {
		places[f.subset.Name] = i
		notes := slices.Clone(f.Notes)
		if f.subset.Found < f.subset.Requested {
			notes = append(notes, fmt.Sprintf("%d of the %d genes of the set are in the data.", f.subset.Found, f.subset.Requested))
		}
		if f.filled() > 0 {
			notes = append(notes, fmt.Sprintf("%d of its %d values were missing, and were filled for the search. Its tests and plots use measured values only.",
				f.filled(), len(f.Model.Variables)*f.Model.Score.Samples))
		}
		run.Subsets = append(run.Subsets, report.Subset{
			Name: f.subset.Name, Model: f.Model, PlainScore: f.PlainScore, ChainScores: f.ChainScores, Notes: notes, Evidence: f.Evidence, Pictures: f.Pictures,
			ValidatedStrata: f.ValidatedStrata,
		})
	}
	if r.selection != nil {
		run.Families, run.Contexts = r.selection.Families, r.selection.ByContext()
	}
	run.Rewiring, run.NextSteps = r.rewiring, r.NextSteps
	run.Findings = lists.Map(r.findings, func(f finding) report.Finding {
		return report.Finding{Finding: f.Finding, Subset: places[f.subsetName], HasStratum: f.hasStratum}
	})
	return run
}

// settings puts the options between what the data and the preprocessing were, and the fingerprint.
func (r *Results) settings(options []report.Setting) []report.Setting {
	seen, recipe := r.stored.Preparation, r.stored.Plan.Preprocessing
	settings := []report.Setting{
		{Name: "input", Value: fmt.Sprintf("%s by %s, genes in %s", prose.Count(seen.InputGenes, "gene"), prose.Count(seen.InputSamples, "sample"), seen.GenesIn)},
		{Name: "transform", Value: recipe.Transform},
		{Name: "normalization", Value: recipe.Normalize},
	}
	if recipe.Covariates != nil {
		settings = append(settings, report.Setting{Name: "covariates", Value: prose.SomeOf(recipe.Columns())})
	}
	return append(append(settings, options...), report.Setting{Name: "fingerprint", Value: r.stored.Plan.Fingerprint})
}

// condense gives the page one line for each cause, where the table left_out can
// have thousands. It skips the samples of single subsets, which their notes count.
func condense(all []remarks.Omission) (shown []remarks.Omission) {
	var causes []string
	byCause := map[string][]remarks.Omission{}
	for _, o := range all {
		switch {
		case o.Cause != "":
			causes, byCause[o.Cause] = append(causes, o.Cause), append(byCause[o.Cause], o)
		case o.Subset == "":
			shown = append(shown, o)
		case o.Kind != remarks.Sample:
			shown = append(shown, remarks.Omission{Kind: o.Kind, Name: o.Name, Reason: o.Reason + " " + o.Subset})
		}
	}
	for _, cause := range lists.Distinct(causes) {
		first, n := byCause[cause][0], len(byCause[cause])
		shown = append(shown, remarks.Omission{Kind: first.Kind, Name: prose.Count(n, first.Kind) + ", named in left_out.tsv", Reason: first.Reason})
	}
	return shown
}
