package pipeline

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/subsets"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
)

func TestSilentGenesAreFoundBeforeNormalization(t *testing.T) {
	m := triangles(34, 40)
	for i, x := range m.Values {
		m.Values[i] = max(0, math.Round(3*x-27))
	}
	addGene(m, "ZERO", func(int) float64 { return 0 })
	addGene(m, "RARE", func(s int) float64 { return float64(max(0, s-37)) })
	addGene(m, "HIGHEST", func(s int) float64 { return float64(50 + s) })
	job := quickJob(t, m, "set\t\tA0\tB0\tC0\tZERO\tRARE\tHIGHEST\n")
	run(t, job)
	checkLeftOut(t, job.Output, remarks.Gene, "ZERO", "constant: 0 in all 40")
	checkLeftOut(t, job.Output, remarks.Gene, "RARE", "nearly constant: 0 in 38 of 40")
	checkLeftOut(t, job.Output, remarks.Gene, "HIGHEST", "after normalization")
	checkHolds(t, warningsOf(t, job.Output), "ZERO, RARE")

	// The genes that are left out, or in no subset, still take part in the normalization.
	_, err := expression.NormalizeQuantiles(t.Context(), m, 0)
	must(t, err)
	model := modelOf(t, job.Output, "set")
	if !slices.Equal(model.Names(), m.Genes[:3]) {
		t.Fatalf("the model has the genes %v", model.Names())
	}
	for v, variable := range model.Variables {
		mean, _ := m.Moments(v)
		checkNear(t, "the mean of "+variable.Name, variable.Mean, mean, 1e-12)
	}
}

func TestMissingValuesCostGenesThenSamplesAndAFailedSubsetCostsNoOther(t *testing.T) {
	m := triangles(5, 50)
	for g := range m.Genes {
		m.Gene(g)[49] = math.NaN()
	}
	m.Gene(0)[3] = math.NaN()
	copy(m.Gene(3), slices.Repeat([]float64{math.NaN()}, 20))
	// Between them, these genes lack every sample.
	for g := 6; g < 13; g++ {
		copy(m.Gene(g)[7*(g-6):], slices.Repeat([]float64{math.NaN()}, 7))
	}
	hopeless := "hopeless\t\t" + strings.Join(m.Genes[6:13], "\t") + "\n"
	job := quickJob(t, m, "one gap\t\tA0\tB0\tC0\tA1\n"+hopeless+"whole\t\tB0\tC0\tB1\n")
	if summary := run(t, job); summary.Failed != 1 || summary.Subsets != 2 {
		t.Errorf("got %+v", summary)
	}
	checkColumn(t, job.Output, "scores", "samples", "48", "49")
	checkColumn(t, job.Output, "scores", "genes", "3", "3")
	checkLeftOut(t, job.Output, remarks.Sample, "s50", "no values")
	checkLeftOut(t, job.Output, remarks.Gene, "A1", "missing in 20 of 49")
	checkLeftOut(t, job.Output, remarks.Sample, "s04", "no value of A0")
	checkLeftOut(t, job.Output, remarks.Subset, "hopeless", "only 0 of 49 samples")
	checkHolds(t, warningsOf(t, job.Output), "could not fit 1 subset", "Left out 1 of 49 samples")
	if !run(t, job).Reused {
		t.Error("a subset that the data cannot support was tried again")
	}

	_, err := new(Runner).Run(t.Context(), quickJob(t, m, hopeless))
	checkFails(t, err, 3, "no subset could be fitted", "--max-missing")
}

func TestCollinearGenesAreNamed(t *testing.T) {
	m := triangles(2, 120)
	addGene(m, "HALF", func(s int) float64 { return m.Gene(0)[s] / 2 })
	addGene(m, "SUM", func(s int) float64 { return m.Gene(3)[s] + m.Gene(5)[s] })
	job := quickJob(t, m, "")
	if score := run(t, job).Score; !(math.Abs(score) < 1e5) {
		t.Errorf("the score is %g", score)
	}
	checkHolds(t, warningsOf(t, job.Output), "HALF", "A0", "SUM")
}

func TestUnitsDoNotChangeTheGraph(t *testing.T) {
	m := triangles(2, 300)
	plain := quickJob(t, m, "")
	for s := range m.Samples {
		m.Gene(0)[s] *= 1e-8
		m.Gene(1)[s] *= 1e8
		m.Gene(2)[s] += 1e9
	}
	scaled := quickJob(t, m, "")
	run(t, plain)
	run(t, scaled)
	for _, column := range []string{"a", "b", "stratified"} {
		checkColumn(t, scaled.Output, "edges", column, columnOf(t, plain.Output, "edges", column)...)
	}
}

func TestMoreGenesThanSamples(t *testing.T) {
	job := quickJob(t, triangles(10, 14), "")
	if s := run(t, job); s.Strata != 0 || s.Edges > 60 || s.Genes != 30 {
		t.Errorf("got %+v, want a sparse plain graph", s)
	}
	checkHolds(t, warningsOf(t, job.Output), "14 samples", "strata")
}

