package samplesheet

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/tabletest"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/delimited"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

const (
	cleanSheet      = "drug,library,age\nnone,s2,61.5\naspirin,Müller,-999\nNA,s3,47\naspirin,spare,30\n"
	transposedSheet = "library,s2,Müller,s3,spare\ndrug,none,aspirin,NA,aspirin\nage,61.5,-999,47,30\n"
	cleanSamples    = "Müller s2 s3 s4"
)

// readSheet takes the samples with spaces between them.
func readSheet(text, samples, sampleColumn string) (*Sheet, error) {
	// The delimiter is that of the matrix, and must not be applied to the sheet.
	opts := format.Options{Options: delimited.Options{MissingValues: []string{"-999"}, Delimiter: "pipe"}}
	return Read(context.Background(), tabletest.OneFile{Data: []byte(text)}, "sheet", opts, strings.Fields(samples), sampleColumn)
}

func mustSelect(t *testing.T, text, samples string, columns ...string) (*Sheet, *Selection) {
	t.Helper()
	sheet, err := readSheet(text, samples, "")
	if err != nil {
		t.Fatal(err)
	}
	selection, err := sheet.Select(columns)
	if err != nil {
		t.Fatal(err)
	}
	return sheet, selection
}

// lines turns rows with spaces between them into the lines of a file.
func lines(rows string) string { return strings.ReplaceAll(rows, " ", "\n") + "\n" }

func TestEverySavingGivesTheSheetInTheOrderOfTheSamples(t *testing.T) {
	all := tabletest.Resavings(t, cleanSheet)
	for name, text := range tabletest.Resavings(t, transposedSheet) {
		all["transposed, "+name] = text
	}
	all["decimal commas"] = tabletest.Replaced(cleanSheet, ",", ";", ".", ",")
	all["a row twice"] = cleanSheet + "none,s2,61.5\n"
	all["a spare row that differs"] = cleanSheet + "none,spare,#DIV/0!\n"
	for name, text := range all {
		t.Run(name, func(t *testing.T) {
			sheet, got := mustSelect(t, text, cleanSamples)
			tabletest.Same(t, sheet.IDColumn, "library")
			tabletest.Same(t, sheet.Columns, []string{"drug", "age"})
			tabletest.Same(t, sheet.Transposed, strings.HasPrefix(name, "transposed"))
			tabletest.Same(t, got.Absent, []bool{false, false, false, true})
			tabletest.Same(t, got.Columns[0].Text, []string{"aspirin", "none", "", ""})
			tabletest.Same(t, got.Columns[1].Numbers, []float64{math.NaN(), 61.5, 47, math.NaN()})
			tabletest.Same(t, []Kind{got.Columns[0].Kind, got.Columns[1].Kind}, []Kind{Labels, Numeric})
			tabletest.Same(t, strings.Contains(strings.Join(sheet.Warnings, ""), "--encoding"), strings.HasSuffix(name, "Windows-1252"))
		})
	}
}

func TestTransposedSheets(t *testing.T) {
	for name, c := range map[string]struct{ text, samples string }{
		"header one cell short":   {"a,b,c batch,x,y,z sex,m,f,m", "a b c"},
		"one row":                 {"ID,c,b,a batch,z,y,x", "a b c"},
		"numbered samples":        {"ID,1,2,3 batch,x,y,z sex,1,2,1", "1 2 3"},
		"row numbers in front":    {",ID,a,b,c 1,batch,x,y,z 2,sex,m,f,m", "a b c"},
		"ids in a row, after t()": {",V1,V2,V3 sample,c,a,b batch,z,x,y", "a b c"},
		"names that R rewrote":    {"ID,X1.a,X1.b,X1.c batch,x,y,z", "1-a 1-b 1-c"},
	} {
		t.Run(name, func(t *testing.T) {
			_, got := mustSelect(t, lines(c.text), c.samples, "batch")
			tabletest.Same(t, got.Columns[0].Text, []string{"x", "y", "z"})
		})
	}
	_, got := mustSelect(t, lines("ID,a,b,c,a sex,m,f,m,f rin,7,n.d.,8,7"), "a b c")
	tabletest.Mentions(t, []string{got.Columns[0].Problem}, `column 2 and column 5 both describe sample "a", and differ in row "sex"`)
	tabletest.Same(t, got.Columns[1].Strays(), `line 3 (sample "b"), row "rin": "n.d." is not a number`)
}

func TestBadSheetsAreRefused(t *testing.T) {
	for text, part := range map[string]string{
		"age,library 1,x 2,Miller":     `column "library" has "x", "Miller"; nearest misses: sample "Müller" and "Miller" in line 3`,
		"ID,Miller,s22 batch,x,y":      `sample "Müller" and "Miller" in column 2`,
		"Müller,s2,s3,s4 x,y,x,y":      "its rows have no names",
		"sample,batch,sex":             "names the samples",
		"sample,id,x s2,s3,1 s3,s2,20": `sample "s2" is in line 3 by the first and in line 2 by the second; choose one with --sample-column`,
	} {
		_, err := readSheet(lines(text), cleanSamples, "")
		tabletest.Refused(t, err, part)
	}
}

func TestRowsMayEndEarly(t *testing.T) {
	for text, warning := range map[string]string{
		`"","batch" "a","x" "b","y" "c","x"`:        "",
		"sample,batch,note a,x,late b,y,early c,x":  "line 4 has fewer cells",
		"sample,batch,note,by a,x b,y,early,me c,x": "line 2 has fewer cells",
		"sample,batch a,x b,y c,x *measured_twice":  "line 5 has fewer cells",
	} {
		sheet, got := mustSelect(t, lines(text), "a b c", "batch")
		tabletest.Same(t, got.Columns[0].Text, []string{"x", "y", "x"})
		if tabletest.Same(t, len(sheet.Warnings) > 0, warning != ""); warning != "" {
			tabletest.Mentions(t, sheet.Warnings, warning)
		}
	}
}

