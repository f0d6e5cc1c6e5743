package table

import (
	"archive/zip"
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/pierrec/lz4/v4"
	"github.com/ulikunitz/xz"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/format/frame"
)

const cleanText = "gene,Müller,s2,s3\nTP53,1.5,2.25,-3\nMDM2,0.125,NA,6e-2\nEGFR,7,8.5,9.75\n"

func cleanMatrix() *expression.Matrix {
	return &expression.Matrix{
		Genes: []string{"TP53", "MDM2", "EGFR"}, Samples: []string{"Müller", "s2", "s3"},
		Values: []float64{1.5, 2.25, -3, 0.125, nan, 0.06, 7, 8.5, 9.75},
	}
}

func replaced(text string, pairs ...string) string {
	return strings.NewReplacer(pairs...).Replace(text)
}

func encoded(t testing.TB, e encoding.Encoding, text string) string {
	t.Helper()
	out, err := e.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return out
}

// packed returns text in each compression that has a writer.
func packed(t testing.TB, text string) map[string]string {
	t.Helper()
	all := map[string]string{}
	for name, open := range map[string]func(io.Writer) (io.WriteCloser, error){
		"gzip": func(w io.Writer) (io.WriteCloser, error) { return gzip.NewWriter(w), nil },
		"zstd": func(w io.Writer) (io.WriteCloser, error) { return zstd.NewWriter(w) },
		"xz":   func(w io.Writer) (io.WriteCloser, error) { return xz.NewWriter(w) },
		"lz4":  func(w io.Writer) (io.WriteCloser, error) { return lz4.NewWriter(w), nil },
		"zip": func(w io.Writer) (io.WriteCloser, error) {
			archive := zip.NewWriter(w)
			member, err := archive.Create("table.txt")
			return struct {
				io.Writer
				io.Closer
			}{member, archive}, err
		},
	} {
		all[name] = string(written(t, func(w io.Writer) error {
			out, err := open(w)
			if err != nil {
				return err
			}
			if _, err := io.WriteString(out, text); err != nil {
				return err
			}
			return out.Close()
		}))
	}
	return all
}

// resavings returns the changes that editors and spreadsheets make to any text file.
func resavings(t testing.TB, text string) map[string]string {
	t.Helper()
	all := packed(t, text)
	all["clean"] = text
	all["byte-order mark"] = "\ufeff" + text
	all["UTF-16 LE"] = encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), text)
	all["UTF-16 BE"] = encoded(t, unicode.UTF16(unicode.BigEndian, unicode.UseBOM), text)
	all["UTF-16 unmarked"] = encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), text)
	all["Windows-1252"] = encoded(t, charmap.Windows1252, text)
	all["CRLF"] = replaced(text, "\n", "\r\n")
	all["CR"] = replaced(text, "\n", "\r")
	all["no last line end"] = strings.TrimSuffix(text, "\n")
	all["empty lines"] = "\n" + replaced(text, "\n", "\n\n")
	all["comment"] = "# made by hand, twice\n" + text
	all["title"] = "Results of the first batch\n" + text
	all["stray spaces"] = replaced(text, ",", " , ", "\t", " \t ", "\n", " \n")
	return all
}

func workbookOf(t testing.TB, sheets ...string) []byte {
	t.Helper()
	book := excelize.NewFile()
	m := cleanMatrix()
	for _, sheet := range sheets {
		if _, err := book.NewSheet(sheet); err != nil {
			t.Fatal(err)
		}
		for cell, row := range map[string][]any{
			"A1": {"Expression in three samples"},
			"A3": {"gene", m.Samples[0], "s2", "s3"},
			"A4": {"TP53", 1.5, 2.25, -3}, "A5": {"MDM2", 0.125, nil, 0.06}, "A6": {"EGFR", 7, 8.5, 9.75},
		} {
			if err := book.SetSheetRow(sheet, cell, &row); err != nil {
				t.Fatal(err)
			}
		}
	}
	return written(t, func(w io.Writer) error { return book.Write(w) })
}

