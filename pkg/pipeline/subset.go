package pipeline

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/sggm-step/sggm-step/pkg/evidence"
	"github.com/sggm-step/sggm-step/pkg/internal/links/caveats"
	"github.com/sggm-step/sggm-step/pkg/internal/links/describe"
	"github.com/sggm-step/sggm-step/pkg/internal/links/plotdata"
	"github.com/sggm-step/sggm-step/pkg/internal/links/screen"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/subjects"
	"github.com/sggm-step/sggm-step/pkg/internal/output/sentences"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
	"github.com/sggm-step/sggm-step/pkg/search"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// subsetTask is the work on one subset: its search, its tests and its pictures.
type subsetTask struct {
	analysis    *analysis
	shard       *workdir.Shard
	annotations workdir.Annotations
	pool        *screen.Pool
	subset      workdir.Subset
	search      searchFunc
	log         *slog.Logger
	threads     int
	progress    func(share float64)
	// zeros and subjects are those of the data that are searched.
	zeros    map[string][]bool
	subjects []string
}

// run fails only if ctx ends, or the context genes cannot be read: whatever else goes wrong is the subset's own failure.
func (t subsetTask) run(ctx context.Context) (*workdir.Fit, error) {
	start := time.Now()
	fit := &workdir.Fit{Header: workdir.NewHeader(t.analysis.plan.Fingerprint), Subset: t.subset.Name}
	err := t.fill(ctx, fit)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if unread, is := errors.AsType[unreadContexts](err); is {
		return nil, unread.error
	}
	if err != nil {
		fit = &workdir.Fit{Header: fit.Header, Subset: fit.Subset, Failure: err.Error(), Crashed: fit.Crashed, LeftOut: fit.LeftOut}
		t.log.Warn("could not fit a subset", "subset", fit.Subset, "reason", fit.Failure)
	}
	fit.Seconds = secondsSince(start)
	return fit, nil
}

// fill does the work. It recovers from a panic in any of its goroutines, as parallel.For hands each to its caller.
func (t subsetTask) fill(ctx context.Context, fit *workdir.Fit) (err error) {
	defer func() {
		if value := recover(); value != nil {
			cause := parallel.Recovered(value)
			t.log.Error("the search crashed", "subset", t.subset.Name, "stack", string(cause.Stack))
			fit.Crashed = true
			err = fmt.Errorf("a fault in sggm-step, which is worth reporting (a rerun tries the subset again): %v", cause.Value)
		}
	}()
	data, isKept, err := t.usableData(fit)
	if err != nil {
		return err
	}
	t.zeros = t.annotations.ZerosOf(data.Names, len(isKept))
	for gene, marks := range t.zeros {
		t.zeros[gene] = lists.Keep(marks, isKept)
	}
	if t.annotations.Subjects != nil {
		t.subjects = lists.Keep(t.annotations.Subjects, isKept)
	}
	o := t.analysis.options
	searching := o.Search.forSearch()
	searching.Threads = t.threads
	searching.Progress = t.stage(searchStage)
	found, err := t.search(ctx, data, searching)
	if err != nil {
		return err
	}
	fit.Model, fit.PlainScore, fit.MinBlock, fit.ChainScores = found.Model, found.Plain.Score.Total, found.MinBlock, found.ChainScores
	fit.Model.Preprocessing = t.shard.Recipe.ForGenes(data.Names)
	fit.Notes = append(fit.Notes, found.Notes...)
	if err := t.examine(ctx, fit, data, found, searching); err != nil {
		return err
	}
	return fit.Encode()
}

// examine does all that follows a search. Much of the validation has work for only one core,
// so with several it runs beside the rest.
func (t subsetTask) examine(ctx context.Context, fit *workdir.Fit, data sggm.Data, found *search.Result, searching search.Options) error {
	var notes [2][]string
	err := parallel.For(ctx, len(notes), t.threads, func(_, i int) error {
		o := searching
		o.Warn = func(note string) { notes[i] = append(notes[i], note) }
		if i == 0 {
			return t.validate(ctx, fit, data, found, o)
		}
		return t.test(ctx, fit, data, found, o)
	})
	fit.Notes = slices.Concat(fit.Notes, notes[0], notes[1])
	return err
}

