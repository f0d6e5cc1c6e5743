package table_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/tabletest"
	"github.com/sggm-step/sggm-step/pkg/internal/input/table"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

var four = []string{"ctl_1", "ctl_2", "drug_1", "drug_2"}

type columns struct {
	format  string
	measure measure
}

func tableOf(genes int, all []columns) *invented {
	v := genesBy(genes)
	for _, c := range all {
		if strings.Contains(c.format, "%s") {
			v.with(c.format, c.measure, four...)
		} else {
			v.with(c.format, c.measure, "")
		}
	}
	return v
}

// Each table's first columns are the right ones.
func TestTheObviousMeasureIsRead(t *testing.T) {
	for name, all := range map[string][]columns{
		"MaxQuant": {{"LFQ intensity %s", counts.times(1e4)}, {"Intensity %s", counts.times(1e4)}, {"iBAQ %s", counts.times(1e3)}, {"Razor + unique peptides %s", peptides},
			{"Sequence coverage %s [%]", fractions}, {"MS/MS count %s", peptides}, {"Intensity", counts.times(4e4)}, {"iBAQ peptides", peptides}, {"Score", amounts}},
		"MaxQuant TMT":      {{"Reporter intensity corrected %s", amounts}, {"Reporter intensity %s", amounts}, {"Reporter intensity count %s", peptides}},
		"FragPipe":          {{"%s MaxLFQ Intensity", amounts}, {"%s Intensity", amounts}, {"%s Spectral Count", peptides}, {"%s Unique Spectral Count", peptides}, {"Protein Probability", fractions}},
		"Spectronaut":       {{"%s.PG.Quantity", amounts}, {"%s.PG.NrOfStrippedSequencesIdentified", peptides}, {"%s.PG.Cscore", fractions}},
		"Cuffdiff":          {{"%s_FPKM", amounts}, {"%s_conf_lo", amounts.times(0.7)}, {"%s_conf_hi", amounts.times(1.3)}},
		"GenomeStudio":      {{"AVG_Signal-%s", amounts}, {"BEAD_STDEV-%s", errorSize}, {"NARRAYS-%s", peptides}},
		"unknown companion": {{"%s|signal", amounts}, {"%s|zork", fractions}},
		"bare names":        {{"%s", logs}, {"%s_reliability", fractions}},
		"one measure":       {{"Abundance: %s", amounts.times(1e4)}, {"calc. pI", logs}, {"# AAs", counts}, {"Sum PEP Score", fractions}},
	} {
		for _, genes := range []int{6, 300} {
			t.Run(fmt.Sprint(name, " ", genes), func(t *testing.T) {
				v := tableOf(genes, all)
				m, d := tabletest.MustRead(t, v.text(), table.Options{})
				tabletest.Same(t, m.Samples, four)
				tabletest.Same(t, m.Values, v.values(t, all[0].format, four...))
				tabletest.Same(t, len(d.Warnings), 1)
				tabletest.Mentions(t, d.Warnings, "--measure")
			})
		}
	}
}

// Each table's second columns are asked for.
func TestOtherMeasuresMustBePicked(t *testing.T) {
	for _, c := range []struct {
		flag string
		all  []columns
	}{
		{"TPM", []columns{{"%s_count", counts}, {"%s_TPM", amounts}}},
		{"fpkm", []columns{{"TPM (%s)", amounts}, {"FPKM (%s)", amounts}}},
		{"wert", []columns{{"%s.guete", fractions}, {"%s.Wert", amounts}}},
		{"tiefe", []columns{{"anzahl %s", peptides}, {"tiefe %s", counts.times(100)}, {"Score", logs}}},
		{"MFI", []columns{{"%s Count", peptides}, {"%s MFI", amounts}}},
		{"unmarked", []columns{{"%s_rpkm", amounts}, {"%s", counts}}},
		{"Abundances (Normalized)", []columns{{"Abundance: %s", amounts}, {"Abundances (Normalized): %s", amounts}}},
		{"Intensity", []columns{{"Ratio H/L %s", fractions}, {"Intensity %s", amounts}, {"Intensity L %s", amounts}, {"Intensity H %s", amounts}}},
		{"count", []columns{{"%s:fpkm", amounts}, {"%s:read count", counts}}},
	} {
		t.Run(c.flag, func(t *testing.T) {
			v := tableOf(40, c.all)
			_, _, err := tabletest.ReadBytes(v.text(), table.Options{})
			tabletest.Refused(t, err, "several measures", "--measure", "drug_2")
			m, d := tabletest.MustRead(t, v.text(), table.Options{Measure: c.flag})
			tabletest.Same(t, m.Samples, four)
			tabletest.Same(t, m.Values, v.values(t, c.all[1].format, four...))
			tabletest.Same(t, strings.EqualFold(d.Measure, c.flag) || d.Measure == "read count", true)
			noWarnings(t, d)
			m, _ = tabletest.MustRead(t, v.text(), table.Options{Measure: "all"})
			tabletest.Same(t, m.Samples, v.headers[1:])
			_, _, err = tabletest.ReadBytes(v.text(), table.Options{Measure: "area"})
			tabletest.Refused(t, err, `"area"`)
		})
	}
}

