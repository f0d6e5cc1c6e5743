package main

import (
	"context"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/ranks"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/pipeline"
)

// The check of a finding in other patients uses only the table findings and a
// textbook test, and shares no statistic with the test that found it.

// cohort has each gene's values and normal scores, and each sample's row of the sheet.
type cohort struct {
	values, scores map[string][]float64
	sheet          []row
}

func newCohort(m *expression.Matrix, sheet []row) cohort {
	c, bySample := cohort{values: map[string][]float64{}, scores: map[string][]float64{}}, map[string]row{}
	for g, gene := range m.Genes {
		c.values[gene], c.scores[gene] = m.Gene(g), ranks.NormalScores(m.Gene(g), ranks.Ascending(m.Gene(g)))
	}
	for _, r := range sheet {
		bySample[r["sample"]] = r
	}
	c.sheet = lists.Map(m.Samples, func(sample string) row { return bySample[sample] })
	return c
}

func number(text string) float64 {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return math.NaN()
	}
	return x
}

// meets evaluates a condition of the table, such as "C < -1 or C > 1", for one sample.
func (c cohort) meets(finding row, condition string, sample int) bool {
	context := finding["context"]
	if label, is := strings.CutPrefix(condition, context+" is "); is {
		return c.sheet[sample][context] == label
	}
	value := func(word string) float64 {
		switch {
		case word != context:
			return number(word)
		case finding["context_kind"] == "gene":
			return c.values[context][sample]
		}
		return number(c.sheet[sample][context])
	}
	return slices.ContainsFunc(strings.Split(condition, " or "), func(part string) bool {
		words, holds := strings.Fields(part), true
		for i := 1; i < len(words); i += 4 {
			left, right := value(words[i-1]), value(words[i+1])
			holds = holds && (words[i] == "<" && left < right || words[i] == ">" && left > right)
		}
		return holds
	})
}

// contrast returns how far a finding's two correlations lie apart in the cohort, in the
// direction that was found, and the one-sided p-value of Fisher's z test.
func (c cohort) contrast(finding row) (difference, p float64) {
	var r [2]float64
	variance := 0.0
	for i, condition := range []string{finding["condition"], finding["condition_strong"]} {
		inside := lists.Map(lists.Sequence(len(c.sheet)), func(sample int) bool { return c.meets(finding, condition, sample) })
		scores := func(gene string) []float64 { return lists.Keep(c.scores[gene], inside) }
		given := lists.Map(strings.FieldsFunc(finding["given"], func(r rune) bool { return r == ';' }), scores)
		r[i] = regress.PartialCorrelation(scores(finding["a"]), scores(finding["b"]), given...)
		variance += 1 / float64(len(scores(finding["a"]))-3-len(given))
	}
	sign := math.Copysign(1, number(finding["r_strong"])-number(finding["r_weak"]))
	return sign * (r[1] - r[0]), distuv.UnitNormal.Survival(sign * (math.Atanh(r[1]) - math.Atanh(r[0])) / math.Sqrt(variance))
}

// replication prints how many findings of metabric_a hold in metabric_b.
func (s *study) replication(ctx context.Context) error {
	output, err := s.runMetabric(ctx)
	if err != nil {
		return err
	}
	found, err := readRows(filepath.Join(output, "findings.tsv"), '\t')
	if err != nil {
		return err
	}
	other, err := s.load(ctx, metabricB)
	if err != nil {
		return err
	}
	sheet, err := readRows(s.file(metabricSheet), ',')
	if err != nil {
		return err
	}
	c := newCohort(other, sheet)
	s.header("Context", "Findings", "Same sign", "Replicate", "Mean contrast where found", "In the other half")
	for _, family := range []struct {
		name  string
		least float64
	}{{"genes", 75}, {"er_status", 60}, {"pam50", 0}, {"centre", 0}, {"age", 0}} {
		var count, sameSign, replicated, here, there float64
		for _, f := range found {
			if isGene := f["context_kind"] == "gene"; isGene && family.name == "genes" || !isGene && f["context"] == family.name {
				difference, p := c.contrast(f)
				count, sameSign, replicated = count+1, sameSign+oneIf(difference > 0), replicated+oneIf(p < level)
				here, there = here+math.Abs(number(f["r_strong"])-number(f["r_weak"])), there+difference
			}
		}
		s.row(family.name, decimals(0, count), decimals(0, sameSign), decimals(0, replicated), decimals(2, here/max(1, count)), decimals(2, there/max(1, count)))
		s.expect(replicated >= family.least && (family.least == 0 || sameSign >= 0.9*count), "replication by %s", family.name)
	}
	return nil
}

// shuffledColumns prints how often a real column, dealt to the wrong patients, has any finding in a whole run.
func (s *study) shuffledColumns(ctx context.Context) error {
	return s.shuffleColumnsOf(ctx, s.job(s.file(metabricA), "shuffled"), s.repeats(60))
}

// shuffleColumnsOf runs a job on metabric_a with so many shuffled copies of each column.
func (s *study) shuffleColumnsOf(ctx context.Context, job pipeline.Job, copies int) error {
	sheet, err := readRows(s.file(metabricSheet), ',')
	if err != nil {
		return err
	}
	names := []string{"er_status", "pam50", "age"}
	records := append([][]string{{"sample"}}, lists.Map(sheet, func(r row) []string { return []string{r["sample"]} })...)
	for _, name := range names {
		for i := range copies {
			records[0] = append(records[0], fmt.Sprint(name, " ", i))
			for to, from := range s.stream("shuffle", name, i).Perm(len(sheet)) {
				records[1+to] = append(records[1+to], sheet[from][name])
			}
		}
	}
	var text strings.Builder
	if err := csv.NewWriter(&text).WriteAll(records); err != nil {
		return err
	}
	job.Options.Findings.Contexts, job.Options.Search.NoStrata = filepath.Join(s.scratch, "shuffled.csv"), true
	if err := os.WriteFile(job.Options.Findings.Contexts, []byte(text.String()), 0o644); err != nil {
		return err
	}
	if _, err := new(pipeline.Runner).Run(ctx, job); err != nil {
		return err
	}
	found, err := readRows(filepath.Join(job.Output, "findings.tsv"), '\t')
	if err != nil {
		return err
	}
	s.header("Shuffled column", "Shuffles", "With any finding", "Findings in all")
	withAny := 0
	for _, name := range names {
		contexts := slices.DeleteFunc(lists.Map(found, func(f row) string { return f["context"] }), func(c string) bool { return !strings.HasPrefix(c, name+" ") })
		withAny += len(lists.Distinct(contexts))
		s.row(name, strconv.Itoa(copies), strconv.Itoa(len(lists.Distinct(contexts))), strconv.Itoa(len(contexts)))
	}
	s.expect(float64(withAny) <= mostFalse*float64(len(names)*copies), "false findings by shuffled columns")
	return nil
}