func TestGeneSetsAreMatchedAndAccountedFor(t *testing.T) {
	m := triangles(3, 40)
	m.Genes[3], m.Genes[6], m.Genes[7] = "ENSG00000141510.17", "Abc", "ABC"
	job := quickJob(t, m, "mouse\t\ta0\tb0\tENSG00000141510\tabc\tNOPE\nsmall\t\tA0\tB0\tNOPE\n")
	run(t, job)
	if genes := modelOf(t, job.Output, "mouse").Names(); !slices.Equal(genes, []string{"A0", "B0", m.Genes[3]}) {
		t.Errorf("the set became %v", genes)
	}
	checkColumn(t, job.Output, "scores", "share_found", "0.6")
	checkLeftOut(t, job.Output, remarks.Gene, "abc", "any of Abc, ABC")
	checkLeftOut(t, job.Output, remarks.Gene, "NOPE", "in a gene set, but not in the data")
	checkLeftOut(t, job.Output, remarks.GeneSet, "small", "2 of its 3 genes found")

	job = quickJob(t, m, "")
	for genes, message := range map[string]string{"A0,B0,NOPE": "has no gene NOPE", "A0,B0,abc": "any of Abc, ABC", "A0,B0,b0": "needs 3 genes"} {
		job.Options.Subsets.Genes = strings.Split(genes, ",")
		_, err := new(Runner).Run(t.Context(), job)
		checkFails(t, err, 3, message)
	}
}

func TestTopAndSubsetSize(t *testing.T) {
	for _, c := range []struct{ groups, top, size, genes, largest int }{
		{33, Auto, Auto, 99, 99}, {34, Auto, Auto, 102, 30}, {34, 12, 0, 12, 12}, {34, 12, Auto, 12, 12}, {4, Auto, 3, 12, 3}, {340, Auto, Auto, 1000, 30}, {340, 0, 0, 1020, 1020},
	} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			m := triangles(c.groups, 30)
			for s := range m.Samples {
				m.Gene(4)[s] *= 10
			}
			job := quickJob(t, m, "")
			job.Options.Subsets.Top, job.Options.Subsets.SubsetSize, job.Options.Preprocess.Normalize = c.top, c.size, expression.MethodNone
			_, err := new(Runner).Prepare(t.Context(), job)
			must(t, err)
			p, seen := parse[workdir.Plan](t, load(t, job.Output, workdir.PlanFile)), parse[workdir.Preparation](t, load(t, job.Output, workdir.PreparationFile))
			var genes []string
			for _, s := range p.Subsets {
				genes = append(genes, s.Genes...)
			}
			genes = lists.Distinct(genes)
			if len(genes) != c.genes || len(genes)+len(seen.LeftOut) != len(m.Genes) || !slices.Contains(genes, m.Genes[4]) {
				t.Errorf("%d genes were chosen and %d left out", len(genes), len(seen.LeftOut))
			}
			for _, s := range p.Subsets {
				if len(s.Genes) > c.largest || (s.ID == subsets.AllGenes) != (c.genes == c.largest) {
					t.Errorf("the subset %s has %d genes", s.ID, len(s.Genes))
				}
			}
		})
	}
}

func TestTheScaleOfTheValuesIsQuestioned(t *testing.T) {
	logs, counts := triangles(2, 60), triangles(2, 60)
	for i, x := range counts.Values {
		counts.Values[i] = math.Round(math.Exp(x - 6))
	}
	for _, c := range []struct {
		m                  *expression.Matrix
		transform, warning string
	}{{counts, expression.MethodNone, "raw counts"}, {counts, expression.MethodLog2, ""}, {counts, expression.MethodRankNormal, ""}, {logs, expression.MethodNone, ""}, {logs, expression.MethodLog2, "logarithms already"}} {
		job := quickJob(t, c.m, "")
		job.Options.Preprocess.Transform = c.transform
		run(t, job)
		if warnings := warningsOf(t, job.Output); !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("--transform %s warned %q, want %q", c.transform, warnings, c.warning)
		}
	}
}

func TestTheTestOfStrataKnowsTheZerosThatBatchesScattered(t *testing.T) {
	const n, batches = 3000, 4
	rng := rand.New(rand.NewPCG(1, 1))
	genes := scenario.Gaussian.Factors(12, 3, n, rng)
	for _, gene := range genes.Columns {
		shifts := lists.Map(lists.Sequence(batches), func(int) float64 { return 0.5 * rng.NormFloat64() })
		for s := range gene {
			gene[s] += shifts[s%batches]
		}
		scenario.LogDropouts.Measure(gene, rng)
	}
	m := &expression.Matrix{Genes: genes.Names, Samples: lists.Numbered("p", n), Values: slices.Concat(genes.Columns...)}
	sheet := "sample,batch\n"
	for s, name := range m.Samples {
		sheet += fmt.Sprintf("%s,b%d\n", name, s%batches)
	}
	for _, noFindings := range []bool{false, true} {
		job := quickJob(t, m, "")
		job.Options.Preprocess.Covariates, job.Options.Findings.Off = save(t, "sheet.csv", sheet), noFindings
		if s := run(t, job); s.Strata == 0 || s.Supported > 0 {
			t.Errorf("no link varies, but %d of %d strata are supported", s.Supported, s.Strata)
		}
		best := rowsOf(t, job.Output, "strata")[0]
		a, b := m.Gene(slices.Index(m.Genes, best["a"])), m.Gene(slices.Index(m.Genes, best["b"]))
		zeros := lists.Count(lists.Marks(n, func(s int) bool { return a[s] == 0 || b[s] == 0 }))
		if got := parse[int](t, best["zeros_left_out"]); got < zeros {
			t.Errorf("the test of %s and %s left out %d samples, and they are zero in %d", best["a"], best["b"], got, zeros)
		}
	}
}
