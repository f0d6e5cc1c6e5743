package pipeline

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/quality"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
)

// switched has 120 genes on a log scale. Off0 and Off1 sink from 9 to 1 in the even samples, where their link is lost with them.
// Wired0 and Wired1 stay at 10, and are linked only in the odd samples. measure turns each level into a value.
func switched(measure func(level float64, rng *rand.Rand) float64) *expression.Matrix {
	rng := rand.New(rand.NewPCG(5, 5))
	m := &expression.Matrix{Samples: lists.Numbered("s", 300)}
	for _, name := range []string{"Off", "Wired"} {
		shared := lists.Map(m.Samples, func(string) float64 { return rng.NormFloat64() })
		for g := range 2 {
			addGene(m, fmt.Sprint(name, g), func(s int) float64 {
				level := map[string]float64{"Off": 1 + 8*float64(s%2), "Wired": 10}[name]
				return measure(level+1.2*float64(s%2)*shared[s]+0.5*rng.NormFloat64(), rng)
			})
		}
	}
	for g := range 116 {
		addGene(m, fmt.Sprint("G", g), func(int) float64 { return measure(float64(g)/8+0.5*rng.NormFloat64(), rng) })
	}
	return m
}

func onArray(level float64, rng *rand.Rand) float64 {
	return math.Log2(30+math.Exp2(level)) + 0.15*rng.NormFloat64()
}

func asCount(level float64, rng *rand.Rand) float64 {
	return distuv.Poisson{Lambda: math.Exp2(level), Src: rng}.Rand()
}

// sheetBy writes a sheet with a column for each header, whose cell the function gives.
func sheetBy(t testing.TB, samples []string, header string, cells func(s int) string) string {
	t.Helper()
	text := "sample," + header + "\n"
	for s, name := range samples {
		text += name + "," + cells(s) + "\n"
	}
	return save(t, "sheet.csv", text)
}

func switchedJob(t *testing.T, m *expression.Matrix) Job {
	t.Helper()
	job := quickJob(t, m, "off\t\tOff0\tOff1\tG90\nwired\t\tWired0\tWired1\tG91\n")
	job.Options.Findings.Contexts, job.Options.Search.NoStrata = sheetBy(t, m.Samples, "type", func(s int) string { return []string{"even", "odd"}[s%2] }), true
	return job
}

func TestAGeneThatIsOffIsToldFromARewiredOne(t *testing.T) {
	logCount := func(level float64, rng *rand.Rand) float64 { return math.Log2(asCount(level, rng) + 1) }
	for name, c := range map[string]struct {
		measure   func(float64, *rand.Rand) float64
		transform string
		regress   bool
	}{
		"array": {onArray, "none", false}, "array, ranked": {onArray, "rank-normal", false}, "array, the type regressed out": {onArray, "none", true},
		"counts": {asCount, "log2", false}, "counts, the type regressed out": {asCount, "log2", true}, "log counts": {logCount, "none", false},
	} {
		t.Run(name, func(t *testing.T) {
			job := switchedJob(t, switched(c.measure))
			job.Options.Findings.Programmes = new(0) // the first would repeat the type
			if job.Options.Preprocess.Transform = c.transform; c.regress {
				job.Options.Preprocess.Covariates = job.Options.Findings.Contexts
			}
			s := run(t, job)
			checkCells(t, rowsWith(t, job.Output, "rewiring", "name", "Off0")[0], map[string]string{"caveat": "gene_off"})
			checkCells(t, rowsWith(t, job.Output, "rewiring", "name", "Wired0")[0], map[string]string{"caveat": ""})
			checkCells(t, findingOf(t, job.Output, "Off0", "Off1", "type"), map[string]string{"caveat": "gene_off"})
			checkCells(t, findingOf(t, job.Output, "Wired0", "Wired1", "type"), map[string]string{"caveat": ""})
			checkHolds(t, s.TopFindings[0], "Wired0 and Wired1")
			checkHolds(t, strings.Join(s.Lines(), "\n"), "1 without a caveat. 1 with one", "With a caveat:\n  The link between Off0 and Off1", "Off0 and Off1 are hardly expressed")
		})
	}
}

func TestTheGenesLevelsAreThoseOfTheGroups(t *testing.T) {
	m := switched(asCount)
	job := switchedJob(t, m)
	job.Options.Preprocess.Transform, job.Options.Preprocess.Normalize = expression.MethodLog2, expression.MethodNone
	run(t, job)
	row := findingOf(t, job.Output, "Off0", "Off1", "type")
	for g, gene := range []string{"a", "b"} {
		for parity, side := range []string{"weak", "strong"} {
			values := lists.Keep(m.Gene(g), lists.Marks(len(m.Samples), func(s int) bool { return s%2 == parity }))
			mean, deviation := stat.MeanStdDev(lists.Map(values, func(x float64) float64 { return math.Log2(x + 1) }), nil)
			checkNear(t, "the mean", parse[float64](t, row[gene+"_mean_"+side]), mean, 1e-9)
			checkNear(t, "the spread", parse[float64](t, row[gene+"_sd_"+side]), deviation, 1e-9)
		}
	}
}

func TestTheChoiceOfGenesPassesOverThoseThatAreHardlyExpressed(t *testing.T) {
	for top, want := range map[int]struct {
		low, all int
		warning  string
	}{Auto: {0, 87, "passed over"}, 20: {0, 20, "passed over"}, 100: {13, 100, "13 hardly expressed ones make up --top 100"}, 0: {33, 120, ""}} {
		m := switched(asCount)
		job := quickJob(t, m, "")
		job.Options.Preprocess.Transform, job.Options.Subsets.Top, job.Options.Search.NoStrata = expression.MethodLog2, top, true
		s, isLow := run(t, job), lists.Among(lists.Keep(m.Genes, lists.Map(quality.FindCounts(m, true).Expressed(m), func(is bool) bool { return !is })))
		low := 0
		for _, subset := range parse[workdir.Plan](t, load(t, job.Output, workdir.PlanFile)).Subsets {
			low += lists.Count(lists.Map(subset.Genes, isLow))
		}
		if checkHolds(t, warningsOf(t, job.Output), want.warning); low != want.low || s.Genes != want.all {
			t.Errorf("--top %d keeps %d genes, %d of them hardly expressed", top, s.Genes, low)
		}
		if top == Auto {
			checkLeftOut(t, job.Output, remarks.Gene, "Off0", "hardly expressed: under 10 reads")
		}
	}
}
