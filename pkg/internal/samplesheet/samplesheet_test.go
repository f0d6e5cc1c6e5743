package samplesheet

import (
	"context"
	"math"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/tabletest"
	"github.com/sggm-step/sggm-step/pkg/internal/format"
)

const cleanSheet = "drug,library,age\nnone,s2,61.5\naspirin,Müller,-999\nNA,s3,47\naspirin,spare,30\n"

func readSheet(text string) (*Sheet, error) {
	// The delimiter is that of the matrix, and must not be applied to the sheet.
	opts := format.Options{MissingValues: []string{"-999"}, Delimiter: "pipe"}
	return Read(context.Background(), tabletest.OneFile{Data: []byte(text)}, "sheet", opts, []string{"Müller", "s2", "s3", "s4"})
}

func TestEverySavingGivesTheSheetInTheOrderOfTheSamples(t *testing.T) {
	all := tabletest.Resavings(t, cleanSheet)
	all["decimal commas"] = tabletest.Replaced(cleanSheet, ",", ";", ".", ",")
	all["a row twice"] = cleanSheet + "none,s2,61.5\n"
	for name, text := range all {
		t.Run(name, func(t *testing.T) {
			sheet, err := readSheet(text)
			if err != nil {
				t.Fatal(err)
			}
			tabletest.Same(t, sheet.IDColumn, "library")
			tabletest.Same(t, sheet.Columns, []string{"drug", "age"})
			tabletest.Same(t, sheet.Absent, []string{"s4"})
			drugs, err := sheet.Text("drug")
			if err != nil {
				t.Fatal(err)
			}
			tabletest.Same(t, drugs, []string{"aspirin", "none", "", ""})
			ages, _ := sheet.Numbers("age")
			tabletest.Same(t, ages, []float64{math.NaN(), 61.5, 47, math.NaN()})
			if _, numeric := sheet.Numbers("drug"); numeric {
				t.Error("the drugs were read as numbers")
			}
		})
	}
}

func TestBadSheetsAreRefused(t *testing.T) {
	for text, part := range map[string]string{
		"library,age\nx,1\ny,2\n":                     "names the samples",
		cleanSheet + "none,s2,62\n":                   "line 2 and line 6",
		tabletest.Replaced(cleanSheet, "age", "drug"): "two columns",
	} {
		_, err := readSheet(text)
		tabletest.Refused(t, err, part)
	}
}
