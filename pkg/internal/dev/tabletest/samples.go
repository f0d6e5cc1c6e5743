package tabletest

import (
	"archive/zip"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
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
)

// CleanText is a small matrix as CSV.
const CleanText = "gene,Müller,s2,s3\nTP53,1.5,2.25,-3\nMDM2,0.125,NA,6e-2\nEGFR,7,8.5,9.75\n"

// CleanMatrix returns the matrix in [CleanText].
func CleanMatrix() *expression.Matrix {
	return &expression.Matrix{
		Genes: []string{"TP53", "MDM2", "EGFR"}, Samples: []string{"Müller", "s2", "s3"},
		Values: []float64{1.5, 2.25, -3, 0.125, math.NaN(), 0.06, 7, 8.5, 9.75},
	}
}

// Replaced returns text with each old string of the old, new pairs replaced.
func Replaced(text string, pairs ...string) string {
	return strings.NewReplacer(pairs...).Replace(text)
}

// Encoded returns text in another encoding.
func Encoded(t testing.TB, e encoding.Encoding, text string) string {
	t.Helper()
	out, err := e.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return out
}

// Packed returns text in each compression that has a writer.
func Packed(t testing.TB, text string) map[string]string {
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
		all[name] = string(Written(t, func(w io.Writer) error {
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

// Resavings returns the changes that editors and spreadsheets make to any text file.
func Resavings(t testing.TB, text string) map[string]string {
	t.Helper()
	all := Packed(t, text)
	all["clean"] = text
	all["byte-order mark"] = "\ufeff" + text
	all["UTF-16 LE"] = Encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), text)
	all["UTF-16 BE"] = Encoded(t, unicode.UTF16(unicode.BigEndian, unicode.UseBOM), text)
	all["Windows-1252"] = Encoded(t, charmap.Windows1252, text)
	all["CRLF"] = Replaced(text, "\n", "\r\n")
	all["CR"] = Replaced(text, "\n", "\r")
	all["no last line end"] = strings.TrimSuffix(text, "\n")
	all["empty lines"] = "\n" + Replaced(text, "\n", "\n\n")
	all["comment"] = "# made by hand, twice\n" + text
	all["title"] = "Results of the first batch\n" + text
	all["stray spaces"] = Replaced(text, ",", " , ", "\t", " \t ", "\n", " \n")
	return all
}

// WorkbookOf returns an xlsx file that has the clean matrix, under a title, in each of the named sheets.
func WorkbookOf(t testing.TB, sheets ...string) []byte {
	t.Helper()
	book := excelize.NewFile()
	m := CleanMatrix()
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
	return Written(t, func(w io.Writer) error { return book.Write(w) })
}

// Dialects returns the clean matrix as other programs write it.
func Dialects() map[string]string {
	tabs := Replaced(CleanText, ",", "\t")
	annotated := func(header, cells string) string {
		return Replaced(tabs, "gene", header, "TP53", "TP53\t"+Replaced(cells, "#", "1"), "MDM2", "MDM2\t"+Replaced(cells, "#", "2"), "EGFR", "EGFR\t"+Replaced(cells, "#", "3"))
	}
	return map[string]string{
		"tabs":            tabs,
		"pipes":           Replaced(CleanText, ",", "|"),
		"spaces":          Replaced(CleanText, ",", " "),
		"decimal commas":  Replaced(CleanText, ",", ";", ".", ","),
		"sep line":        "sep=;\n" + Replaced(CleanText, ",", ";"),
		"quotes":          `"` + strings.TrimSuffix(Replaced(CleanText, ",", `","`, "\n", "\"\n\""), `"`),
		"trailing commas": Replaced(CleanText, "\n", ",,\n"),
		"rows of commas":  Replaced(CleanText, "\nMDM2", "\n,,,\nMDM2"),
		"padded title":    "Table 1,,,\n,,,\n" + CleanText,
		"write.table":     strings.TrimPrefix(tabs, "gene\t"),
		"write.csv":       strings.TrimPrefix(CleanText, "gene"),
		"Xena":            Replaced(tabs, "gene", "sample"),
		"transposed":      "sample,TP53,MDM2,EGFR\nMüller,1.5,0.125,7\ns2,2.25,,8.5\ns3,-3,0.06,9.75\n",
		"long form": "gene,sample,value\nTP53,Müller,1.5\nTP53,s2,2.25\nTP53,s3,-3\nMDM2,Müller,0.125\nMDM2,s3,0.06\n" +
			"EGFR,Müller,7\nEGFR,s2,8.5\nEGFR,s3,9.75\n",
		"GCT 1.2": "#1.2\t\t\n3\t3\t\n" + annotated("Name\tDescription", "na"),
		"GCT 1.3": "#1.3\n3\t3\t1\t1\n" + Replaced(annotated("id\tweight", "#.5"), "s3\n", "s3\ndose\tna\t1\t2\t3\n"),
		"GEO": "!Series_title\t\"A study\"\n!series_matrix_table_begin\n" + Replaced(tabs, "gene", `"ID_REF"`, "NA", "null") +
			"!series_matrix_table_end\n",
		"featureCounts": "# Program:featureCounts v2.0.1\n" + annotated("Geneid\tChr\tStart\tEnd\tStrand\tLength", "#\t#00\t#90\t+\t9#"),
		"salmon":        annotated("gene_id\tgene_name", "name#"),
		"cBioPortal":    annotated("Hugo_Symbol\tEntrez_Gene_Id", "715#"),
		"summary row":   CleanText + "__no_feature,10,20,30\n",
	}
}

// RandomMatrix has values of many sizes, and a few that are missing.
func RandomMatrix(genes, samples int) *expression.Matrix {
	rng := rand.New(rand.NewPCG(uint64(genes), uint64(samples)))
	m := &expression.Matrix{Values: make([]float64, genes*samples)}
	for g := range genes {
		m.Genes = append(m.Genes, fmt.Sprintf("ENSG%011d", g))
	}
	for s := range samples {
		m.Samples = append(m.Samples, fmt.Sprintf("S%d", s+1))
	}
	for i := range m.Values {
		if m.Values[i] = rng.NormFloat64() * math.Pow(10, float64(rng.IntN(12)-6)); rng.IntN(50) == 0 {
			m.Values[i] = math.NaN()
		}
	}
	return m
}
