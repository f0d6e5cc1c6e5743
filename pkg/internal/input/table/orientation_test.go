package table_test

import (
	"fmt"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/tabletest"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/table"
)

func TestTheValuesTellTheOrientation(t *testing.T) {
	tissues := []string{"bud_1", "bud_2", "bud_3", "pod_1", "pod_2", "pod_3"}
	for name, v := range map[string]*invented{
		"locus tags in steps of one": invent("", named("PA%04d", 25, 1)).with("%s", counts, words("t", 8)...),
		"locus tags, centred":        invent("", named("KXY_%05d", 25, 5)).with("%s", zScores, words("t", 8)...),
		"short numbers, replicates":  invent("", named("orf%d", 25, 1)).with("%s", logs, tissues...),
		"short numbers, many":        invent("id", named("M%03d", 200, 1)).with("%s", amounts, words("t", 8)...),
		"both sides numbered":        invent("", named("Zm%05d", 25, 1)).with("%s", counts, named("L%d", 9, 1)...),
		"no names to go by":          invent("", words("x", 25)).with("%s", logs, words("t", 8)...),
		"several measures":           invent("", words("x", 25)).with("%s signal", amounts, words("t", 6)...),
	} {
		t.Run(name, func(t *testing.T) {
			for _, text := range []string{v.text(), v.transposed()} {
				m, _ := tabletest.MustRead(t, text, table.Options{})
				tabletest.Same(t, m.Genes, v.columns[0])
			}
		})
	}
}

func TestMixedMeasuresDoNotPassForGenes(t *testing.T) {
	samples := words("t", 6)
	v := invent("", words("x", 25)).with("%s signal", amounts, samples...).with("%s zork", fractions, samples...).with("%s nbeads", peptides, samples...)
	m, d := tabletest.MustRead(t, v.text(), table.Options{})
	tabletest.Same(t, d.GenesIn, frame.InRows)
	tabletest.Same(t, m.Samples, samples)
}

func TestNumberedSamplesStaySamples(t *testing.T) {
	deep := invent("", words("x", 12))
	for g := range deep.levels {
		deep.levels[g] = 6
	}
	for i, sample := range named("P%02d", 20, 1) {
		deep.with("%s", counts.times(1+float64(i*i)), sample)
	}
	for name, c := range map[string]struct {
		v     *invented
		doubt string
	}{
		"the values agree":        {invent("", words("x", 12)).with("%s", counts, named("AML%04d", 20, 1)...), ""},
		"the values say nothing":  {invent("", words("x", 12)).with("%s", zScores, named("AML%04d", 20, 1)...), "the only sign"},
		"samples differ in depth": {deep, "differ in level"},
	} {
		t.Run(name, func(t *testing.T) {
			for _, text := range []string{c.v.text(), c.v.transposed()} {
				m, d := tabletest.MustRead(t, text, table.Options{})
				tabletest.Same(t, m.Genes, c.v.columns[0])
				if c.doubt == "" {
					noWarnings(t, d)
				} else {
					tabletest.Mentions(t, d.Warnings, c.doubt, "--genes-in")
				}
			}
		})
	}
}

func TestACornerCellThatStayedInATransposedTable(t *testing.T) {
	genes := append(words("x", 9), "TP53", "MYC", "EGFR")
	m, d := tabletest.MustRead(t, invent("gene", genes).with("%s", logs, words("t", 8)...).transposed(), table.Options{})
	tabletest.Same(t, m.Genes, genes)
	tabletest.Mentions(t, d.Warnings, `headed "gene"`)

	// The values alone do not outweigh a header.
	m, d = tabletest.MustRead(t, invent("sample", words("x", 12)).with("%s", logs, words("t", 8)...).text(), table.Options{})
	tabletest.Same(t, m.Genes, words("t", 8))
	tabletest.Mentions(t, d.Warnings, "the rows differ in level", "--genes-in")
}

func TestRowNumbersDoNotNameGenes(t *testing.T) {
	const gct = "#1.3\n3\t2\t1\t0\nid\tName\ts1\ts2\n%s\tActb\t1\t2\n%s\tMyc\t3\t5\n%s\tFos\t4\t9\n"
	for ids, want := range map[[3]string][]string{
		{"1", "2", "3"}:  {"Actb", "Myc", "Fos"},
		{"0", "4", "11"}: {"Actb", "Myc", "Fos"},
		{"1", "2", "9"}:  {"1", "2", "9"}, // Entrez ids
	} {
		m, _ := tabletest.MustRead(t, fmt.Sprintf(gct, ids[0], ids[1], ids[2]), table.Options{})
		tabletest.Same(t, m.Genes, want)
	}
}
