package table_test

import (
	"fmt"
	"strconv"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/tabletest"
	"github.com/sggm-step/sggm-step/pkg/internal/input/quality"
	"github.com/sggm-step/sggm-step/pkg/internal/input/table"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

func TestColumnsThatNoListKnowsAreNamed(t *testing.T) {
	for scale, values := range map[string]measure{"counts": counts, "intensities": amounts.times(1e4), "logarithms": logs} {
		for _, genes := range []int{12, 500} {
			t.Run(fmt.Sprint(scale, " ", genes), func(t *testing.T) {
				v := genesBy(genes).with("Exons", peptides, "").with("%s", values, words("t", 9)...).with("stat", zScores, "").with("B", fractions, "")
				m, d := tabletest.MustRead(t, v.text(), table.Options{})
				tabletest.Same(t, len(m.Samples), 12)
				tabletest.Same(t, lists.Map(d.UnusualSamples, func(u quality.UnusualSample) string { return u.Sample }), []string{"Exons", "stat", "B"})
				tabletest.Mentions(t, d.Warnings, `"Exons"`, `"stat"`, `"B"`, "--leave-out")

				m, d = tabletest.MustRead(t, v.text(), table.Options{LeaveOut: []string{"Exons", "stat", "B"}})
				tabletest.Same(t, m.Values, v.values(t, "%s", words("t", 9)...))
				tabletest.Same(t, namesOf(d.LeftOut), []string{"Exons", "stat", "B"})
				noWarnings(t, d)
			})
		}
	}
}

func TestLeaveOutTakesGenesAndSamplesOnEitherSide(t *testing.T) {
	v := invent("", named("ENSG%011d", 6, 1)).with("%s", logs, words("t", 5)...)
	for _, text := range []string{v.text(), v.transposed()} {
		m, _ := tabletest.MustRead(t, text, table.Options{LeaveOut: []string{"tba", v.columns[0][0]}})
		tabletest.Same(t, m.Values, v.values(t, "%s", "taa", "tca", "tda", "tea")[4:])
		_, _, err := tabletest.ReadBytes(text, table.Options{LeaveOut: []string{"tbb"}})
		tabletest.Refused(t, err, "--leave-out", `"tbb"`)
		_, _, err = tabletest.ReadBytes(text, table.Options{LeaveOut: words("t", 5)})
		tabletest.Refused(t, err, "name fewer")
	}
}

func TestAnnotationsAmongTheGenes(t *testing.T) {
	text := genesBy(30).with("%s", logs, words("t", 6)...).text()
	m, d := tabletest.MustRead(t, text+"Sex\t0\t1\t1\t0\t1\t0\nnodes\t3\t0\t7\t2\t2\t1\nyield_ng\t812.5\t930.1\t455.2\t701.9\t660.4\t580.3\n", table.Options{})
	tabletest.Same(t, m.Genes[30:], []string{"nodes", "yield_ng"})
	tabletest.Same(t, namesOf(d.LeftOut), []string{"Sex"})
	tabletest.Mentions(t, d.Warnings, `"Sex"`, `"nodes" (only whole numbers)`, `"yield_ng" (values far outside`)

	m, _ = tabletest.MustRead(t, text+"Sex\t0\t1\t1\t0\t1\t0\n", table.Options{KeepColumns: []string{"Sex"}})
	tabletest.Same(t, m.Genes[30:], []string{"Sex"})

	// This is a gene of Drosophila, and its values are a gene's.
	m, d = tabletest.MustRead(t, text+"rin\t8.1\t8.6\t7.7\t8.2\t8.9\t8.4\n", table.Options{})
	tabletest.Same(t, m.Genes[30:], []string{"rin"})
	tabletest.Mentions(t, d.Warnings, `"rin" (by its name)`)

	v := invent("patient", append(words("x", 30), "nodes")).with("%s", logs, words("t", 6)...)
	for c := 1; c < len(v.columns); c++ {
		v.columns[c][30] = strconv.Itoa(c)
	}
	_, d = tabletest.MustRead(t, v.transposed(), table.Options{})
	tabletest.Mentions(t, d.Warnings, `"nodes" (only whole numbers)`)
}

func TestAFloorFarBelowTheValues(t *testing.T) {
	for name, c := range map[string]struct {
		values       measure
		floor, flags string
	}{
		"intensities": {amounts.times(1e4), "0", "--missing-values 0"},
		"logarithms":  {logs.times(1e4), "0", "--missing-values 0"},
		"a code":      {zScores, "-999", "--missing-values=-999"},
		"counts":      {counts.times(0.02), "0", ""},
		"TPM":         {amounts.times(0.02), "0", ""},
	} {
		t.Run(name, func(t *testing.T) {
			v := genesBy(60).with("%s", c.values, words("t", 8)...)
			for i := 1; i < 8; i++ {
				v.columns[i][20+2*i] = c.floor
			}
			if _, d := tabletest.MustRead(t, v.text(), table.Options{}); c.flags == "" {
				noWarnings(t, d)
			} else {
				tabletest.Mentions(t, d.Warnings, c.flags, "7 cells")
				tabletest.Same(t, len(d.Warnings), 1)
			}
			_, d := tabletest.MustRead(t, v.text(), table.Options{MissingValues: []string{c.floor}})
			noWarnings(t, d)
		})
	}
}

func TestAGeneThatIsOffIsNoFloor(t *testing.T) {
	_, d := tabletest.MustRead(t, genesBy(30).with("%s", logs.times(1e4), words("t", 4)...).text()+"off\t0\t0\tNA\t0\n", table.Options{})
	noWarnings(t, d)
}

func TestDecoysAreNamed(t *testing.T) {
	_, d := tabletest.MustRead(t, invent("Protein IDs", []string{"P04637", "REV__Q00987", "CON__P02768"}).with("%s", logs, words("t", 4)...).text(), table.Options{})
	tabletest.Mentions(t, d.Warnings, "REV__Q00987", "CON__P02768")
}

func TestAnUnusableCopyDoesNotCostTheGene(t *testing.T) {
	const text = "gene,s1,s2,s3,s4\nCD99,0,0,0,0\nCD99,-1,-0.5,0.25,-2\nMYC,9,NA,NA,NA\nMYC,1,2,3,5\nFOS,1,1,1,1\nFOS,2,2,2,2\n"
	m, _ := tabletest.MustRead(t, text, table.Options{IDColumn: "gene"})
	tabletest.Same(t, m.Values, []float64{-1, -0.5, 0.25, -2, 1, 2, 3, 5, 2, 2, 2, 2})
}