func TestSetsOfSamplesAreNotMeasures(t *testing.T) {
	for name, c := range map[string]struct {
		all     []columns
		warning string
	}{
		"pairs":            {all: []columns{{"%s_tumour", counts}, {"%s_normal", counts.times(2)}}},
		"a diet called SD": {all: []columns{{"SD_%s", amounts}, {"HFD_%s", amounts}}},
		"light intensity":  {all: []columns{{"high_intensity_%s", logs}, {"low_intensity_%s", logs}}},
		"reruns":           {all: []columns{{"%s", counts}, {"%s_rerun", counts}}},
		"one unit":         {all: []columns{{"%s_liver_TPM", amounts}, {"%s_lung_TPM", amounts}}},
		"centred":          {all: []columns{{"%s_pre", zScores}, {"%s_post", zScores}}},
		"abbreviations":    {[]columns{{"RPM_%s", amounts}, {"SD_%s", amounts}}, "--measure all"},
		"two depths":       {[]columns{{"%s_input", counts}, {"%s_IP", counts.times(15)}}, "--measure all"},
		"group summaries":  {[]columns{{"a%s", amounts}, {"b%s", amounts}, {"%s_fpkm", amounts}, {"%s_sd", errorSize}}, "--measure all"},
	} {
		t.Run(name, func(t *testing.T) {
			v := tableOf(200, c.all)
			m, d := tabletest.MustRead(t, v.text(), table.Options{})
			tabletest.Same(t, m.Samples, v.headers[1:])
			if c.warning == "" {
				noWarnings(t, d)
			} else {
				tabletest.Mentions(t, d.Warnings, c.warning)
			}
		})
	}
}

func TestLibrariesOfUnequalDepthAreNotMeasures(t *testing.T) {
	v := genesBy(100)
	for i, depth := range []float64{1, 400, 400, 1, 1, 400} {
		v.with([]string{"%s_tumour", "%s_normal"}[i%2], counts.times(depth), fmt.Sprint("P", i/2))
	}
	v.with("%s_tumour", counts, "P3").with("%s_normal", counts, "P3")
	m, d := tabletest.MustRead(t, v.text(), table.Options{})
	tabletest.Same(t, m.Samples, v.headers[1:])
	if strings.Contains(strings.Join(d.Warnings, " "), "--measure") {
		t.Error(d.Warnings)
	}
}

func TestASampleKeepsItsHeaderIfNoMeasureIsChosen(t *testing.T) {
	v := tableOf(20, []columns{{"%s.AVG_Signal", amounts}, {"%s.Detection Pval", fractions}})
	m, _ := tabletest.MustRead(t, v.text(), table.Options{})
	tabletest.Same(t, m.Samples, v.headers[1:5])
}

func TestAMeasureThatFollowsEachSample(t *testing.T) {
	for _, header := range [][]string{{"Beads", "Beads", "Beads", "Beads"}, {"Beads", "Beads.1", "Beads.2", "Beads.3"}} {
		v := genesBy(20)
		for i, sample := range four {
			v.with("%s", amounts, sample).with(header[i], peptides, "")
		}
		m, _ := tabletest.MustRead(t, v.text(), table.Options{})
		tabletest.Same(t, m.Samples, four)
		tabletest.Same(t, m.Values, v.values(t, "%s", four...))
	}
}