// dialects returns the clean matrix as other programs write it.
func dialects() map[string]string {
	tabs := replaced(cleanText, ",", "\t")
	annotated := func(header, cells string) string {
		return replaced(tabs, "gene", header, "TP53", "TP53\t"+replaced(cells, "#", "1"), "MDM2", "MDM2\t"+replaced(cells, "#", "2"), "EGFR", "EGFR\t"+replaced(cells, "#", "3"))
	}
	return map[string]string{
		"tabs":            tabs,
		"pipes":           replaced(cleanText, ",", "|"),
		"spaces":          replaced(cleanText, ",", " "),
		"decimal commas":  replaced(cleanText, ",", ";", ".", ","),
		"sep line":        "sep=;\n" + replaced(cleanText, ",", ";"),
		"quotes":          `"` + strings.TrimSuffix(replaced(cleanText, ",", `","`, "\n", "\"\n\""), `"`),
		"trailing commas": replaced(cleanText, "\n", ",,\n"),
		"rows of commas":  replaced(cleanText, "\nMDM2", "\n,,,\nMDM2"),
		"padded title":    "Table 1,,,\n,,,\n" + cleanText,
		"write.table":     strings.TrimPrefix(tabs, "gene\t"),
		"write.csv":       strings.TrimPrefix(cleanText, "gene"),
		"Xena":            replaced(tabs, "gene", "sample"),
		"transposed":      "sample,TP53,MDM2,EGFR\nMüller,1.5,0.125,7\ns2,2.25,,8.5\ns3,-3,0.06,9.75\n",
		"long form": "gene,sample,value\nTP53,Müller,1.5\nTP53,s2,2.25\nTP53,s3,-3\nMDM2,Müller,0.125\nMDM2,s3,0.06\n" +
			"EGFR,Müller,7\nEGFR,s2,8.5\nEGFR,s3,9.75\n",
		"GCT 1.2": "#1.2\t\t\n3\t3\t\n" + annotated("Name\tDescription", "na"),
		"GCT 1.3": "#1.3\n3\t3\t1\t1\n" + replaced(annotated("id\tweight", "#.5"), "s3\n", "s3\ndose\tna\t1\t2\t3\n"),
		"GEO": "!Series_title\t\"A study\"\n!series_matrix_table_begin\n" + replaced(tabs, "gene", `"ID_REF"`, "NA", "null") +
			"!series_matrix_table_end\n",
		"featureCounts": "# Program:featureCounts v2.0.1\n" + annotated("Geneid\tChr\tStart\tEnd\tStrand\tLength", "#\t#00\t#90\t+\t9#"),
		"salmon":        annotated("gene_id\tgene_name", "name#"),
		"cBioPortal":    annotated("Hugo_Symbol\tEntrez_Gene_Id", "715#"),
		"summary row":   cleanText + "__no_feature,10,20,30\n",
	}
}

func TestEverySavingGivesTheCleanMatrix(t *testing.T) {
	all := resavings(t, cleanText)
	for name, text := range dialects() {
		all[name], all[name+" with CRLF and a mark"] = text, "\ufeff"+replaced(text, "\n", "\r\n")
	}
	all["xlsx"] = string(workbookOf(t, "Sheet1"))
	for name, text := range all {
		t.Run(name, func(t *testing.T) {
			m, _ := mustRead(t, text, Options{})
			same(t, m, cleanMatrix())
		})
	}
}

func TestBadTextIsRefusedWithItsPlace(t *testing.T) {
	for name, c := range map[string]struct {
		text  string
		parts []string
	}{
		"infinity":       {replaced(cleanText, "8.5", "Inf"), []string{"EGFR", "s2", "infinite"}},
		"a word":         {replaced(cleanText, "8.5", "failed"), []string{"line 4", "failed", "--missing-values"}},
		"a short row":    {replaced(cleanText, ",9.75", ""), []string{"line 4"}},
		"a long row":     {replaced(cleanText, "6e-2", "6,2"), []string{"line 3"}},
		"no rows":        {"gene,s1,s2\n", nil},
		"nothing":        {"", []string{"empty"}},
		"no orientation": {",alpha,beta\nleft,1,2\nright,3,4\nup,5,6\n", []string{"--genes-in"}},
		"short GCT":      {replaced(dialects()["GCT 1.2"], "3\t3\t", "4\t3\t"), []string{"4"}},
		"GEO cut short":  {replaced(dialects()["GEO"], "!series_matrix_table_end\n", ""), []string{"series_matrix_table_end"}},
		"empty GEO":      {"!Series_title\tx\n!series_matrix_table_begin\n\"ID_REF\"\t\"GSM1\"\n!series_matrix_table_end\n", []string{"empty"}},
		"Feather V1":     {"FEA1\x00\x00\x00\x00", []string{"Feather V1", "version=2"}},
		"HDF5":           {"\x89HDF\r\n\x1a\n", []string{"HDF5", "export"}},
		"two sheets":     {string(workbookOf(t, "Sheet1", "Second")), []string{"--sheet", "Second"}},
	} {
		t.Run(name, func(t *testing.T) {
			_, _, err := readBytes(c.text, Options{})
			refused(t, err, c.parts...)
		})
	}
}

