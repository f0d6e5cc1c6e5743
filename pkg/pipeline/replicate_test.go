package pipeline

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/s3test"
	"github.com/sggm-step/sggm-step/pkg/internal/store/series"
	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

func replicate(t testing.TB, job ReplicateJob) *Replication {
	t.Helper()
	s, err := new(Runner).Replicate(t.Context(), job)
	must(t, err)
	return s
}

// replicationOf analyses one cohort, and returns the job that tests it in another.
func replicationOf(t testing.TB, first, second *expression.Matrix) ReplicateJob {
	t.Helper()
	job := next(t, seriesJob(t), first)
	run(t, job)
	return NewReplicateJob(job.Output, save(t, "second.csv", csvOf(second)), filepath.Join(t.TempDir(), "replication"))
}

func replicated(t testing.TB, job ReplicateJob, columns string) []string {
	t.Helper()
	replicate(t, job)
	return linesOf(t, job.Output, "replication", "finding", "a b context status "+columns)
}

func TestReplicateOnAnotherPlatform(t *testing.T) {
	strong := always(0.8)
	analysis := quickJob(t, patients(0, 300, strong, strong, strong, strong, strong, strong), "")
	found := run(t, analysis)

	// Counts, with other spellings, a link that is the other way round, and two genes that are of no use.
	second := without(patients(1000, 1400, strong, always(-0.8), strong, strong, strong, strong), "C2")
	second.Values = lists.Map(second.Values, func(x float64) float64 { return math.Round(math.Exp2(x)) })
	second.Genes = lists.Map(second.Genes, strings.ToLower)
	clear(second.Gene(8))
	job := NewReplicateJob(analysis.Output, save(t, "counts.csv", csvOf(second)), filepath.Join(analysis.Output, "replication"))
	job.Preprocess.Transform = expression.MethodLog2
	before := tree(t, analysis.Output)
	s := replicate(t, job)
	checkLines(t, planted(linesOf(t, job.Output, "replication", "finding", "a b context status reason")),
		"A0 B0 C0 replicated", "A1 B1 C1 opposite_sign", "A2 B2 C2 not_testable C2 is not in the data",
		"A3 B3 C3 not_testable A3 is constant: 0 in all 400 samples", "A4 B4 C4 replicated", "A5 B5 C5 replicated")
	if s.Findings != found.FindingCount || s.Tested != s.Findings-2 || s.Replicated != 3 || s.Samples != 400 || s.SharedSamples != 0 || s.Strata != found.Supported || s.StrataReplicated < 2 {
		t.Errorf("got %+v of %d supported strata", s, found.Supported)
	}
	checkHolds(t, strings.Join(s.Lines(), "\n"), fmt.Sprintf("3 of %d findings tested", s.Tested), "C2 is not in the data", filepath.Join(job.Output, workdir.ReportFile))
	checkHolds(t, load(t, job.Output, workdir.ReportFile), "counts.csv", "data.csv")

	// The first cohort's columns repeat its findings, and the second's groups hold the same shares of the samples.
	checkLines(t, linesOf(t, job.Output, "replication", "finding", "a condition_first r_weak_first r_strong_first_low"),
		slices.Sorted(slices.Values(lists.Map(rowsOf(t, analysis.Output, "findings"), func(f map[string]string) string {
			return strings.Join([]string{f["a"], f["condition"], f["r_weak"], f["r_strong_low"]}, " ")
		})))...)
	checkLines(t, linesOf(t, job.Output, "replication", "finding", "a samples_weak samples_strong r_weak")[2:3], "A2 0 0 NA")
	checkLines(t, linesOf(t, job.Output, "replication", "finding", "a samples_weak samples_strong condition")[:1], "A0 133 133 C0 > 10.")

	after := tree(t, analysis.Output)
	maps.DeleteFunc(after, func(path, _ string) bool { return strings.HasPrefix(path, "replication/") })
	if !maps.Equal(after, before) {
		t.Error("the analysis was altered")
	}
}

func TestReplicateMatchesGenesOnlyWhereThatIsCertain(t *testing.T) {
	first, second := patients(0, 300, always(0.8), always(0.8)), patients(300, 600, always(0.8), always(0.8))
	first.Genes = strings.Fields("Abc B0 C0 xyz XYZ C1")
	second.Genes = strings.Fields("abc B0 C0 Xyz ABC C1")
	checkLines(t, replicated(t, replicationOf(t, first, second), "reason"),
		"Abc B0 C0 not_testable Abc is ambiguous: it could mean any of abc, ABC", "XYZ xyz C1 not_testable XYZ is ambiguous: XYZ, xyz all match Xyz")

	second.Genes = lists.Numbered("ENSG0000000", 6)
	_, err := new(Runner).Replicate(t.Context(), replicationOf(t, first, second))
	checkFails(t, err, 3, "has none of the analysis's genes", "the same kind of id")
}

func TestReplicateAFindingOnAColumn(t *testing.T) {
	analysis := treatedJob(t, "treated")
	analysis.Options.Search.NoStrata = true
	run(t, analysis)
	job := NewReplicateJob(analysis.Output, analysis.Input, t.TempDir())
	job.Overwrite = true
	for _, c := range []struct{ header, off, on, want string }{
		{"", "", "", "not_testable it needs the column treated of a sample sheet (--contexts)"},
		{"treated", "0", "1", "replicated"},
		{"treated", "1", "0", "opposite_sign"},
		{"Treated", "0.0", "1", "replicated  Treated stands for the column treated; 0.0 stands for the level 0"},
		{"drug", "0", "1", "not_testable the sample sheet has no column treated (it has drug)"},
		{"treated", "no", "yes", "not_testable the sample sheet has no level 0 (it has no, yes)"},
	} {
		if job.Contexts = ""; c.header != "" {
			rows := lists.Map(lists.Sequence(300), func(s int) string { return fmt.Sprintf("s%03d,%s\n", s+1, []string{c.off, c.on}[s%2]) })
			job.Contexts = save(t, "samples.csv", "sample,"+c.header+"\n"+strings.Join(rows, ""))
		}
		lines := replicated(t, job, "reason fallback")
		checkLines(t, lines[len(lines)-1:], "X Y treated "+c.want)
	}
}

