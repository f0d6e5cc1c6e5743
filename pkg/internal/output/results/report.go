package results

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/output/methods"
	"github.com/sggm-step/sggm-step/pkg/internal/output/report"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

func (r *Results) report(setup Setup, paragraph methods.Text) report.Run {
	run := report.Run{
		Title: filepath.Base(r.stored.Plan.Input.URI), Version: setup.Version, Genes: r.stored.Plan.GenesInSubsets(), Samples: r.stored.Plan.Samples, Pairs: r.pairs,
		Settings: r.settings(setup.Settings), Warnings: r.remarks.Warnings, Before: r.stored.Preparation.Before, After: r.stored.Preparation.After,
	}
	run.LeftOut, run.Unasked, run.ListsEveryGene = r.remarks.LeftOut, r.stored.Preparation.Unasked, r.stored.Plan.Method >= workdir.SymbolsMethod
	run.Symbols, run.Methods, run.IsVersion, run.Changes = r.symbols, paragraph, r.isVersion, r.changes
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
			ValidatedStrata: f.ValidatedStrata, Plain: f.Plain, Networks: f.Networks,
		})
	}
	if r.selection != nil {
		run.Families, run.Contexts = r.selection.Families, r.selection.ByContext()
	}
	run.Rewiring, run.NextSteps = r.rewiring, r.NextSteps
	for _, row := range r.pooled.Rows {
		if c := r.pooled.Contexts[row.Context]; c.Kind == findings.Gene && row.IsSignificant() {
			run.Modulators = append(run.Modulators, c.Name)
		}
	}
	run.Findings = lists.Map(r.findings, func(f finding) report.Finding {
		return report.Finding{Finding: f.Finding, Subset: places[f.subsetName], HasStratum: f.hasStratum}
	})
	return run
}

// settings puts the options between what the data and the preprocessing were, and the fingerprint.
func (r *Results) settings(options []report.Setting) []report.Setting {
	seen, recipe := r.stored.Preparation, r.stored.Plan.Preprocessing
	settings := []report.Setting{
		{Name: "input", Value: fmt.Sprintf("%s: %s by %s, genes in %s", filepath.Base(r.stored.Plan.Input.URI), prose.Count(seen.InputGenes, "gene"), prose.Count(seen.InputSamples, "sample"), seen.GenesIn)},
		{Name: "transform", Value: recipe.Transform},
		{Name: "normalization", Value: recipe.Normalize},
	}
	if recipe.Covariates != nil {
		settings = append(settings, report.Setting{Name: "covariates", Value: prose.SomeOf(recipe.Columns())})
	}
	return append(append(settings, options...), report.Setting{Name: "fingerprint", Value: r.stored.Plan.Fingerprint})
}
