package pipeline

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/subsets"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
)

// sheetOf lists samples backwards, with three numbered batches, a sex and an age.
func sheetOf(samples []string) string {
	sheet := "sample,batch,sex,age\n"
	for s, name := range slices.Backward(samples) {
		sheet += fmt.Sprintf("%s,%d,%s,%g\n", name, 1+s%3, []string{"f", "m"}[s/3%2], ageOf(s))
	}
	return sheet
}

func ageOf(s int) float64 { return 20.5 + float64(s*37%50) }

// confounded has independent genes that the middle batch and age raise together.
func confounded(samples int) *expression.Matrix {
	rng := rand.New(rand.NewPCG(3, 3))
	m := &expression.Matrix{Samples: lists.Numbered("s", samples)}
	for _, name := range []string{"A", "B", "C", "D"} {
		addGene(m, name, func(s int) float64 { return rng.NormFloat64() + 3*float64(s%3%2) + ageOf(s)/20 })
	}
	return m
}

func TestCovariatesRemoveABatchEffect(t *testing.T) {
	m := confounded(200)
	addGene(m, "AGE", ageOf)
	job := quickJob(t, m, "")
	job.Options.Preprocess.Covariates = save(t, "samples.csv", sheetOf(m.Samples[:199])+"stranger,1,f,30\n")
	if summary := run(t, job); summary.Edges == 0 {
		t.Error("a straight line through the batch numbers cannot remove this effect, yet no edge is left")
	}
	checkHolds(t, warningsOf(t, job.Output), `"batch" is taken as a quantity`, "--categorical")

	job.Options.Preprocess.Categorical, job.Overwrite = []string{"batch"}, true
	if summary := run(t, job); summary.Edges != 0 || summary.Genes != 4 || summary.Samples != 199 {
		t.Errorf("got %+v, want 4 unlinked genes in 199 samples", summary)
	}
	checkLeftOut(t, job.Output, remarks.Sample, "s200", "covariate")
	checkLeftOut(t, job.Output, remarks.Gene, "AGE", "covariates are regressed out")
	c := modelOf(t, job.Output, subsets.AllGenes).Preprocessing.Covariates
	checkNear(t, "the effect of batch 2", c.Slopes["A"][1]-c.Slopes["A"][0], 3, 0.5)
	if math.Abs(c.Slopes["A"][5]-0.05) > 0.02 || c.Terms[5].Column != "age" {
		t.Errorf("got the terms %v with the slopes %v", c.Terms, c.Slopes["A"])
	}
}

func TestBadSampleSheets(t *testing.T) {
	m := confounded(12)
	labels, empty := "sample,barcode\n", "sample,age,note\n"
	for s, name := range m.Samples {
		labels += fmt.Sprintf("%s,x%d\n", name, s)
		empty += fmt.Sprintf("%s,%d,\n", name, s)
	}
	for _, c := range []struct {
		sheet   string
		columns []string
		message string
	}{
		{labels, nil, "barcode (12 levels)"},
		{empty, nil, `"note" is empty`},
		{sheetOf(m.Samples), []string{"purity"}, `no column "purity"`},
		{sheetOf(lists.Numbered("other", 12)), nil, "samples.csv"},
	} {
		job := quickJob(t, m, "")
		job.Options.Preprocess.Covariates, job.Options.Preprocess.CovariateColumns = save(t, "samples.csv", c.sheet), c.columns
		_, err := new(Runner).Run(t.Context(), job)
		checkFails(t, err, 3, c.message)
	}
}

func TestASampleSheetMayBeAFolder(t *testing.T) {
	m := confounded(60)
	job := quickJob(t, m, "")
	sheet := save(t, "part-00000.csv", sheetOf(m.Samples))
	job.Options.Preprocess.Covariates = filepath.Dir(sheet)
	run(t, job)

	job.Options.Preprocess.Covariates = sheet
	if !run(t, job).Reused {
		t.Error("the folder and its only file count as different sheets")
	}

	job.Options.Preprocess.Covariates = filepath.Dir(sheet)
	job.Output = filepath.Join(filepath.Dir(sheet), "results")
	_, err := new(Runner).Run(t.Context(), job)
	checkFails(t, err, 2, "lies in --covariates")
}
