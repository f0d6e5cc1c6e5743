package pipeline

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

type module = func(float64) float64

// programmed draws some samples of a cohort in which the first module changes with the first programme.
func programmed(from, to int, followers [2]int, first module) *expression.Matrix {
	genes, _ := scenario.Programmed{Followers: followers, Modules: []module{first, scenario.Steady, scenario.Steady}}.Draw(from, to)
	return &expression.Matrix{Genes: genes.Names, Samples: lists.Numbered("s", 1000)[from:to], Values: slices.Concat(genes.Columns...)}
}

var usualFollowers = [2]int{50, 30}

func programmedJob(t testing.TB, m *expression.Matrix) Job {
	var gmt string
	for _, set := range []string{"M0", "M1", "M2", "P0"} {
		gmt += set + "\t\t" + strings.Join(lists.Map(lists.Sequence(scenario.ModuleGenes), func(g int) string { return fmt.Sprint(set, "_", g) }), "\t") + "\n"
	}
	job := quickJob(t, m, gmt)
	job.Options.Preprocess.Normalize, job.Options.Search.NoStrata = expression.MethodNone, true
	return job
}

// rowsWith returns those of a table whose cells start as some pairs of a column and a text say.
func rowsWith(t testing.TB, dir, table string, pairs ...string) []map[string]string {
	return slices.DeleteFunc(rowsOf(t, dir, table), func(row map[string]string) bool {
		for pair := range slices.Chunk(pairs, 2) {
			if !strings.HasPrefix(row[pair[0]], pair[1]) {
				return true
			}
		}
		return false
	})
}

func TestARunOpensWithTheRewiredGenesOfAProgramme(t *testing.T) {
	job := programmedJob(t, programmed(0, 300, usualFollowers, scenario.Rising))
	s := run(t, job)
	if rows := rowsOf(t, job.Output, "rewiring"); s.Programmes != 6 || s.Rewired < 10 || s.Rewired > 12 || len(rows) != 6*(40+4) {
		t.Errorf("got %d rows, and %+v", len(rows), s)
	}
	best := rowsWith(t, job.Output, "rewiring", "kind", "gene")[0]
	checkCells(t, best, map[string]string{"context": "programme-1", "context_kind": "programme", "links": "9", "caveat": ""})
	checkHolds(t, best["sentence"], "The links of M0_", "change with programme 1 (P0_", "most of all with "+strings.Split(best["partners"], ";")[0], "where programme-1 is low")
	summary := strings.Join(s.Lines(), "\n")
	checkHolds(t, summary, "By programme 1 (P0_", "It follows P0 (mean r = 0.", "Subsets: M0\n", "findings on single links")
	if strings.Index(summary, "rewired genes") > strings.Index(summary, "single links") {
		t.Errorf("the single links come first:\n%s", summary)
	}
	if len(rowsWith(t, job.Output, "findings", "subset", "M0", "context", "programme-1", "context_kind", "programme")) < 5 {
		t.Errorf("the links do not vary with the programme:\n%s", load(t, job.Output, "findings.tsv"))
	}
	if weights, scores := rowsOf(t, job.Output, "programmes"), rowsOf(t, job.Output, "programme_scores"); len(weights) != 6*110 || len(scores) != 300 || len(scores[0]) != 7 {
		t.Errorf("got %d weights, and %d samples with %v", len(weights), len(scores), scores[0])
	}

	want := tree(t, job.Output)
	job.Output, job.Shards = t.TempDir(), 3
	runInStages(t, job)
	checkSameResults(t, tree(t, job.Output), want)
	for _, name := range []string{workdir.RewiringFile, workdir.ProgrammesFile, workdir.ProgrammeGenesFile, "rewiring.tsv"} {
		spoil(t, filepath.Join(job.Output, name))
	}
	job.Overwrite = true
	_, err := (&Runner{Threads: 1}).Run(t.Context(), job)
	must(t, err)
	checkSameResults(t, tree(t, job.Output), want)
}

func TestLinkTestsHaveEveryEdgeAndEveryFinding(t *testing.T) {
	m := programmed(0, 300, usualFollowers, scenario.Rising)
	job := programmedJob(t, m)
	job.Options.Findings.Contexts, job.Options.Findings.Pairs = sideSheet(t, m), allPairs
	run(t, job)
	key := func(row map[string]string) string {
		return fmt.Sprint([]string{row["a"], row["b"], row["given"], row["context"], row["context_kind"], row["p_value"], row["q_value"]})
	}
	isListed, found := lists.Among(lists.Map(rowsOf(t, job.Output, "link_tests"), key)), rowsOf(t, job.Output, "findings")
	if i := slices.IndexFunc(found, func(row map[string]string) bool { return !isListed(key(row)) }); i >= 0 || len(found) < 20 {
		t.Errorf("finding %d of %d is not among the tests", i, len(found))
	}
	edges := 0
	for _, id := range columnOf(t, job.Output, "scores", "id") {
		edges += len(parse[*sggm.Model](t, load(t, job.Output, workdir.PlainFile(id))).Edges)
	}
	if got := len(rowsWith(t, job.Output, "link_tests", "context_kind", "programme")); got != edges || slices.Contains(columnOf(t, job.Output, "link_tests", "context"), "") {
		t.Errorf("%d of %d edges have a test by programmes, or a test names no context", got, edges)
	}
}

