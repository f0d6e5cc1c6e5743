package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/sggm-step/sggm-step/pkg/evidence"
	"github.com/sggm-step/sggm-step/pkg/internal/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/omission"
	"github.com/sggm-step/sggm-step/pkg/internal/parallel"
	"github.com/sggm-step/sggm-step/pkg/internal/prose"
	"github.com/sggm-step/sggm-step/pkg/internal/remarks"
	"github.com/sggm-step/sggm-step/pkg/internal/report"
	"github.com/sggm-step/sggm-step/pkg/internal/storage"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// manifest is manifest.json, the last file of an analysis.
type manifest struct {
	header
	Version  string    `json:"version"`
	Finished time.Time `json:"finished"`
	Input    source    `json:"input"`
	Options  Options   `json:"options"`
	Timings  timings   `json:"timings"`
	Summary  Summary   `json:"summary"`
	Warnings []string  `json:"warnings"`
	Files    []file    `json:"files"`
}

// timings are in seconds. Fit is the sum over the subsets, which may have run at the same time.
type timings struct {
	Prepare float64 `json:"prepare_seconds"`
	Fit     float64 `json:"fit_seconds"`
	Merge   float64 `json:"merge_seconds"`
}

// latest is latest.json, which points at the versioned analysis that was last asked for.
type latest struct {
	header
	// Path is the analysis's folder, from that of latest.json.
	Path     string    `json:"path"`
	Finished time.Time `json:"finished"`
	Input    source    `json:"input"`
}

// Merge checks that every subset of the analysis in output is finished, and
// writes the tables, the networks, the report and, last, the manifest.
func (r *Runner) Merge(ctx context.Context, output string) (*Summary, error) {
	out, p, err := r.locate(ctx, output)
	if err != nil {
		return nil, err
	}
	o, err := out.occupant(ctx)
	if err != nil {
		return nil, err
	}
	if finished := o.finished(); finished != nil {
		return reuse(ctx, out, p, finished)
	}
	return r.merge(ctx, out, p)
}

// reuse stands in for merge when the analysis is already finished.
func reuse(ctx context.Context, out folder, p *plan, m *manifest) (*Summary, error) {
	m.Summary.Reused = true
	return publish(ctx, out, p, m)
}

// publish points latest.json at a finished analysis, if that is versioned.
func publish(ctx context.Context, out folder, p *plan, m *manifest) (*Summary, error) {
	m.Summary.Output = out.uri
	// A versioned folder that was copied elsewhere has no say in its new parent.
	if !p.Versioned || filepath.Base(storage.Absolute(out.uri)) != p.Fingerprint {
		return &m.Summary, nil
	}
	pointer := latest{header{formatVersion, p.Fingerprint}, p.Fingerprint, m.Finished, m.Input}
	if _, err := (folder{out.store, storage.Parent(out.uri)}).put(ctx, latestFile, asJSON(pointer)); err != nil {
		return nil, err
	}
	return &m.Summary, nil
}

// fitted is a subset that has a model.
type fitted struct {
	subset
	*result
}

// analysis is everything that the stages before merge found.
type analysis struct {
	remarks remarks.List
	plan    *plan
	seen    preparation
	fitted  []fitted
	failed  []omission.Omission
	// pairs is the number of gene pairs that could have carried a stratum.
	pairs   int
	seconds float64
	files   []file
}

func (r *Runner) merge(ctx context.Context, out folder, p *plan) (*Summary, error) {
	start := time.Now()
	a, err := r.gather(ctx, out, p)
	if err != nil {
		return nil, err
	}
	files := append(a.tables(), pending{reportFile, func(w io.Writer) error { return report.Write(w, a.report()) }})
	for _, f := range a.fitted {
		files = append(files, pending{networkFile(f.ID), f.graphML})
	}
	written, err := out.putAll(ctx, files)
	if err != nil {
		return nil, err
	}
	m := &manifest{
		header: header{formatVersion, p.Fingerprint}, Version: Version(), Finished: time.Now().UTC().Truncate(time.Second),
		Input: p.Input, Options: p.Options, Timings: timings{p.Seconds, a.seconds, secondsSince(start)},
		Summary: a.summary(), Warnings: a.remarks.Warnings, Files: append(a.files, written...),
	}
	slices.SortFunc(m.Files, func(a, b file) int { return cmp.Compare(a.Path, b.Path) })
	if _, err := out.put(ctx, manifestFile, asJSON(m)); err != nil {
		return nil, err
	}
	return publish(ctx, out, p, m)
}

// gather reads every subset's result, and sets the q-values.
func (r *Runner) gather(ctx context.Context, out folder, p *plan) (*analysis, error) {
	results := make([]*result, len(p.Subsets))
	err := parallel.For(ctx, len(results), transfers, func(_, i int) (err error) {
		results[i], err = out.readResult(ctx, p, p.Subsets[i])
		return err
	})
	if err != nil {
		return nil, err
	}
	if err := refuseUnfinished(out, p, results); err != nil {
		return nil, err
	}
	a := &analysis{plan: p}
	if _, err := out.get(ctx, preparationFile, &a.seen); err != nil {
		return nil, err
	}
	var h header
	planned, err := out.get(ctx, planFile, &h)
	if err != nil {
		return nil, err
	}
	if h.Fingerprint != p.Fingerprint || a.seen.Fingerprint != p.Fingerprint {
		return nil, fault.Usagef("another analysis has written to %s meanwhile: give each its own --output, or use --versioned", out.uri)
	}
	a.files = append(slices.Clone(p.Files), planned)
	a.remarks = remarks.List{Log: r.log(), Warnings: append([]string{}, a.seen.Warnings...), LeftOut: slices.Clone(a.seen.LeftOut)}

	var models []*sggm.Model
	var assessments []*evidence.Assessment
	for i, result := range results {
		a.seconds += result.Seconds
		a.files, a.remarks.LeftOut = append(a.files, result.file), append(a.remarks.LeftOut, result.LeftOut...)
		if result.Failure != "" {
			a.failed = append(a.failed, omission.Omission{Kind: omission.Subset, Name: p.Subsets[i].Name, Reason: result.Failure})
			continue
		}
		a.files, a.fitted = append(a.files, result.ModelFile), append(a.fitted, fitted{p.Subsets[i], result})
		models, assessments = append(models, result.model), append(assessments, result.Evidence)
	}
	if len(a.fitted) == 0 {
		return nil, fault.Inputf("%s: no subset could be fitted; %s: %s", p.Input.URI, a.failed[0].Name, a.failed[0].Reason)
	}
	a.remarks.LeftOut = append(a.remarks.LeftOut, a.failed...)
	a.pairs = evidence.Adjust(models, assessments)
	a.warnOfSubsets()
	return a, nil
}