func TestOnlyUsedColumnsHaveProblems(t *testing.T) {
	text := lines("sample,lane,note,note,sex,sex,batch a,1,p,q,m,m,x a,2,p,q,m,m,x b,1,r,s,f,f,y")
	_, got := mustSelect(t, text, "a b")
	tabletest.Same(t, lists.Map(got.Columns, func(c *Column) string { return c.Problem }), []string{
		`line 2 and line 3 both describe sample "a", and differ in column "lane"; keep one`, `two columns are headed "note"; rename one`, "", "",
	})
	_, got = mustSelect(t, text, "a b", "batch")
	tabletest.Same(t, len(got.Columns), 1)
	tabletest.Same(t, got.Columns[0].Text, []string{"x", "y"})
}

func TestAnUnusedColumnDoesNotSetTheDecimalMark(t *testing.T) {
	text := "sample\tlanes\twells\trin\n"
	for i := range 6 {
		text += fmt.Sprintf("s%d\t1,2\t3,4\t7.%d\n", i, i)
	}
	_, got := mustSelect(t, text, "s0 s1 s2 s3 s4 s5", "rin")
	tabletest.Same(t, got.Columns[0].Numbers, []float64{7, 7.1, 7.2, 7.3, 7.4, 7.5})
}

func TestShufflingOrTransposingNeverChangesTheMatch(t *testing.T) {
	spellings := [][2]string{{"%d", "%d"}, {"X%d.L", "%d-L"}, {"/data/P%d.sorted.bam", "P%d"}, {"P%d", "p%d_count"}, {"%d", "%03d"}, {"TCGA.AB.%04d.01A", "TCGA-AB-%04d"}}
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 12))
		n, spelling := 10+rng.IntN(20), spellings[rng.IntN(len(spellings))]
		var samples, want []string
		var rows [][]string
		for i, rank := range rng.Perm(n) {
			samples, want = append(samples, fmt.Sprintf(spelling[0], i+1)), append(want, fmt.Sprintf("b%c", 'a'+rng.IntN(4)))
			rows = append(rows, []string{fmt.Sprintf(spelling[1], i+1), want[i], fmt.Sprint(rank + 1), fmt.Sprint(1 + rng.IntN(40))})
		}
		rows, want[0] = rows[1:], ""
		rng.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
		rows = slices.Insert(rows, 0, []string{"sample", "batch", "rank", "age"})
		order, numbered := rng.Perm(4), rng.IntN(2) == 0
		var upright, transposed string
		for i, row := range rows {
			if numbered {
				upright += strings.TrimPrefix(fmt.Sprint(i, ","), "0")
			}
			upright += strings.Join(lists.Pick(row, order), ",") + "\n"
		}
		for _, c := range append([]int{0}, slices.DeleteFunc(order, func(c int) bool { return c == 0 })...) {
			transposed += strings.Join(lists.Map(rows, func(row []string) string { return row[c] }), ",") + "\n"
		}
		for _, text := range []string{upright, transposed} {
			if _, got := mustSelect(t, text, strings.Join(samples, " "), "batch"); !slices.Equal(got.Columns[0].Text, want) {
				t.Fatalf("seed %d: got %q, want %q from\n%s", seed, got.Columns[0].Text, want, text)
			}
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(cleanSheet, cleanSamples, "")
	f.Add(transposedSheet, cleanSamples, "library")
	f.Add(lines(",sample,id 1,2,1 2,1,2"), "1 2", "")
	f.Add(lines("patient,age TCGA-AB-0001,>90 TCGA-AB-0002,7"), "TCGA.AB.0001.01A TCGA.AB.0001.11A a/P1_x.bam P1#2", "")
	f.Fuzz(func(t *testing.T, text, names, sampleColumn string) {
		samples := lists.Distinct(strings.Fields(names))
		if len(samples) == 0 {
			return
		}
		var selection *Selection
		sheet, err := readSheet(text, strings.Join(samples, " "), sampleColumn)
		if err == nil {
			selection, err = sheet.Select(nil)
		}
		if err != nil {
			// format.Read turns a panic into an error.
			if fault.KindOf(err) != fault.Input || strings.Contains(err.Error(), "runtime error") {
				t.Fatal(err)
			}
			return
		}
		sheet.SpareRows(lists.Keep(samples, selection.Absent))
		for _, c := range selection.Columns {
			if c.Problem != "" {
				continue
			}
			tabletest.Same(t, c.Strays() == "", c.Kind == Numeric)
			for s, absent := range selection.Absent {
				if absent && (c.Text[s] != "" || !math.IsNaN(c.Numbers[s])) {
					t.Errorf("sample %q has no row, yet %q in %q", samples[s], c.Text[s], c.Name)
				}
			}
		}
	})
}

func TestASmallSheetOfEndlessRepeatsIsRefused(t *testing.T) {
	for name, data := range map[string][]byte{
		"rows":    tabletest.Repeating(t, "sample,drug\n", "s2,none\n", 52_000_000),
		"columns": tabletest.Repeating(t, "sample", ",s2", 10_000_000),
	} {
		t.Run(name, func(t *testing.T) {
			_, err := readSheet(string(data), cleanSamples, "")
			tabletest.Refused(t, err, "remove the repeated names")
		})
	}
}