func TestReplicateWarnsOfSharedSamplesOrLeavesThemOut(t *testing.T) {
	// The link is only in the samples that both cohorts have. Some of those have another name.
	plants := append(slices.Repeat([]plant{always(0)}, 7), switching(0.9, 0))
	second := patients(100, 500, plants...)
	for s := range 50 {
		second.Samples[s] += "x"
	}
	job := replicationOf(t, patients(0, 300, plants...), second)
	checkLines(t, planted(replicated(t, job, "")), "A7 B7 C7 replicated")
	checkHolds(t, load(t, job.Output, workdir.ReplicationFile), "200 of 400 samples are in the analysis too (150 by name, 200 by their values)", "--exclude-shared")
	checkHolds(t, load(t, job.Output, workdir.ReportFile), "200 of 400 samples are in the analysis too")

	job.ExcludeShared, job.Overwrite = true, true
	if s := replicate(t, job); s.Samples != 200 || s.SharedSamples != 200 || s.Tested != s.Findings || s.Replicated != 0 {
		t.Errorf("got %+v", s)
	}
	job.Input = save(t, "same.csv", csvOf(patients(0, 300, plants...)))
	_, err := new(Runner).Replicate(t.Context(), job)
	checkFails(t, err, 3, "leaves none to test")
}

func TestReplicateTheFirstReleaseAndAnAnalysisWithNothingToTest(t *testing.T) {
	old, _ := firstRelease(t)
	job := NewReplicateJob(old.Output, old.Input, t.TempDir())
	if s := replicate(t, job); s.Findings != 0 || s.Strata == 0 || s.StrataTested != s.Strata {
		t.Errorf("got %+v", s)
	}
	checkHolds(t, load(t, job.Output, workdir.ReplicationFile), "comes from an earlier method", "nothing is regressed out here")

	job = replicationOf(t, patients(0, 100, always(0)), patients(100, 200, always(0)))
	checkHolds(t, replicate(t, job).Lines()[0], "no findings to test")
	checkHolds(t, load(t, job.Output, "replication.tsv"), "subset\ta\tb\t", "\tr_weak\t", "\tr_strong\t", "\tstatus\tp_value\tq_value\treason\t")
}

func TestReplicateLosesNothing(t *testing.T) {
	job := replicationOf(t, patients(0, 300, always(0.8)), patients(300, 600, always(0.8)))
	fails := func(job ReplicateJob, code int, phrases ...string) {
		t.Helper()
		_, err := new(Runner).Replicate(t.Context(), job)
		checkFails(t, err, code, phrases...)
	}
	replicate(t, job)
	want := tree(t, job.Output)
	for budget := range len(want) {
		again := job
		again.Output = t.TempDir()
		if _, err := (&Runner{files: &mortalStore{Store: storage.New(), budget: budget}}).Replicate(t.Context(), again); !errors.Is(err, errKilled) || tree(t, again.Output)[workdir.ReplicationFile] != "" {
			t.Fatalf("after %d writes: %v", budget, err)
		}
		if replicate(t, again); !maps.Equal(tree(t, again.Output), want) {
			t.Errorf("after %d writes, a rerun gives other files", budget)
		}
	}
	replicate(t, job)

	other := job
	other.Preprocess.Transform = expression.MethodRankNormal
	fails(other, 2, "holds a different replication", "--overwrite")
	other.Output = filepath.Dir(save(t, workdir.ReportFile, "mine"))
	fails(other, 2, "is in the way")
	other.Overwrite, other.Output = true, filepath.Join(job.Results, parse[series.Latest](t, load(t, job.Results, series.LatestFile)).Path)
	fails(other, 2, "holds an analysis")
	other.Output, other.Input = job.Output, filepath.Join(job.Output, "replication.tsv")
	fails(other, 2, "which this command reads")

	other.Input = save(t, "two.csv", csvOf(patients(0, 2, always(0))))
	fails(other, 3, "has 2 usable samples")

	other = job
	other.Results = t.TempDir()
	fails(other, 3, "holds no finished analysis")
	other.Results = fitted(t, grownTo(t, seriesJob(t), 50))
	fails(other, 3, "is not finished")
	fails(ReplicateJob{}, 2, "--results is required", "--input is required")
	if !maps.Equal(tree(t, job.Output), want) {
		t.Error("the replication was altered")
	}
}

func TestReplicateOnS3(t *testing.T) {
	local, server := replicationOf(t, patients(0, 300, always(0.8)), patients(300, 600, always(0.8))), s3test.Start(t)
	replicate(t, local)
	for path, text := range tree(t, local.Results) {
		server.Put(s3Output+"/"+path, []byte(text))
	}
	job := NewReplicateJob(s3Output, "s3://test/in/second.csv", "s3://test/replication")
	server.Put(job.Input, []byte(load(t, local.Input)))
	server.Flaky()
	replicate(t, job)
	got, want := objects(server, job.Output), tree(t, local.Output)
	checkHolds(t, got[workdir.ReplicationFile], s3Output)
	got[workdir.ReplicationFile] = want[workdir.ReplicationFile] // it names the places
	checkSameResults(t, got, want)
}
