package pipeline

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/s3test"
	"github.com/sggm-step/sggm-step/pkg/internal/store/ledger"
	"github.com/sggm-step/sggm-step/pkg/internal/store/series"
	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
)

// prefix plays the workflow analyze-prefix on a store of its own.
type prefix struct {
	*testing.T
	*s3test.Server
	batch Batch
	runs  int
}

func newPrefix(t *testing.T, names ...string) *prefix {
	p := &prefix{T: t, Server: s3test.Start(t), batch: Batch{Collection: NewCollection("s3://test/in", "s3://test/out"), Job: seriesJob(t)}}
	if uri := &p.batch.Job.Options.Subsets.GeneSets; *uri != "" {
		p.Put("s3://test/sets.gmt", []byte(load(t, *uri)))
		*uri = "s3://test/sets.gmt"
	}
	for _, name := range names {
		p.grow(name, 300)
	}
	return p
}

// grow stores a dataset, which has one finding with 300 samples and two with 900.
func (p *prefix) grow(name string, samples int) {
	p.Put("s3://test/in/"+name, []byte(load(p, grownTo(p, seriesJob(p.T), samples).Input)))
}

func (p *prefix) analyse(name string) error {
	job := p.batch.Job
	job.Input, job.Output = "s3://test/in/"+name, "s3://test/out/"+name
	_, err := new(Runner).Run(p.Context(), job)
	return err
}

// start begins a run, wants these datasets in its batch, and analyses them.
func (p *prefix) start(want ...string) {
	p.Helper()
	p.runs++
	p.batch.Run = fmt.Sprint("run-", p.runs)
	for range 2 { // its pod may be tried again
		if names, _, err := new(Runner).StartBatch(p.Context(), p.batch); err != nil || !slices.Equal(names, want) {
			p.Fatalf("the batch of run %d is %q (%v), want %q", p.runs, names, err, want)
		}
	}
	for _, name := range want {
		if err := p.analyse(name); err != nil {
			must(p, new(Runner).RecordFailure(p.Context(), ledger.URI(p.batch.Output, name), err.Error()))
		}
	}
}

// tally wants these counts, and returns the failures.
func (p *prefix) tally(want string) map[string]string {
	p.Helper()
	var failed map[string]string
	for range 2 { // its pod may be tried again
		t, err := new(Runner).Tally(p.Context(), Batch{Collection: p.batch.Collection, Run: p.batch.Run})
		must(p, err)
		if got := fmt.Sprintf("%d current, %d failed, %d waiting; %d findings, %d new", t.Current, len(t.Failed), t.Waiting, t.Findings, t.NewFindings); got != want {
			p.Errorf("run %d has %s (%v), want %s", p.runs, got, t.Failed, want)
		}
		failed = t.Failed
	}
	return failed
}

func TestABadDatasetCostsOnlyItself(t *testing.T) {
	p := newPrefix(t, "b.csv", "deep/c d.csv")
	p.Put("s3://test/in/a.parquet", []byte("PAR1 cut short"))
	p.start("a.parquet", "b.csv", "deep/c d.csv")
	checkHolds(t, p.tally("2 current, 1 failed, 0 waiting; 2 findings, 2 new")["a.parquet"], "s3://test/in/a.parquet")

	p.grow("b.csv", 900)
	p.start("a.parquet", "b.csv")
	p.tally("2 current, 1 failed, 0 waiting; 3 findings, 1 new")

	p.Inject(s3test.Fault{Kind: s3test.Denied, Match: "in/b.csv"})
	p.start("a.parquet", "b.csv")
	checkHolds(t, p.tally("1 current, 2 failed, 0 waiting; 1 findings, 0 new")["b.csv"], "AccessDenied")
}

func TestABacklogIsWorkedOffPastABadDataset(t *testing.T) {
	p := newPrefix(t, "b.csv", "c.csv")
	p.Put("s3://test/in/a.csv", nil)
	p.batch.Size = 1
	p.start("a.csv")
	p.tally("0 current, 1 failed, 2 waiting; 0 findings, 0 new")
	p.start("b.csv")
	p.tally("1 current, 0 failed, 2 waiting; 1 findings, 1 new")
	p.start("c.csv")
	p.tally("2 current, 0 failed, 1 waiting; 2 findings, 1 new")
	p.start("a.csv")
}

