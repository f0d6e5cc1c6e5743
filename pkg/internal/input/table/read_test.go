package table_test

import (
	"testing"

	"golang.org/x/text/encoding/charmap"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/tabletest"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/table"
)

func TestEverySavingGivesTheCleanMatrix(t *testing.T) {
	all := tabletest.Resavings(t, tabletest.CleanText)
	for name, text := range tabletest.Dialects() {
		all[name], all[name+" with CRLF and a mark"] = text, "\ufeff"+tabletest.Replaced(text, "\n", "\r\n")
	}
	all["xlsx"] = string(tabletest.WorkbookOf(t, "Sheet1"))
	for name, text := range all {
		t.Run(name, func(t *testing.T) {
			m, _ := tabletest.MustRead(t, text, table.Options{})
			tabletest.Same(t, m, tabletest.CleanMatrix())
		})
	}
}

func TestBadTextIsRefusedWithItsPlace(t *testing.T) {
	for name, c := range map[string]struct {
		text  string
		parts []string
	}{
		"infinity":       {tabletest.Replaced(tabletest.CleanText, "8.5", "Inf"), []string{"EGFR", "s2", "infinite"}},
		"a word":         {tabletest.Replaced(tabletest.CleanText, "8.5", "failed"), []string{"line 4", "failed", "--missing-values"}},
		"a short row":    {tabletest.Replaced(tabletest.CleanText, ",9.75", ""), []string{"line 4"}},
		"a long row":     {tabletest.Replaced(tabletest.CleanText, "6e-2", "6,2"), []string{"line 3"}},
		"no rows":        {"gene,s1,s2\n", nil},
		"nothing":        {"", []string{"empty"}},
		"no orientation": {",alpha,beta\nleft,1,2\nright,3,4\nup,5,6\n", []string{"--genes-in"}},
		"short GCT":      {tabletest.Replaced(tabletest.Dialects()["GCT 1.2"], "3\t3\t", "4\t3\t"), []string{"4"}},
		"GEO cut short":  {tabletest.Replaced(tabletest.Dialects()["GEO"], "!series_matrix_table_end\n", ""), []string{"series_matrix_table_end"}},
		"empty GEO":      {"!Series_title\tx\n!series_matrix_table_begin\n\"ID_REF\"\t\"GSM1\"\n!series_matrix_table_end\n", []string{"empty"}},
		"Feather V1":     {"FEA1\x00\x00\x00\x00", []string{"Feather V1", "version=2"}},
		"HDF5":           {"\x89HDF\r\n\x1a\n", []string{"HDF5", "export"}},
		"two sheets":     {string(tabletest.WorkbookOf(t, "Sheet1", "Second")), []string{"--sheet", "Second"}},
	} {
		t.Run(name, func(t *testing.T) {
			_, _, err := tabletest.ReadBytes(c.text, table.Options{})
			tabletest.Refused(t, err, c.parts...)
		})
	}
}

func TestFlagsSettleWhatIsOpen(t *testing.T) {
	for name, c := range map[string]struct {
		text string
		opts table.Options
	}{
		"sheet":          {string(tabletest.WorkbookOf(t, "Sheet1", "Second")), table.Options{Sheet: "Second"}},
		"missing values": {tabletest.Replaced(tabletest.CleanText, "NA", "-999"), table.Options{MissingValues: []string{"-999"}}},
		"ignore":         {tabletest.Replaced(tabletest.CleanText, "s3\n", "s3,extra\n", "\n", ",1\n"), table.Options{IgnoreColumns: []string{"extra"}}},
		"id column":      {tabletest.Replaced(tabletest.CleanText, "gene", "gene,name", "TP53", "a,TP53", "MDM2", "b,MDM2", "EGFR", "c,EGFR"), table.Options{IDColumn: "name"}},
		"header row":     {"gene,a,b,c\n" + tabletest.CleanText, table.Options{HeaderRow: 2}},
		"encoding":       {tabletest.Encoded(t, charmap.Macintosh, tabletest.CleanText), table.Options{Encoding: "macintosh"}},
		"long columns":   {tabletest.Replaced(tabletest.Dialects()["long form"], "gene,sample,value", "a,b,c"), table.Options{LongColumns: []string{"a", "b", "c"}}},
	} {
		t.Run(name, func(t *testing.T) {
			m, _ := tabletest.MustRead(t, c.text, c.opts)
			tabletest.Same(t, m, tabletest.CleanMatrix())
		})
	}
}

func TestOrientationGoesByEvidence(t *testing.T) {
	const numbers = "%h,%a,%b,%c\n%x,1.1,2,3\n%y,4.1,5,6\n%z,7.1,8,9\n"
	plain := []string{"left", "right", "up"}
	for _, c := range []struct {
		header, want, why string
		rows, wanted      []string
	}{
		{"probe", frame.InRows, "headed", plain, nil},
		{"patient", frame.InColumns, "headed", plain, nil},
		{"", frame.InRows, "asked for", plain, []string{"LEFT", "Up"}},
		{"", frame.InColumns, "asked for", plain, []string{"alpha", "beta"}},
		{"", frame.InRows, "accessions", []string{"1000_at", "1001_at", "1002_f_at"}, nil},
		{"", frame.InColumns, "accessions", []string{"GSM100001", "GSM100002", "GSM100007"}, nil},
		{"", frame.InColumns, "numbered", []string{"AML0001", "AML0004", "AML0005"}, nil},
	} {
		text := tabletest.Replaced(numbers, "%h", c.header, "%a", "alpha", "%b", "beta", "%c", "gamma", "%x", c.rows[0], "%y", c.rows[1], "%z", c.rows[2])
		m, d := tabletest.MustRead(t, text, table.Options{}, c.wanted...)
		tabletest.Same(t, d.GenesIn, c.want)
		tabletest.Same(t, m.Values[1], map[string]float64{frame.InRows: 2, frame.InColumns: 4.1}[c.want])
		tabletest.Mentions(t, d.Evidence, c.why)
	}
	_, d := tabletest.MustRead(t, "alpha,beta\n1.5,2\n3,4\n5,6\n", table.Options{})
	tabletest.Same(t, d.GenesIn, frame.InColumns)
}

func TestGenesOfOneName(t *testing.T) {
	const text = "gene,s1,s2,s3\nTP53,1,2,3\nMDM2,0,1,4\nTP53,5,8,1\nEGFR,2,2,7\n"
	for rule, want := range map[string][]float64{"": {5, 8, 1}, "first": {1, 2, 3}, "mean": {3, 5, 2}, "sum": {6, 10, 4}} {
		m, d := tabletest.MustRead(t, text, table.Options{Duplicates: rule})
		tabletest.Same(t, tabletest.ByName(m), tabletest.ByName(&expression.Matrix{Genes: []string{"TP53", "MDM2", "EGFR"}, Samples: []string{"s1", "s2", "s3"}, Values: append(want, 0, 1, 4, 2, 2, 7)}))
		tabletest.Mentions(t, d.Warnings, "TP53")
	}
	_, _, err := tabletest.ReadBytes(text, table.Options{Duplicates: "error"})
	tabletest.Refused(t, err, "TP53")
}

func TestADateIsKeptAndWarnedOf(t *testing.T) {
	m, d := tabletest.MustRead(t, tabletest.Replaced(tabletest.CleanText, "EGFR", "2-Sep"), table.Options{})
	tabletest.Same(t, m.Genes[2], "2-Sep")
	tabletest.Mentions(t, d.Warnings, "2-Sep", "spreadsheet")
}
