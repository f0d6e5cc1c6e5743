package main

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/pipeline"
)

// dropoutRuns prints the false strata and findings of whole runs on counts with dropouts, which preprocessing moves apart.
// No link varies, so the share of runs with any is the false discovery rate.
func (s *study) dropoutRuns(ctx context.Context) error {
	s.header("Preprocessing", "Samples", "Runs", "Strata", "p ≤ 0.05", "Runs with a supported stratum", "With a finding")
	var runs, withStratum, withFinding int
	for _, c := range []struct {
		name, normalize string
		hasBatches      bool
	}{{"log2", expression.MethodNone, false}, {"log2, quantiles", expression.MethodQuantile, false}, {"log2, batches", expression.MethodNone, true}, {"log2, quantiles, batches", expression.MethodQuantile, true}} {
		for _, n := range []int{300, 1000} {
			var p pValues
			repeats, supported, found := s.repeats(10), 0, 0
			for i := range repeats {
				job, err := s.dropoutJob(n, c.hasBatches, s.stream("dropouts", c.name, n, i))
				if err != nil {
					return err
				}
				job.Options.Preprocess.Normalize = c.normalize
				summary, err := new(pipeline.Runner).Run(ctx, job)
				if err != nil {
					return err
				}
				strata, err := readRows(filepath.Join(job.Output, "strata.tsv"), '\t')
				if err != nil {
					return err
				}
				p = append(p, lists.Map(strata, func(r row) float64 { return number(r["p_value"]) })...)
				supported, found = supported+min(1, summary.Supported), found+min(1, summary.FindingCount)
			}
			s.row(c.name, strconv.Itoa(n), strconv.Itoa(repeats), strconv.Itoa(len(p)), decimals(3, p.share(level)), strconv.Itoa(supported), strconv.Itoa(found))
			s.expect(5*supported <= max(5, repeats), "false strata from dropouts with %s and %d samples", c.name, n)
			runs, withStratum, withFinding = runs+repeats, withStratum+supported, withFinding+found
		}
	}
	s.expect(float64(withStratum) <= mostFalse*float64(runs), "false strata from dropouts in preprocessed data")
	s.expect(float64(withFinding) <= mostFalse*float64(runs), "false findings from dropouts in preprocessed data")
	return nil
}

// dropoutJob stores counts of which a tenth are zero at random, and returns their analysis in modules.
// Each of four batches, if there are any, multiplies each gene by a factor of its own.
func (s *study) dropoutJob(samples int, hasBatches bool, rng *rand.Rand) (pipeline.Job, error) {
	const modules, size, batches = 10, 12, 4
	m := &expression.Matrix{Genes: lists.Numbered("g", modules*size), Samples: lists.Numbered("s", samples)}
	for range modules {
		for _, gene := range scenario.Gaussian.Factors(size, 3, samples, rng).Columns {
			shifts := lists.Map(lists.Sequence(batches), func(int) float64 { return 0.5 * oneIf(hasBatches) * rng.NormFloat64() })
			for sample := range gene {
				gene[sample] += shifts[sample%batches]
			}
			scenario.LogDropouts.Measure(gene, rng)
			m.Values = append(m.Values, lists.Map(gene, func(x float64) float64 { return math.Round(math.Exp2(x) - 1) })...)
		}
	}
	input, err := s.store(m, "dropouts")
	job := pipeline.NewJob(input, filepath.Join(s.scratch, "dropouts"))
	job.Overwrite, job.Options.Preprocess.Transform, job.Options.Subsets.SubsetSize = true, expression.MethodLog2, size
	if err != nil || !hasBatches {
		return job, err
	}
	sheet := "sample,batch\n"
	for sample, name := range m.Samples {
		sheet += fmt.Sprintf("%s,batch%d\n", name, sample%batches)
	}
	job.Options.Preprocess.Covariates = filepath.Join(s.scratch, "batches.csv")
	return job, os.WriteFile(job.Options.Preprocess.Covariates, []byte(sheet), 0o644)
}