func TestUnchangedDatasetsAreNeitherAnalysedNorRead(t *testing.T) {
	p := newPrefix(t, "a.csv")
	must(t, p.analyse("a.csv")) // as by a release that kept no records
	p.start()
	p.tally("1 current, 0 failed, 0 waiting; 1 findings, 0 new")
	p.Reset()
	p.start()
	p.tally("1 current, 0 failed, 0 waiting; 1 findings, 0 new")
	for _, r := range p.Requests() {
		if r.Method == "PUT" || r.Method == "GET" && strings.Contains(r.URI, "/in/") {
			t.Errorf("a run with nothing to do sent %v", r)
		}
	}

	p.Put(ledger.URI(p.batch.Output, "a.csv"), []byte("{damaged"))
	p.start()
}

func TestWhatMakesADatasetDue(t *testing.T) {
	remove := func(p *prefix, ending string) {
		for _, uri := range p.List("s3://test/out/a.csv/") {
			if strings.HasSuffix(uri, ending) {
				must(p, storage.New().Delete(p.Context(), uri))
			}
		}
	}
	for name, change := range map[string]func(*prefix){
		"an option":      func(p *prefix) { p.batch.Job.Options.Search.Seed++ },
		"a shared file":  func(p *prefix) { p.Put("s3://test/names.csv", []byte("id,symbol\nA0,TP53\nB0,MYC\n")) },
		"a lost result":  func(p *prefix) { remove(p, "edges.tsv") },
		"a lost pointer": func(p *prefix) { remove(p, series.LatestFile) },
		"earlier data":   func(p *prefix) { p.grow("a.csv", 290) },
		"fewer versions": func(p *prefix) { p.batch.Job.KeepVersions = 1 },
		"overwrite":      func(p *prefix) { p.batch.Job.Overwrite = true },
	} {
		t.Run(name, func(t *testing.T) {
			p := newPrefix(t)
			p.Put("s3://test/names.csv", []byte("id,symbol\nA0,TP53\nB0,MDM2\n"))
			p.batch.Job.Options.Subsets.GeneNames = "s3://test/names.csv"
			for _, samples := range []int{290, 300} {
				p.grow("a.csv", samples)
				must(t, p.analyse("a.csv"))
			}
			p.start()
			change(p)
			p.start("a.csv")
			p.tally("1 current, 0 failed, 0 waiting; 1 findings, 0 new")
			p.start()
		})
	}
}

func TestTheNewsOfARunThatWasCutShortComeWithTheNext(t *testing.T) {
	p := newPrefix(t, "a.csv", "b.csv")
	p.start("a.csv", "b.csv")
	p.grow("b.csv", 900)
	p.start("b.csv")
	p.tally("2 current, 0 failed, 0 waiting; 3 findings, 3 new")
	p.start()
	p.tally("2 current, 0 failed, 0 waiting; 3 findings, 0 new")
}

func TestADatasetThatIsReplacedDuringItsRunWaits(t *testing.T) {
	p := newPrefix(t, "a.csv")
	p.start("a.csv")
	p.grow("a.csv", 900)
	p.tally("0 current, 0 failed, 1 waiting; 0 findings, 1 new")
	p.start("a.csv")
	p.tally("1 current, 0 failed, 0 waiting; 2 findings, 1 new")
}

func TestAPrefixWithoutVersions(t *testing.T) {
	p := newPrefix(t, "a.csv")
	p.batch.Job.Versioned = false
	p.start("a.csv")
	p.tally("1 current, 0 failed, 0 waiting; 1 findings, 0 new")
	p.start()
	p.batch.Job.Recompute = true
	p.start("a.csv")
	p.batch.Job.Recompute = false
	p.grow("a.csv", 900)
	p.start("a.csv")
	checkHolds(t, p.tally("0 current, 1 failed, 0 waiting; 0 findings, 0 new")["a.csv"], "holds a different analysis")
}

func TestABatchHasRoomInItsWorkflow(t *testing.T) {
	p := newPrefix(t)
	for i := range 300 {
		p.Put(fmt.Sprintf("s3://test/in/%d.csv", i), nil)
		p.Put(fmt.Sprintf("s3://test/long/%0900d.csv", i), nil)
	}
	p.batch.DryRun = true
	for _, c := range []struct {
		input        string
		shards, want int
	}{{"in", 1, 161}, {"in", 16, 36}, {"in", 500, 1}, {"long", 1, 17}} {
		p.batch.Input, p.batch.Job.Shards = "s3://test/"+c.input, c.shards
		if names, _, err := new(Runner).StartBatch(t.Context(), p.batch); err != nil || len(names) != c.want {
			t.Errorf("%+v: got %d datasets, %v", c, len(names), err)
		}
	}
	if written := p.List("s3://test/out"); len(written) > 0 {
		t.Errorf("a dry run wrote %q", written)
	}
}
