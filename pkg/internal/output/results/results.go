// Package results turns a stored analysis into what people read: the tables,
// the networks, the summary and the content of the report.
package results

import (
	"cmp"
	"fmt"
	"io"
	"log/slog"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/evidence"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/symbols"
	"github.com/sggm-step/sggm-step/pkg/internal/links/changes"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/rewiring"
	"github.com/sggm-step/sggm-step/pkg/internal/output/methods"
	"github.com/sggm-step/sggm-step/pkg/internal/output/report"
	"github.com/sggm-step/sggm-step/pkg/internal/output/sentences"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// Results is an analysis with the q-values that only all its subsets together can give.
type Results struct {
	// NextSteps are shown if there are no findings.
	NextSteps []string

	// pooled is the table rewiring, which is empty if the analysis has none, and rewiring words it.
	pooled   *rewiring.Table
	rewiring *sentences.Rewiring
	symbols  *symbols.Table
	stored   *workdir.Analysis
	remarks  remarks.List
	fitted   []fitted
	failed   []remarks.Omission
	// pairs is the number of gene pairs that could have carried a stratum.
	pairs int
	// selection is nil if the analysis has no findings, by its method or its options.
	selection *findings.Selection
	findings  []finding
	isVersion bool
	// changes is nil unless the analysis is a version, and not the first.
	changes *changes.Comparison
}

// fitted is a subset that has a model.
type fitted struct {
	*workdir.Fit
	subset workdir.Subset
	// findings counts those that were best tested in this subset.
	findings int
}

// Gather sets the q-values in a stored analysis, and warns of what went wrong in
// its subsets. It fails if none could be fitted. selection is nil if no link was tested against a context.
func Gather(stored *workdir.Analysis, selection *findings.Selection, log *slog.Logger) (*Results, error) {
	r := &Results{stored: stored, selection: selection, findings: placeFindings(stored, selection)}
	r.pooled = cmp.Or(stored.Rewiring, &rewiring.Table{})
	r.showGenes()
	bySubset := make([]int, len(stored.Fits))
	for _, f := range r.findings {
		bySubset[f.Subset]++
	}
	r.remarks = remarks.List{Log: log, Warnings: append([]string{}, stored.Preparation.Warnings...), LeftOut: slices.Clone(stored.Preparation.LeftOut)}
	var models []*sggm.Model
	var assessments []*evidence.Assessment
	for i, fit := range stored.Fits {
		subset := stored.Plan.Subsets[i]
		r.remarks.LeftOut = append(r.remarks.LeftOut, fit.LeftOut...)
		if fit.Failure != "" {
			r.failed = append(r.failed, remarks.Omission{Kind: remarks.Subset, Name: subset.Name, Reason: fit.Failure})
			continue
		}
		r.fitted = append(r.fitted, fitted{fit, subset, bySubset[i]})
		models, assessments = append(models, fit.Model), append(assessments, fit.Evidence)
	}
	if len(r.fitted) == 0 {
		return nil, noSubsetFitted(stored)
	}
	r.remarks.LeftOut = append(r.remarks.LeftOut, r.failed...)
	r.pairs = evidence.Adjust(models, assessments)
	r.warnOfSubsets()
	r.warnOfUntested()
	r.warnOfUnpooled()
	r.warnOfUnmeasurable()
	return r, nil
}

// noSubsetFitted blames the input, unless a subset crashed.
func noSubsetFitted(stored *workdir.Analysis) error {
	errorf, fit := fault.Inputf, stored.Fits[0]
	if i := slices.IndexFunc(stored.Fits, func(fit *workdir.Fit) bool { return fit.Crashed }); i >= 0 {
		errorf, fit = fmt.Errorf, stored.Fits[i]
	}
	return errorf("%s: no subset could be fitted; %s: %s", stored.Plan.Input.URI, fit.Subset, fit.Failure)
}

// Warnings returns those of all stages.
func (r *Results) Warnings() []string { return r.remarks.Warnings }

// Setup is what the results say of how they were made, besides what is stored.
type Setup struct {
	// Version is that of the program. The report lists the Settings, and the paragraph on the methods words the Options.
	Version  string
	Settings []report.Setting
	Options  methods.Options
}

// Files returns the tables, the networks, the report and the paragraph on the methods.
func (r *Results) Files(setup Setup) []workdir.Pending {
	files := tableFiles(r.allTables()...)
	var paragraph methods.Text
	if r.stored.Plan.Method >= workdir.SymbolsMethod {
		paragraph = methods.OfAnalysis(r.stored, r.selection, r.Summary(), setup.Version, setup.Options)
		files = append(files, workdir.Pending{Path: workdir.MethodsFile, Content: paragraph.WriteMarkdown}, workdir.Pending{Path: workdir.RunNetworkFile, Content: r.runNetwork})
	}
	files = append(files, workdir.Pending{Path: workdir.ReportFile, Content: func(w io.Writer) error { return report.Write(w, r.report(setup, paragraph)) }})
	best := r.bestByEdge()
	for _, f := range r.fitted {
		files = append(files, workdir.Pending{Path: workdir.NetworkFile(f.subset.ID), Content: func(w io.Writer) error { return f.network(w, best, r.symbols) }})
	}
	return files
}

// warnOfSubsets raises the subsets' failures and notes to the run's warnings, each note once.
func (r *Results) warnOfSubsets() {
	const mostNotes = 10
	if len(r.failed) > 0 {
		var names []string
		for _, f := range r.failed {
			names = append(names, f.Name)
		}
		r.remarks.Warn("could not fit %s (the table left_out says why): %s", prose.Count(len(names), "subset"), prose.SomeOf(names))
	}
	var notes []string
	where := map[string][]string{}
	for _, f := range r.fitted {
		for _, note := range f.notes() {
			notes, where[note] = append(notes, note), append(where[note], f.subset.Name)
		}
	}
	notes = lists.Distinct(notes)
	for _, note := range notes[:min(mostNotes, len(notes))] {
		r.remarks.Warn("subset %s: %s", prose.SomeOf(where[note]), note)
	}
	if len(notes) > mostNotes {
		r.remarks.Warn("the table scores has %s on subsets", prose.Count(len(notes)-mostNotes, "more note"))
	}
}

func (f fitted) edges() []sentences.Link {
	return sentences.LinksOf(f.subset.Name, f.Model, f.Evidence)
}

func (f fitted) countEdges(is func(sentences.Link) bool) int {
	return len(slices.DeleteFunc(f.edges(), func(e sentences.Link) bool { return !is(e) }))
}

func (f fitted) filled() int { return *cmp.Or(f.Filled, new(0)) }

func (f fitted) notes() []string { return slices.Concat(f.Notes, f.Evidence.Notes) }

func (r *Results) edges() (edges []sentences.Link) {
	for _, f := range r.fitted {
		edges = append(edges, f.edges()...)
	}
	return edges
}

// strata returns the stratified edges, the best supported first.
func (r *Results) strata() []sentences.Link {
	strata := slices.DeleteFunc(r.edges(), func(e sentences.Link) bool { return !e.Stratified() })
	slices.SortStableFunc(strata, sentences.BestFirst)
	return strata
}
