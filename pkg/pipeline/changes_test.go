package pipeline

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/store/series"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

func changedFindings(t testing.TB, s *Summary, columns string) []string {
	t.Helper()
	return linesOf(t, s.Output, "changes", "finding", "a b context change "+columns)
}

func TestAGrowingDataset(t *testing.T) {
	// One link holds throughout, one is only in the added samples, one is cancelled by them, and one is never there.
	plants := []plant{always(0.8), switching(0, 0.9), switching(0.8, -0.6), always(0)}
	job := seriesJob(t)
	first := run(t, next(t, job, patients(0, 300, plants...)))
	before := tree(t, first.Output)
	if _, has := before["changes.tsv"]; has || first.Changes != "" || first.NewFindings != 2 {
		t.Errorf("the first version is %+v", first)
	}

	job = next(t, job, patients(0, 712, plants...))
	second := run(t, job)
	const headline = "412 samples added; 1 new finding, 1 lost; 1 of 2 earlier findings holds in the added samples"
	if second.Lines()[0] != headline+"." || second.NewFindings != 1 {
		t.Errorf("%d new findings, and the lines %q", second.NewFindings, second.Lines())
	}
	checkLines(t, changedFindings(t, second, "in_earlier in_this status_added_samples"),
		"A0 B0 C0 kept true true replicated", "A1 B1 C1 new false true", "A2 B2 C2 lost true false opposite_sign")
	edges := slices.DeleteFunc(linesOf(t, second.Output, "changes", "edge", "change a b"), func(line string) bool { return strings.HasPrefix(line, "kept") })
	checkLines(t, edges, "lost A2 B2", "new A1 B1")
	checkHolds(t, load(t, second.Output, workdir.ReportFile), headline)
	checkHolds(t, load(t, job.Output, series.IndexFile), headline, filepath.Base(first.Output)+"/report.html", filepath.Base(second.Output)+"/report.html")
	if !maps.Equal(tree(t, first.Output), before) {
		t.Error("the first version was altered")
	}

	// The test on the added samples is replicate on those alone.
	replication := NewReplicateJob(first.Output, save(t, "added.csv", csvOf(patients(300, 712, plants...))), t.TempDir())
	replicate(t, replication)
	want := linesOf(t, replication.Output, "replication", "finding", "a p_value")
	checkLines(t, linesOf(t, second.Output, "changes", "finding", "a p_value_added_samples"), want[0], "A1 NA", want[1])

	if again := run(t, job); again.NewFindings != 0 || again.Changes != headline || !strings.Contains(again.Lines()[0], "finished already") {
		t.Errorf("the same data again gave %+v", again)
	}
}

