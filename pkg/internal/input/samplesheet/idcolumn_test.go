package samplesheet

import (
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/tabletest"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

func TestTheColumnThatNamesTheSamples(t *testing.T) {
	for name, c := range map[string]struct{ text, samples, id, warning string }{
		"row numbers":                   {",sample,b 1,3,z 2,1,x 3,2,y", "1 2 3", "sample", ""},
		"pandas' index, filtered":       {"Unnamed:0,sample,b 1,3,z 2,1,x 3,2,y 7,9,w", "1 2 3", "sample", ""},
		"row numbers, unknown header":   {"X,tube,b 1,3,z 2,1,x 3,2,y", "1 2 3", "tube", "--sample-column"},
		"row numbers that were sorted":  {",sample,b 2,1,x 3,2,y 1,3,z", "1 2 3", "sample", "--sample-column"},
		"row numbers that name more":    {",sample,b 1,3,z 2,1,x 3,2,y 4,9,w", "1 2 3 4", "sample", "--sample-column"},
		"row numbers and padded ids":    {",sample,b 1,03,z 2,01,x 3,02,y", "1 2 3", "sample", "--sample-column"},
		"only row numbers":              {",b,sex 1,x,m 2,y,f 3,z,m", "1 2 3", "", ""},
		"row numbers and other names":   {",sample,b 1,u,x 2,v,y 3,w,z", "1 2 3", "", "row numbers"},
		"row names and a rank":          {",rank,b 1,3,x 2,1,y 3,2,z", "1 2 3", "", "--sample-column"},
		"row names and paired patients": {",patient,b 1,2,x 2,2,y 3,1,z", "1 2 3", "", ""},
		"a rank in front":               {"rank,sample,b 3,1,x 1,2,y 2,3,z", "1 2 3", "sample", ""},
		"ages that name more":           {"age,sample,b 51,50,x 52,51,y 53,52,z 50,7,w", "50 51 52 53", "sample", "--sample-column"},
		"a matched normal":              {"matched_normal,array,b c,a,x a,b,y b,c,z", "a b c", "array", "--sample-column"},
		"ids that agree":                {"sample,id,b a,a,x b,b,y c,c,z", "a b c", "id", ""},
		"patients with further samples": {"patient,sample,b a,a,x a,a2,w b,b,y c,c,z", "a b c", "sample", ""},
		"exact names and loose ones":    {"sample,tube,b B,a,x C,b,y A,c,z", "a b c", "tube", "--sample-column"},
		"a prefix and bare numbers":     {"sample,b 1,x 2,y 3,z", "S1 S2 S3", "sample", "only the numbers agree"},
		"one name in another case":      {"sample,b a,x b,y C,z", "a b c", "sample", "not different samples"},
	} {
		t.Run(name, func(t *testing.T) {
			sheet, got := mustSelect(t, lines(c.text), c.samples, "b")
			tabletest.Same(t, sheet.IDColumn, c.id)
			tabletest.Same(t, strings.Join(got.Columns[0].Text, ""), "xyz")
			if tabletest.Mentions(t, sheet.Warnings, c.warning); c.warning == "" {
				tabletest.Same(t, sheet.Warnings, []string{})
			}
		})
	}
}

func TestAQuantityAloneDoesNotNameSamples(t *testing.T) {
	for _, samples := range []string{"1 2 3 4", "S1 S2 S3 S4"} {
		_, err := readSheet(lines("sample,batch u,1 v,2 w,3 x,7"), samples, "")
		tabletest.Refused(t, err, "none of its columns")
	}
}

func TestSampleColumnSettlesRivals(t *testing.T) {
	text := lines("sample_id,tube_id,b a,b,x b,a,y")
	_, err := readSheet(text, "a b", "")
	tabletest.Refused(t, err, `column "sample_id" and column "tube_id" could each name the samples`)
	_, err = readSheet(text, "a b", "tube")
	tabletest.Refused(t, err, `no column "tube" (--sample-column)`)
	_, err = readSheet(text, "a b", "b")
	tabletest.Refused(t, err, `column "b" (--sample-column) names none`)
	sheet, err := readSheet(text, "a b", "tube_id")
	if err != nil {
		t.Fatal(err)
	}
	got, err := sheet.Select([]string{"b"})
	if err != nil {
		t.Fatal(err)
	}
	tabletest.Same(t, got.Columns[0].Text, []string{"y", "x"})
}

func TestRowNumbersAndFurtherIDsAreNotDefaultColumns(t *testing.T) {
	text := lines("X,id,sample,file,day,NO 1,1,S1,S1.bam,1,40 4,2,S2,S2.bam,2,17 5,3,S3,S3.bam,3,22")
	names := func(s *Selection) []string { return lists.Map(s.Columns, func(c *Column) string { return c.Name }) }
	_, got := mustSelect(t, text, "S1 S2 S3")
	tabletest.Same(t, names(got), []string{"day", "NO"})
	_, got = mustSelect(t, text, "S1 S2 S3", "X")
	tabletest.Same(t, got.Columns[0].Numbers, []float64{1, 4, 5})
}

func TestBarcodesOfDifferentLengths(t *testing.T) {
	const samples = "TCGA.AB.0001.01A TCGA.AB.0001.11A TCGA.AB.0002.01A"
	sheet, got := mustSelect(t, lines("patient,sex TCGA-AB-0001,f TCGA-AB-0002,m"), samples)
	tabletest.Same(t, got.Columns[0].Text, []string{"f", "f", "m"})
	tabletest.Mentions(t, sheet.Warnings, "a tumour and a normal sample: TCGA-AB-0001")
	tabletest.Mentions(t, sheet.Notes, "matched 3 of 3 samples as TCGA barcodes")

	_, got = mustSelect(t, lines("patient,sample,purity TCGA-AB-0001,TCGA-AB-0001-01,0.8 TCGA-AB-0002,TCGA-AB-0002-01,0.6"), samples, "purity")
	tabletest.Same(t, got.Columns[0].Text, []string{"0.8", "", "0.6"})

	text := lines("sample,sex,type TCGA-AB-0001-01,f,tumour TCGA-AB-0001-11,f,normal TCGA-AB-0002-01,m,tumour")
	_, got = mustSelect(t, text, "TCGA-AB-0001 TCGA-AB-0002", "sex")
	tabletest.Same(t, got.Columns[0].Text, []string{"f", "m"})
	_, got = mustSelect(t, text, "TCGA-AB-0001 TCGA-AB-0002")
	tabletest.Same(t, got.Absent, []bool{true, false})
	tabletest.Mentions(t, got.Ambiguous, `line 2 (TCGA-AB-0001-01) and line 3 (TCGA-AB-0001-11) of the sample sheet, which differ in column "type"`)
}
