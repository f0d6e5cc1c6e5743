package pipeline

import (
	"context"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
)

// modulated has three triangles, and the genes X and Y, which are linked where TF is low. TWIN is much like TF, and FLAT is constant.
func modulated(seed uint64) *expression.Matrix {
	m, rng := triangles(3, 400), rand.New(rand.NewPCG(seed, 9))
	addGene(m, "TF", func(int) float64 { return 10 + rng.NormFloat64()/2 })
	addGene(m, "TWIN", func(s int) float64 { return m.Gene(9)[s] + rng.NormFloat64()/3 })
	addGene(m, "X", func(int) float64 { return 10 + rng.NormFloat64() })
	addGene(m, "Y", func(s int) float64 {
		if m.Gene(9)[s] < 10 {
			return 10 + 0.9*(m.Gene(11)[s]-10) + 0.44*rng.NormFloat64()
		}
		return 10 + rng.NormFloat64()
	})
	addGene(m, "FLAT", func(int) float64 { return 1 })
	return m
}

const modulatedSets = "first\t\tX\tY\tA0\nsecond\t\tA1\tB1\tC1\nthird\t\tA2\tB2\tC2\tX\n"

func contextJob(t *testing.T, contextGenes string) Job {
	job := quickJob(t, modulated(1), modulatedSets)
	job.Options.Findings.ContextGenes = contextGenes
	return job
}

func TestEachChoiceOfContextGenes(t *testing.T) {
	for choice, want := range map[string]string{
		"": "A1 C1, A2 C2", "subset": "A1 C1, A2 C2", "all": "A1 C1, A2 C2, X TF",
		save(t, "factors.txt", "twin\nC2\nFLAT\nABSENT\n"): "A2 C2, X TWIN",
	} {
		job := contextJob(t, choice)
		summary, got := run(t, job), []string{}
		for _, row := range rowsOf(t, job.Output, "findings") {
			if row["b"][0] != 'C' {
				got = append(got, row["a"]+" "+row["context"])
			}
		}
		if slices.Sort(got); strings.Join(got, ", ") != want || summary.Genes != 9 || summary.EarlierMethod {
			t.Errorf("%q gives %q and %+v, want %q", choice, got, summary, want)
		}
		if strings.HasSuffix(choice, ".txt") {
			checkLeftOut(t, job.Output, remarks.Gene, "ABSENT", "--context-genes")
			checkCells(t, findingOf(t, job.Output, "X", "Y", "TWIN"), map[string]string{"given": "", "context_kind": "gene"})
		}
	}
}

func TestContextGenesChangeNoModel(t *testing.T) {
	m := modulated(1)
	plain, wide := quickJob(t, m, ""), quickJob(t, m, "")
	for _, o := range []*Options{&plain.Options, &wide.Options} {
		o.Subsets.Top, o.Subsets.SubsetSize, o.Preprocess.Transform = 9, 4, expression.MethodRankNormal
	}
	wide.Options.Findings.ContextGenes = "all"
	run(t, plain)
	run(t, wide)
	got, compared := tree(t, wide.Output), 0
	for path, want := range tree(t, plain.Output) {
		if strings.HasSuffix(path, "/model.json") || path == "left_out.tsv" {
			if compared++; got[path] != want {
				t.Errorf("%s differs", path)
			}
		}
	}
	if plan := parse[workdir.Plan](t, got[workdir.PlanFile]); compared < 3 || plan.CountContextGenes() != 13 {
		t.Errorf("compared %d files, and the plan has %d context genes", compared, plan.CountContextGenes())
	}
}

func TestContextGenesGiveTheSameBytesOnAnyThreadsAndShards(t *testing.T) {
	m := modulated(1)
	for s := range 10 {
		m.Gene(9)[s], m.Gene(0)[5+s] = math.NaN(), math.NaN()
	}
	for _, impute := range []bool{false, true} {
		job := quickJob(t, m, modulatedSets)
		job.Options.Findings.ContextGenes, job.Options.Search.Impute, job.Shards = "all", impute, 1
		_, err := (&Runner{Threads: 1}).Run(t.Context(), job)
		must(t, err)
		want := tree(t, job.Output)
		findingOf(t, job.Output, "X", "Y", "TF")

		r := Runner{Threads: 4}
		job.Output, job.Shards = t.TempDir(), 3
		_, err = r.Prepare(t.Context(), job)
		must(t, err)
		for shard := range 3 {
			must(t, r.Fit(t.Context(), job.Output, 2-shard))
		}
		_, err = r.Merge(t.Context(), job.Output)
		must(t, err)
		checkSameResults(t, tree(t, job.Output), want)
	}
}