// borderline returns a cohort with a weak link, and the last number of its samples at which that is no finding before it is one.
func borderline(t *testing.T) (cohort func(samples int) *expression.Matrix, last int) {
	cohort = func(samples int) *expression.Matrix { return patients(0, samples, always(0.45)) }
	isFound := func(samples int) bool { return run(t, next(t, seriesJob(t), cohort(samples))).FindingCount > 0 }
	low, high := 100, 1000
	if isFound(low) || !isFound(high) {
		t.Fatal("the link does not cross the threshold")
	}
	for high-low > 1 {
		if middle := (low + high) / 2; isFound(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return cohort, low
}

func TestCrossingTheThresholdIsNoNewsButSlowGrowthIs(t *testing.T) {
	cohort, last := borderline(t)
	job := seriesJob(t)
	run(t, next(t, job, cohort(last+1)))
	slipped := run(t, next(t, job, cohort(last)))
	checkLines(t, changedFindings(t, slipped, "in_this note"), "A0 B0 C0 kept false this version does not list it, but its data still show it")
	checkHolds(t, slipped.Changes, "1 sample removed; 0 new findings, 0 lost")

	job = seriesJob(t)
	run(t, next(t, job, cohort(last)))
	crept := run(t, next(t, job, cohort(last+1)))
	checkLines(t, changedFindings(t, crept, "in_earlier note"), "A0 B0 C0 kept false the earlier version did not list it, but its data show it about as clearly")
	announced := crept.NewFindings
	for samples := last + 10; samples < 3*last; samples += last / 20 {
		announced += run(t, next(t, job, cohort(samples))).NewFindings
	}
	if crept.NewFindings != 0 || announced != 1 {
		t.Errorf("it was announced %d times, and %d times at first", announced, crept.NewFindings)
	}
}

func TestATwinIsNoNewsButAnotherContextIs(t *testing.T) {
	// A and B follow C and D. Their link is absent where the gene of that name is positive.
	draw := func(context int, twin float64) *expression.Matrix {
		m, rng := &expression.Matrix{Genes: strings.Fields("A B C D"), Samples: lists.Numbered("p", 800), Values: make([]float64, 4*800)}, rand.New(rand.NewPCG(1, 1))
		for s := range m.Samples {
			u, v, c, own := rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64()
			x := []float64{0, 0, c, twin*c + math.Sqrt(1-twin*twin)*own}
			if x[context] < 0 {
				v = 0.8*u + 0.6*v
			}
			x[0], x[1] = 2*(x[2]+x[3])+u, 2*(x[2]+x[3])+v
			for g := range x {
				m.Gene(g)[s] = x[g]
			}
		}
		return m
	}
	for twin, want := range map[float64][]string{0.9: {"A B D kept its best context passed from C to D"}, 0: {"A B C lost", "A B D new"}} {
		job := seriesJob(t)
		run(t, next(t, job, draw(2, twin)))
		checkLines(t, planted(changedFindings(t, run(t, next(t, job, draw(3, twin))), "note")), want...)
	}
}

func TestAPairThatTheSubsetsPartIsNotLost(t *testing.T) {
	job := seriesJob(t)
	withSets := func(gmt string, m *expression.Matrix) *Summary {
		job.Options.Subsets.GeneSets = save(t, "sets.gmt", gmt)
		return run(t, next(t, job, m))
	}
	plants := []plant{always(0.8), always(0.8), always(0.8), always(0.8), always(0.8)}
	withSets("one\t\tA0\tB0\tC0\ntwo\t\tA1\tB1\tC1\nthree\t\tA2\tB2\tC2\n", without(patients(0, 300, plants...), "A4"))
	second := withSets("x\t\tA1\tB1\tC1\tA0\ny\t\tB0\tC0\tB2\tC2\nz\t\tA3\tB3\tC3\tA4\tB4\tC4\n", without(patients(0, 300, plants...), "A2"))
	checkLines(t, changedFindings(t, second, "subset note"),
		"A0 B0 C0 not_tested one the two genes share no subset in this version, whose data still show it",
		"A1 B1 C1 kept x",
		"A2 B2 C2 not_tested three A2 is not in the input of this version",
		"A3 B3 C3 not_tested z A3 is in no fitted subset of the earlier version, whose samples show it about as clearly",
		"A4 B4 C4 new z A4 is not in the input of the earlier version")
	checkHolds(t, second.Changes, "1 gene added, 1 gene removed, gene sets changed; 1 new finding, 0 lost")
	checkHolds(t, strings.Join(linesOf(t, second.Output, "changes", "edge", "a b change"), ","), "A0 B0 not_tested", "A1 B1 kept", "A3 B3 not_tested", "A4 B4 new")
}

func TestWhatDiffersInTheInputAndTheOptions(t *testing.T) {
	sheet := func(header string, cell func(s int) string) string {
		return save(t, "samples.csv", "sample,"+header+"\n"+strings.Join(lists.Map(lists.Sequence(400), func(s int) string { return fmt.Sprint("p", s, ",", cell(s), "\n") }), ""))
	}
	job := seriesJob(t)
	job.Options.Findings.Contexts = sheet("arm", func(s int) string { return strconv.Itoa(s % 2) })
	run(t, next(t, job, patients(0, 300, always(0.8))))

	m := patients(2, 360, always(0.8))
	m.Gene(0)[5]++
	for s := range 40 {
		m.Samples[100+s] += "b"
	}
	job.Options.Findings.Contexts = sheet("arm,site", func(s int) string { return fmt.Sprint(min(s%2, s-9), ",", s/2%2) })
	job.Options.Search.Gamma, job.Options.Subsets.Top, job.Options.Input.MaxCells = 1, 3, 1e6
	second := run(t, next(t, job, m))
	checkLines(t, second.Differences,
		"60 samples added: p300, p301", "2 samples removed: p0, p1.", "1 sample altered: p7.", "1 sample sheet column added: site.", "1 sample sheet column altered: arm.",
		"40 samples renamed: p102b", "--gamma was 0.5, and is 1.", "--top was auto, and is 3.", "Only their names show that the added samples are new")
}

func TestOptionsGoByTheNamesOfTheirFlags(t *testing.T) {
	listed := load(t, "../../charts/sggm-step/options.yaml")
	for name := range DefaultOptions().byFlag("") {
		if !strings.Contains(listed, "\n- "+name+":") && name != "max-model-bytes" {
			t.Errorf("--%s is no flag of run", name)
		}
	}
	if a, b := listText(strings.Split("abcdefg", "")), listText(strings.Split("abcdefh", "")); a == b {
		t.Errorf("two lists both read %q", a)
	}
}

func TestVersionsThatCannotBeCompared(t *testing.T) {
	check := func(s *Summary, headline string, limits ...string) {
		t.Helper()
		checkHolds(t, s.Lines()[0], headline)
		checkHolds(t, strings.Join(s.Differences, "\n"), limits...)
		if changes := lists.Distinct(linesOf(t, s.Output, "changes", "finding", "change")); s.NewFindings != 0 || !slices.Equal(changes, []string{"not_tested"}) {
			t.Errorf("%s: %d new findings, and the changes %v", headline, s.NewFindings, changes)
		}
	}
	_, renewal := firstRelease(t)
	check(run(t, renewal), "findings cannot be compared, as the earlier version has none", "it comes from an earlier method", "no record of its input")

	job := seriesJob(t)
	grown := func(samples int) *Summary { return run(t, next(t, job, patients(0, samples, always(0.8)))) }
	grown(300)
	job.Options.Findings.Off = true
	check(grown(400), "as this version has none; 1 of 1 earlier finding holds", "--no-findings was not set, and is set")

	job.Options.Findings.Off = false
	must(t, os.WriteFile(filepath.Join(grown(410).Output, workdir.MatrixFile), []byte("damaged"), 0o644))
	check(grown(420), "The earlier version cannot be read", workdir.MatrixFile)

	job = seriesJob(t)
	must(t, os.RemoveAll(grown(300).Output))
	check(grown(310), "The earlier version cannot be read")
}