// validate adds the plain and the validated model.
func (t subsetTask) validate(ctx context.Context, fit *workdir.Fit, data sggm.Data, found *search.Result, searching search.Options) (err error) {
	if t.analysis.plan.Method < workdir.FindingsMethod {
		return nil
	}
	if fit.Validated, err = evidence.ValidateBySubject(ctx, data, found, searching, t.subjects); err != nil {
		return err
	}
	fit.Plain, fit.ValidatedStrata = new(*found.Plain), countStrata(fit.Validated)
	fit.Plain.Preprocessing, fit.Validated.Preprocessing = fit.Model.Preprocessing, fit.Model.Preprocessing
	return nil
}

// test adds the evidence on the strata, their pictures, and the tests of the links.
func (t subsetTask) test(ctx context.Context, fit *workdir.Fit, data sggm.Data, found *search.Result, searching search.Options) (err error) {
	o := t.analysis.options
	if fit.Pictures, err = plotdata.Pictures(data, found.Model, sentences.Among); err != nil {
		return err
	}
	fit.Evidence, err = evidence.Assess(ctx, data, found, evidence.Options{
		Permutations: o.Evidence.Permutations, Resamples: o.Evidence.Resamples, Search: searching, Zeros: t.zeros, Subjects: t.subjects, Progress: t.stage(evidenceStage),
	})
	if err != nil || !o.screens(t.analysis.plan.Method) {
		return err
	}
	annotated := o.annotated(t.shard.Data(t.subset), t.annotations)
	if edges := screen.Untestable(annotated, found.Plain); len(edges) > 0 {
		searching.Warn(sentences.UntestableEdges(edges, len(found.Plain.Edges), annotated.Subjects != nil))
	}
	levels := map[string][]string{}
	for _, column := range t.annotations.Contexts {
		levels[column.Name], _ = statistic.CommonLevels(column, subjects.New(t.annotations.Subjects))
	}
	var measured caveats.Cohort
	if genes := t.shard.Data(t.subset); annotated.Programmes != nil {
		measured = measuredCohort(annotated, genes, genes.Names, t.shard.Recipe, t.annotations, t.analysis.plan.Scale)
	}
	fit.Screening, err = screen.Screen(ctx, annotated, found.Plain, screen.Options{
		AllPairs: o.Findings.Pairs == allPairs, Pool: t.pool, OwnPool: o.Findings.contextGenes() == subsetContexts,
		KeepNeighbours: o.pools(t.analysis.plan.Method) && o.Findings.contextList() == "",
		Measured:       measured, Levels: levels, CountUntested: t.analysis.plan.Method < workdir.CaveatsMethod, Threads: t.threads, Progress: t.stage(findingsStage),
	})
	if err == nil && t.analysis.plan.Method >= workdir.SymbolsMethod {
		fit.Networks, err = describe.Networks(ctx, annotated, screen.EdgeTests(found.Plain), t.threads)
	}
	return err
}

// The stages of the work on a subset, in their order.
const (
	searchStage = iota
	validationStage
	evidenceStage
	findingsStage
)

// stage notes that a stage begins, and returns what it reports its own progress to.
func (t subsetTask) stage(stage int) func(done float64) {
	o := t.analysis.options
	// Rough shares of the time, against a search's.
	shares := []float64{searchStage: 1, validationStage: 0.08, evidenceStage: 0.05 + float64(o.Evidence.Resamples), findingsStage: 0.08}
	if o.Findings.contextGenes() != neighbourContexts {
		shares[findingsStage] = 0.4
	}
	total := floats.Sum(shares)
	progress := parallel.Between(t.progress, floats.Sum(shares[:stage])/total, floats.Sum(shares[:stage+1])/total)
	progress(0)
	return progress
}

func countStrata(m *sggm.Model) (n int) {
	for _, e := range m.Edges {
		n += min(1, len(e.Stratum))
	}
	return n
}