// sideSheet has a column that follows the first gene, and so the first programme.
func sideSheet(t testing.TB, m *expression.Matrix) string {
	sheet := "sample,side\n"
	for s, name := range m.Samples {
		sheet += fmt.Sprintf("%s,%s\n", name, map[bool]string{false: "left", true: "right"}[m.Gene(0)[s] > 0])
	}
	return save(t, "sheet.csv", sheet)
}

func TestAProgrammeExplainsAFindingByItsStandIn(t *testing.T) {
	m := programmed(0, 900, usualFollowers, scenario.Rising)
	job := programmedJob(t, m)
	job.Options.Findings.Contexts, job.Options.Findings.Pairs = sideSheet(t, m), allPairs
	run(t, job)
	if all, explained := rowsWith(t, job.Output, "findings", "context", "side"), rowsWith(t, job.Output, "findings", "context", "side", "explained_by", "programme-1"); 2*len(explained) <= len(all) {
		t.Errorf("the programme explains %d of %d findings", len(explained), len(all))
	}
}

func TestProgrammesNeedGenesOrAFlag(t *testing.T) {
	for _, c := range []struct {
		followers [2]int
		asked     *int
		want      int
	}{{usualFollowers, new(0), 0}, {usualFollowers, new(2), 2}, {[2]int{10, 10}, nil, 0}, {[2]int{10, 10}, new(3), 3}} {
		job := programmedJob(t, programmed(0, 60, c.followers, scenario.Steady))
		job.Options.Findings.Programmes = c.asked
		if s := run(t, job); s.Programmes != c.want || len(rowsOf(t, job.Output, "rewiring")) != 44*c.want || (tree(t, job.Output)["programmes.tsv"] == "") != (c.want == 0) {
			t.Errorf("want %d programmes, got %+v", c.want, s)
		}
	}
	job := programmedJob(t, programmed(0, 25, usualFollowers, scenario.Steady))
	job.Options.Findings.Programmes = new(2)
	checkHolds(t, strings.Join(run(t, job).Lines(), "\n"), "No findings", "--contexts", "--focus GENE")
	checkHolds(t, warningsOf(t, job.Output), "found only 0 of 2 programmes")
}

func TestFocusRanksTheModulatorsOfAGene(t *testing.T) {
	job := programmedJob(t, programmed(0, 400, usualFollowers, scenario.Rising))
	job.Options.Subsets = SubsetOptions{Focus: []string{" m0_0", ""}, Top: Auto, SubsetSize: Auto}
	checkHolds(t, strings.Join(run(t, job).Lines(), "\n"), "The links of M0_0 change with ", "of 109 context genes", "Most of all: P0_")
	checkColumn(t, job.Output, "scores", "subset", "focus-M0_0")
	if genes := modelOf(t, job.Output, "focus-M0_0").Names(); len(genes) != 31 || slices.ContainsFunc(genes[:10], func(name string) bool { return name[:2] != "M0" }) {
		t.Errorf("the subset has %v", genes)
	}
	job.Overwrite, job.Options.Subsets.Top, job.Options.Findings.ContextGenes = true, 20, neighbourContexts
	run(t, job)
	checkColumn(t, job.Output, "scores", "subset", "focus-M0_0", "all")
	if rows := len(rowsWith(t, job.Output, "rewiring", "context_kind", "gene")); rows < 30 || rows > 50 {
		t.Errorf("got %d modulators among the genes of the subsets", rows)
	}
	job.Options.Subsets.Focus = []string{"ABSENT"}
	_, err := new(Runner).Run(t.Context(), job)
	checkFails(t, err, 3, "--focus", "has no gene ABSENT")
}