func refuseUnfinished(out folder, p *plan, results []*result) error {
	var names, shards []string
	for i, result := range results {
		if result == nil {
			names, shards = append(names, p.Subsets[i].Name), append(shards, strconv.Itoa(p.Subsets[i].Shard))
		}
	}
	if len(names) == 0 {
		return nil
	}
	return fault.Inputf("%s lacks %d of %s (%s): run fit with --shard %s first", out.uri, len(names), prose.Count(len(results), "subset"), prose.SomeOf(names), prose.SomeOf(lists.Distinct(shards)))
}

// warnOfSubsets raises the subsets' failures and notes to the run's warnings, each note once.
func (a *analysis) warnOfSubsets() {
	const mostNotes = 10
	if len(a.failed) > 0 {
		var names []string
		for _, f := range a.failed {
			names = append(names, f.Name)
		}
		a.remarks.Warn("could not fit %s (the table left_out says why): %s", prose.Count(len(names), "subset"), prose.SomeOf(names))
	}
	var notes []string
	where := map[string][]string{}
	for _, f := range a.fitted {
		for _, note := range f.notes() {
			notes, where[note] = append(notes, note), append(where[note], f.Name)
		}
	}
	notes = lists.Distinct(notes)
	for _, note := range notes[:min(mostNotes, len(notes))] {
		a.remarks.Warn("subset %s: %s", prose.SomeOf(where[note]), note)
	}
	if len(notes) > mostNotes {
		a.remarks.Warn("the table scores has %s on subsets", prose.Count(len(notes)-mostNotes, "more note"))
	}
}

func (a *analysis) report() report.Run {
	run := report.Run{
		Title: filepath.Base(a.plan.Input.URI), Version: Version(), Genes: a.plan.Genes, Samples: a.plan.Samples, Pairs: a.pairs,
		Settings: a.settings(), Warnings: a.remarks.Warnings, Before: a.seen.Before, After: a.seen.After,
	}
	run.LeftOut = condense(a.remarks.LeftOut)
	for _, f := range a.fitted {
		notes := slices.Clone(f.Notes)
		if f.Found < f.Requested {
			notes = append(notes, fmt.Sprintf("%d of the %d genes of the set are in the data.", f.Found, f.Requested))
		}
		run.Subsets = append(run.Subsets, report.Subset{
			Name: f.Name, Model: f.model, PlainScore: f.PlainScore, ChainScores: f.ChainScores, Notes: notes, Evidence: f.Evidence, Pictures: f.Pictures,
		})
	}
	return run
}

func (a *analysis) settings() (settings []report.Setting) {
	add := func(name string, value any) {
		settings = append(settings, report.Setting{Name: name, Value: fmt.Sprint(value)})
	}
	o, recipe := a.plan.Options, a.plan.Preprocessing
	add("input", fmt.Sprintf("%s by %s, genes in %s", prose.Count(a.seen.InputGenes, "gene"), prose.Count(a.seen.InputSamples, "sample"), a.seen.GenesIn))
	add("transform", recipe.Transform)
	add("normalization", recipe.Normalize)
	if recipe.Covariates != nil {
		add("covariates", prose.SomeOf(recipe.Columns()))
	}
	if o.Search.Kappa > 0 {
		add("kappa", o.Search.Kappa)
	} else {
		add("gamma", o.Search.Gamma)
	}
	if o.Search.NoStrata {
		add("strata", "not searched")
	} else if o.Search.MinBlock > 0 {
		add("minimum block", o.Search.MinBlock)
	}
	add("effort", o.Search.Effort)
	add("seed", o.Search.Seed)
	add("permutations", o.Evidence.Permutations)
	add("resamples", o.Evidence.Resamples)
	add("fingerprint", a.plan.Fingerprint)
	return settings
}

// condense gives the page one line for each cause, where the table left_out can
// have thousands. It skips the samples of single subsets, which their notes count.
func condense(all []omission.Omission) (shown []omission.Omission) {
	var causes []string
	byCause := map[string][]omission.Omission{}
	for _, o := range all {
		switch {
		case o.Cause != "":
			causes, byCause[o.Cause] = append(causes, o.Cause), append(byCause[o.Cause], o)
		case o.Subset == "":
			shown = append(shown, o)
		case o.Kind != omission.Sample:
			shown = append(shown, omission.Omission{Kind: o.Kind, Name: o.Name, Reason: o.Reason + " " + o.Subset})
		}
	}
	for _, cause := range lists.Distinct(causes) {
		first, n := byCause[cause][0], len(byCause[cause])
		shown = append(shown, omission.Omission{Kind: first.Kind, Name: prose.Count(n, first.Kind) + ", named in left_out.tsv", Reason: first.Reason})
	}
	return shown
}