func TestAListOfContextGenesCountsByItsGenes(t *testing.T) {
	job := contextJob(t, save(t, "one.txt", "TF\nC1\n"))
	run(t, job)
	if job.Options.Findings.ContextGenes = save(t, "other.gmt", "a\t\tC1\tTF\nb\t\tTF\tC1\n"); !run(t, job).Reused {
		t.Error("the same genes in another file are another analysis")
	}
	for _, other := range []string{save(t, "more.txt", "TF\nC1\nC2\n"), "all", ""} {
		job.Options.Findings.ContextGenes = other
		_, err := new(Runner).Run(t.Context(), job)
		checkFails(t, err, 2, "--overwrite")
	}
	job.Overwrite = true
	run(t, job)
	if job.Options.Findings.ContextGenes = "neighbours"; !run(t, job).Reused {
		t.Error("naming the default makes another analysis")
	}
}

func TestUselessContextGenesAreRefused(t *testing.T) {
	for choice, phrase := range map[string]string{
		"al": "neighbours, subset, all, or a file", save(t, "ids.txt", "ENSG01\nENSG02\n"): "same kind of id", save(t, "flat.txt", "FLAT\n"): "no usable gene",
	} {
		_, err := new(Runner).Run(t.Context(), contextJob(t, choice))
		checkFails(t, err, 3, "--context-genes", phrase)
	}
	job := contextJob(t, "all")
	job.Options.Findings.Off = true
	checkFails(t, job.Validate(), 2, "--context-genes", "--no-findings")
}

// failsLater opens the matrix once, and then fails as a store that is down does.
type failsLater struct {
	storage.Store
	opened *int
}

func (s failsLater) Open(ctx context.Context, uri string) (storage.Object, error) {
	if filepath.Base(uri) == workdir.MatrixFile {
		if *s.opened++; *s.opened > 1 {
			return nil, fault.Transientf("the store is down")
		}
	}
	return s.Store.Open(ctx, uri)
}

func TestUnreadContextGenesFailTheShardAndNotItsSubsets(t *testing.T) {
	job := contextJob(t, "all")
	_, err := new(Runner).Prepare(t.Context(), job)
	must(t, err)
	checkFails(t, (&Runner{files: failsLater{storage.New(), new(int)}}).Fit(t.Context(), job.Output, 0), 75, "the store is down")
	if s := run(t, job); s.Failed > 0 || s.Subsets != 3 {
		t.Errorf("the rerun gave %+v", s)
	}
}

func TestAFindingByAGeneOfNoSubsetReplicatesAndIsComparedAcrossVersions(t *testing.T) {
	job := contextJob(t, "all")
	job.Versioned = true
	first := run(t, job)
	second := modulated(2)
	second.Samples = lists.Numbered("other", 400)
	replication := NewReplicateJob(first.Output, save(t, "second.csv", csvOf(second)), filepath.Join(t.TempDir(), "replication"))
	checkHolds(t, strings.Join(replicated(t, replication, "reason"), "\n"), "X Y TF replicated")
	replication.Input, replication.Overwrite = save(t, "lacking.csv", csvOf(without(second, "TF"))), true
	checkHolds(t, strings.Join(replicated(t, replication, "reason"), "\n"), "X Y TF not_testable TF is not in the data")

	job.Options.Findings.ContextGenes = save(t, "list.txt", "TWIN\nC1\nC2\n")
	next := run(t, job)
	checkHolds(t, strings.Join(next.Differences, "\n"), "--context-genes was all, and is C1, C2, TWIN")
	checkHolds(t, strings.Join(linesOf(t, next.Output, "changes", "finding", "a b context change"), "\n"), "X Y TWIN kept")
}