func TestAPoolKeepsWhatTheNeighboursFind(t *testing.T) {
	m, rng := triangles(3, 70), rand.New(rand.NewPCG(1, 1))
	for g := range 3000 {
		addGene(m, fmt.Sprint("N", g), func(int) float64 { return 10 + rng.NormFloat64() })
	}
	job := quickJob(t, m, threeSets)
	job.Overwrite, job.Options.Preprocess.Normalize, job.Options.Findings.Programmes = true, expression.MethodNone, new(0)
	findingsWith := func(contextGenes string) []string {
		job.Options.Findings.ContextGenes = contextGenes
		run(t, job)
		return lists.Map(rowsOf(t, job.Output, "findings"), func(row map[string]string) string { return row["a"] + row["b"] + row["context"] + " " + row["q_value"] })
	}
	want, got := findingsWith(neighbourContexts), findingsWith(allContexts)
	if len(want) == 0 || !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	// A list of the same genes is a pool alone.
	if alone := findingsWith(save(t, "genes.txt", strings.Join(m.Genes, "\n"))); len(alone) >= len(want) {
		t.Errorf("the pool alone finds %v, so it hides nothing", alone)
	}
}

func TestRewiringReplicatesByTheWeightsOfItsProgramme(t *testing.T) {
	job := programmedJob(t, programmed(0, 300, usualFollowers, scenario.Rising))
	run(t, job)
	replicateIn := func(m *expression.Matrix) (*Replication, []map[string]string) {
		second := NewReplicateJob(job.Output, save(t, "second.csv", csvOf(m)), t.TempDir())
		second.Preprocess.Normalize = expression.MethodNone
		return replicate(t, second), rowsWith(t, second.Output, "replication", "kind", "rewiring", "name", "M0", "context", "programme-1")
	}
	// Here the other programme is the first.
	s, rows := replicateIn(programmed(300, 600, [2]int{15, 60}, scenario.Rising))
	if s.RewiredReplicated != 10 || len(rows) != 11 || s.Replicated < 5 {
		t.Errorf("got %+v, and %d rows", s, len(rows))
	}
	checkHolds(t, rows[0]["fallback"], "programme-1 is scored from 75 of its 110 genes")
	checkHolds(t, s.Lines()[0], "Rewired genes: 10 of")
	if s, _ = replicateIn(programmed(300, 600, usualFollowers, scenario.Steady)); s.RewiredReplicated > 0 || s.RewiredTested < 10 {
		t.Errorf("without the change: %+v", s)
	}
	_, rows = replicateIn(programmed(300, 600, [2]int{0, 30}, scenario.Rising))
	checkCells(t, rows[0], map[string]string{"status": "not_testable", "reason": "programme-1 cannot be scored, as the data have only 60 of its 110 genes"})
}

func TestOnlyAChangeInRewiringIsNews(t *testing.T) {
	job := programmedJob(t, programmed(0, 300, usualFollowers, scenario.Rising))
	job.Versioned, job.Options.Findings.Programmes = true, new(0)
	check := func(s *Summary, context, change string, news int) {
		t.Helper()
		if rows := rowsWith(t, s.Output, "changes", "kind", "rewiring", "a", "M0", "context", context, "change", change); len(rows) != 10 || s.NewRewired != news || news == 0 && s.NewFindings > 0 {
			t.Errorf("want 10 rows %s and %d genes as news, got %+v:\n%s", change, news, s, load(t, s.Output, "changes.tsv"))
		}
	}
	run(t, job)
	job.Options.Findings.Programmes = new(2)
	check(run(t, job), "programme-1", "not_tested", 0)

	// With more genes the other programme becomes the first. The leading genes of ours now fall with it, so it changes its sign.
	m := programmed(0, 303, [2]int{50, 120}, scenario.Rising)
	_, hidden := scenario.Programmed{}.Draw(0, 303)
	for g := range 12 {
		addGene(m, fmt.Sprint("Down", g), func(s int) float64 { return 0.2*math.Sin(float64(s*(g+7))) - hidden[s] })
	}
	s := run(t, next(t, job, m))
	check(s, "programme-2", "kept", 0)
	checkHolds(t, strings.Join(s.TopRewiring, "\n"), "By programme 2 (Down")
	checkCells(t, rowsWith(t, s.Output, "changes", "kind", "rewiring", "a", "M0")[0], map[string]string{"in_earlier": "true", "context_earlier": "programme-1"})

	check(run(t, next(t, job, programmed(0, 300, usualFollowers, scenario.Steady))), "programme", "lost", 0)
	s = run(t, next(t, job, programmed(0, 310, usualFollowers, scenario.Rising)))
	check(s, "programme-1", "new", s.Rewired)
	checkHolds(t, s.Changes, "genes gained a rewiring")
	s = run(t, next(t, job, programmed(0, 600, usualFollowers, scenario.Rising)))
	if rows := rowsWith(t, s.Output, "changes", "kind", "rewiring", "a", "M0", "status_added_samples", "replicated"); len(rows) != 10 {
		t.Errorf("%d rows hold in the added samples", len(rows))
	}
}
