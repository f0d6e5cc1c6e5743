package format

import (
	"bytes"
	"cmp"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/support/charset"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

// contentKind is what the first bytes of a file show it to be.
type contentKind int

const (
	plainText contentKind = iota
	parquetData
	arrowFile
	arrowStream
	xlsx
	zipArchive
	compressed
)

// headBytes is how many bytes tell a format.
const headBytes = 512

// kindOf tells a format by its first bytes. It refuses, by name, those that cannot be read.
func kindOf(head []byte, wanted purpose) (contentKind, error) {
	has := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	// A header may well begin with the gene PAR1, but no control character follows that.
	isBinary := bytes.ContainsFunc(head[:min(len(head), 16)], func(r rune) bool { return r < '\t' || r > '\r' && r < ' ' })
	switch {
	case len(head) == 0:
		return 0, fault.Inputf("the file is empty")
	case (has("PAR1") || has("PARE")) && (isBinary || len(head) == 4):
		return parquetData, nil
	case has("ARROW1") && (isBinary || len(head) == 6):
		return arrowFile, nil
	case has("FEA1") && isBinary && wanted == forGeneSets:
		return 0, fault.Inputf("it is a Feather V1 file; %s", wanted.advice())
	case has("FEA1") && isBinary:
		return 0, fault.Inputf("it is a Feather V1 file; %s", featherFix)
	case has("\xff\xff\xff\xff"):
		return arrowStream, nil
	case has("PK\x03\x04"), has("PK\x05\x06"):
		return zipArchive, nil
	case compressionOf(head) != "":
		return compressed, nil
	case len(head) > 262 && string(head[257:262]) == "ustar":
		return 0, fault.Inputf("it is a tar archive; unpack it, and give the file inside")
	}
	start := strings.ToLower(strings.TrimSpace(string(charset.Decode(head, nil))))
	if strings.HasPrefix(start, "^database") && wanted == forMatrix {
		return 0, fault.Inputf("it is a GEO SOFT file; download the series matrix of the same series")
	}
	for _, f := range foreignFormats {
		if has(f.magic) || f.text && strings.HasPrefix(start, f.magic) {
			if f.name == jsonName && wanted == forGeneSets {
				break
			}
			return 0, fault.Inputf("it is %s; %s", f.name, cmp.Or(f.fix, wanted.advice()))
		}
	}
	return plainText, nil
}

// purpose is what a file was given as.
type purpose int

const (
	forMatrix    purpose = iota
	forTextTable         // a sample sheet, or gene names
	forGeneSets
)

// advice says which formats to use in place of one that cannot be read.
func (p purpose) advice() string {
	switch p {
	case forTextTable:
		return "export the table as CSV, TSV or xlsx"
	case forGeneSets:
		return `export the gene sets as a GMT file, as JSON, or as a CSV table with the columns "set" and "gene"`
	}
	return "export the matrix as Parquet, CSV or TSV"
}

const (
	exportIt = "" // stands for the advice that fits the file's purpose
	jsonName = "JSON"
)

// foreignFormats are those that are recognised only to be refused, with advice.
var foreignFormats = []struct {
	magic     string
	text      bool
	name, fix string
}{
	{"\x89HDF", false, "an HDF5 file (such as .h5, .h5ad, .loom or .gctx)", exportIt},
	{"\xd0\xcf\x11\xe0", false, "an old (.xls) or password-protected Excel workbook", "save it as .xlsx without a password, or as CSV"},
	{"X\n\x00\x00\x00", false, "an R object (.rds)", exportIt},
	{"RDX2\n", false, "an R workspace (.RData)", exportIt},
	{"RDX3\n", false, "an R workspace (.RData)", exportIt},
	{"\x93NUMPY", false, "a NumPy array, which has no gene names", exportIt},
	{"\x80\x04\x95", false, "a Python pickle", exportIt},
	{"\x80\x05\x95", false, "a Python pickle", exportIt},
	{"ORC\x00", false, "an ORC file", exportIt},
	{"Obj\x01", false, "an Avro file", exportIt},
	{"SQLite format 3", false, "an SQLite database", exportIt},
	{"7z\xbc\xaf", false, "a 7-Zip archive", "unpack it, and give the file inside"},
	{"%PDF-", false, "a PDF document", exportIt},
	{"%%matrixmarket", true, "a Matrix Market file, which has no gene names", exportIt},
	{"version https://git-lfs", true, "a Git LFS pointer, not the data", "fetch the file with git lfs pull"},
	{"<!doctype html", true, "a web page, not a table", "download the file itself"},
	{"<html", true, "a web page, not a table", "download the file itself"},
	{"<?xml", true, "an XML document, not a table", exportIt},
	{"<msigdb ", true, "an XML document, not a table", exportIt},
	{"^database", true, "a GEO SOFT file", exportIt},
	{`{"`, true, jsonName, exportIt},
	{`[{"`, true, jsonName, exportIt},
	{"{\n", true, jsonName, exportIt},
	{"{\r\n", true, jsonName, exportIt},
	{"[\n", true, jsonName, exportIt},
	{"[\r\n", true, jsonName, exportIt},
}

const featherFix = "save it as Feather V2, with arrow::write_feather(x, path, version = 2) in R or pyarrow.feather.write_feather(x, path, version=2) in Python"
