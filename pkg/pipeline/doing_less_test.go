package pipeline

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"strings"
	"testing"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/ipc"
	"github.com/apache/arrow/go/v17/arrow/memory"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/store/series"
	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

func TestAColumnOfDatesThatIsNotRegressedOutIsNamed(t *testing.T) {
	m := confounded(60)
	schema := arrow.NewSchema([]arrow.Field{
		{Name: "sample", Type: arrow.BinaryTypes.String}, {Name: "age", Type: arrow.PrimitiveTypes.Float64}, {Name: "sequenced", Type: arrow.FixedWidthTypes.Date32},
	}, nil)
	rows := lists.Map(lists.Sequence(len(m.Samples)), func(s int) string {
		return fmt.Sprintf(`{"sample": %q, "age": %g, "sequenced": "2020-01-0%d"}`, m.Samples[s], ageOf(s), 1+s%3)
	})
	record, _, err := array.RecordFromJSON(memory.DefaultAllocator, schema, strings.NewReader("["+strings.Join(rows, ",")+"]"))
	must(t, err)
	var sheet strings.Builder
	w := ipc.NewWriter(&sheet, ipc.WithSchema(schema))
	must(t, errors.Join(w.Write(record), w.Close()))

	job := quickJob(t, m, "")
	job.Options.Preprocess.Covariates = save(t, "samples.arrows", sheet.String())
	checkHolds(t, warningsOf(t, run(t, job).Output), "were not used: sequenced")
}

func TestGenesThatAreGroupedArbitrarilyAreCounted(t *testing.T) {
	m := &expression.Matrix{Samples: lists.Numbered("s", 30)}
	for g, name := range lists.Numbered("G", 1000) {
		addGene(m, name, func(s int) float64 { return float64(g+1) * ageOf(s) })
	}
	job := quickJob(t, m, "")
	job.Options.Preprocess.Normalize, job.Options.Subsets.SubsetSize = expression.MethodNone, 10
	var log strings.Builder
	_, err := (&Runner{Log: slog.New(slog.NewTextHandler(&log, nil))}).Prepare(t.Context(), job)
	must(t, err)
	checkHolds(t, log.String(), "of 1000 genes joined no co-expression module")
}

func TestSamplesThatAreComparedOnlyByNameAreSaidToBe(t *testing.T) {
	job := replicationOf(t, patients(0, 300, always(0.8)), patients(300, 600, always(0.8)))
	replicate(t, job)
	checkHolds(t, load(t, job.Output, workdir.ReplicationFile), "only by name, as fewer than 20 genes are in common")

	series := seriesJob(t)
	run(t, grownTo(t, series, 300))
	checkHolds(t, load(t, run(t, grownTo(t, series, 400)).Output, workdir.ReportFile), "Only their names show that the added samples are new")
}

// downOncePublished cannot read the order of a series after it has written latest.json.
type downOncePublished struct {
	storage.Store
	published bool
}

func (s *downOncePublished) Put(ctx context.Context, uri string, write func(io.Writer) error) error {
	if strings.HasSuffix(uri, series.LatestFile) {
		s.published = true
	}
	return s.Store.Put(ctx, uri, write)
}

func (s *downOncePublished) Open(ctx context.Context, uri string) (storage.Object, error) {
	if strings.HasSuffix(uri, series.OrderFile) && s.published {
		return nil, errors.New("the store is down")
	}
	return s.Store.Open(ctx, uri)
}

func TestAFailedCheckAfterPublishingIsAWarning(t *testing.T) {
	var log strings.Builder
	r := &Runner{Log: slog.New(slog.NewTextHandler(&log, nil)), files: &downOncePublished{Store: storage.New()}}
	_, err := r.Run(t.Context(), grownTo(t, seriesJob(t), 100))
	must(t, err)
	checkHolds(t, log.String(), "could not check index.html and latest.json again", "the store is down")
}