func TestFlagsSettleWhatIsOpen(t *testing.T) {
	for name, c := range map[string]struct {
		text string
		opts Options
	}{
		"sheet":          {string(workbookOf(t, "Sheet1", "Second")), Options{Sheet: "Second"}},
		"missing values": {replaced(cleanText, "NA", "-999"), Options{MissingValues: []string{"-999"}}},
		"ignore":         {replaced(cleanText, "s3\n", "s3,extra\n", "\n", ",1\n"), Options{IgnoreColumns: []string{"extra"}}},
		"id column":      {replaced(cleanText, "gene", "gene,name", "TP53", "a,TP53", "MDM2", "b,MDM2", "EGFR", "c,EGFR"), Options{IDColumn: "name"}},
		"header row":     {"gene,a,b,c\n" + cleanText, Options{HeaderRow: 2}},
		"encoding":       {encoded(t, charmap.Macintosh, cleanText), Options{Encoding: "macintosh"}},
		"long columns":   {replaced(dialects()["long form"], "gene,sample,value", "a,b,c"), Options{LongColumns: []string{"a", "b", "c"}}},
	} {
		t.Run(name, func(t *testing.T) {
			m, _ := mustRead(t, c.text, c.opts)
			same(t, m, cleanMatrix())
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
		text := replaced(numbers, "%h", c.header, "%a", "alpha", "%b", "beta", "%c", "gamma", "%x", c.rows[0], "%y", c.rows[1], "%z", c.rows[2])
		m, d := mustRead(t, text, Options{}, c.wanted...)
		same(t, d.GenesIn, c.want)
		same(t, m.Values[1], map[string]float64{frame.InRows: 2, frame.InColumns: 4.1}[c.want])
		mentions(t, d.Evidence, c.why)
	}
	_, d := mustRead(t, "alpha,beta\n1.5,2\n3,4\n5,6\n", Options{})
	same(t, d.GenesIn, frame.InColumns)
}

func TestGenesOfOneName(t *testing.T) {
	const text = "gene,s1,s2,s3\nTP53,1,2,3\nMDM2,0,1,4\nTP53,5,8,1\nEGFR,2,2,7\n"
	for rule, want := range map[string][]float64{"": {5, 8, 1}, keepFirst: {1, 2, 3}, takeMean: {3, 5, 2}, takeSum: {6, 10, 4}} {
		m, d := mustRead(t, text, Options{Duplicates: rule})
		same(t, byName(m), byName(&expression.Matrix{Genes: []string{"TP53", "MDM2", "EGFR"}, Samples: []string{"s1", "s2", "s3"}, Values: append(want, 0, 1, 4, 2, 2, 7)}))
		mentions(t, d.Warnings, "TP53")
	}
	_, _, err := readBytes(text, Options{Duplicates: refuseDuplicates})
	refused(t, err, "TP53")
}

func TestADateIsKeptAndWarnedOf(t *testing.T) {
	m, d := mustRead(t, replaced(cleanText, "EGFR", "2-Sep"), Options{})
	same(t, m.Genes[2], "2-Sep")
	mentions(t, d.Warnings, "2-Sep", "spreadsheet")
}

func TestLimitsNameTheirFlags(t *testing.T) {
	m := randomMatrix(50, 40)
	text := saved(t, TSV, m)
	for _, data := range [][]byte{text, saved(t, Parquet, m), saved(t, Arrow, m)} {
		_, _, err := readBytes(data, Options{MaxCells: 1000})
		refused(t, err, "--max-cells")
	}
	_, _, err := readBytes(text, Options{MaxLineBytes: 100})
	refused(t, err, "--max-line-bytes")
	for _, data := range packed(t, string(text)+string(bytes.Repeat([]byte("\n"), 1<<20))) {
		_, _, err := readBytes(data, Options{MaxDecompressedBytes: 100_000})
		refused(t, err, "--max-decompressed-bytes")
	}
}