func TestTwoHeaderRows(t *testing.T) {
	const body = "TP53,410.5,3.5,388.5,2.1\nMDM2,95.5,1.2,120.25,1.4\nEGFR,1210.5,8.3,990.5,7.7\n"
	for name, header := range map[string]string{
		"samples above":  "gene,liver,liver,lung,lung\n,signal,stderr,signal,stderr\n",
		"measures above": ",signal,stderr,signal,stderr\ngene,liver,liver,lung,lung\n",
		"merged cells":   "Table 2\n,liver,,lung,\ngene,signal,stderr,signal,stderr\n",
		"pandas":         "tissue,liver,liver,lung,lung\nwhat,signal,stderr,signal,stderr\ngene,,,,\n",
	} {
		for saving, text := range tabletest.Resavings(t, header+body) {
			t.Run(name+", "+saving, func(t *testing.T) {
				m, _ := tabletest.MustRead(t, text, table.Options{})
				tabletest.Same(t, m, &expression.Matrix{Genes: []string{"TP53", "MDM2", "EGFR"}, Samples: []string{"liver", "lung"}, Values: []float64{410.5, 388.5, 95.5, 120.25, 1210.5, 990.5}})
				m, _ = tabletest.MustRead(t, text, table.Options{Measure: "stderr"})
				tabletest.Same(t, m.Gene(0), []float64{3.5, 2.1})
			})
		}
	}
	m, _ := tabletest.MustRead(t, "gene,wt,wt,ko,ko\n,r1,r2,r1,r2\nTP53,1,2,3,4\nMDM2,2,3,4,6\nEGFR,7,5,4,3\n", table.Options{})
	tabletest.Same(t, m.Samples, []string{"wt", "wt#2", "ko", "ko#2"})
}

func TestABadCellCountsOnlyInAColumnThatIsRead(t *testing.T) {
	v := tableOf(2000, []columns{{"Intensity %s", amounts}, {"Peptides %s", peptides}, {"Evidence IDs", peptides}})
	v.columns[9][1500] = "7;2"
	m, _ := tabletest.MustRead(t, v.text(), table.Options{})
	tabletest.Same(t, m.Samples, four)
	v.columns[1][1700], v.columns[3][1600] = "failed", "n.d."
	_, _, err := tabletest.ReadBytes(v.text(), table.Options{})
	tabletest.Refused(t, err, "line 1602", "n.d.", "Intensity drug_1")
}

func TestMeasurePicksTheValuesOfALongTable(t *testing.T) {
	const text = "gene,sample,count,tpm\nA,s1,1,1.5\nA,s2,2,2.5\nA,s3,3,3.5\nB,s1,4,4.5\nB,s2,5,5.5\nB,s3,6,6.5\n"
	_, _, err := tabletest.ReadBytes(text, table.Options{})
	tabletest.Refused(t, err, "--measure")
	m, _ := tabletest.MustRead(t, text, table.Options{Measure: "TPM"})
	tabletest.Same(t, m.Gene(1), []float64{4.5, 5.5, 6.5})
}

func BenchmarkManySamplesWithLongNames(b *testing.B) {
	samples := lists.Map(lists.Sequence(20_000), func(i int) string { return fmt.Sprintf("plate%d_well_%d_x.%d", i%50, i, i%3) })
	text := genesBy(30).with("%s", logs, samples...).text()
	for b.Loop() {
		tabletest.MustRead(b, text, table.Options{})
	}
}

func FuzzMeasures(f *testing.F) {
	f.Add(tableOf(4, []columns{{"LFQ intensity %s", counts}, {"Intensity %s", counts}, {"Score", peptides}}).text(), "intensity")
	f.Add(tableOf(6, []columns{{"%s", counts}, {"%s (se)", peptides}}).text(), "unmarked")
	f.Add(",a,,b,\ngene,tpm,sd,tpm,sd\nTP53,4,1,3,2\nMYC,9,1,8,2\n", "")
	f.Add("gene,a,n,b,n.1\nage,4,1,3,2\nMYC,9,1,8,2\nFOS,5,1,7,2\n", "n")
	f.Fuzz(func(t *testing.T, text, measure string) {
		tabletest.SoundOrRefused(t, []byte(text), table.Options{})
		tabletest.SoundOrRefused(t, []byte(text), table.Options{Measure: measure})
	})
}
