package report

import (
	"bytes"
	"html/template"
	"io"
	"net/url"
	"slices"
	"time"
)

// Version is a line of the page that lists the versions of an analysis.
type Version struct {
	// Fingerprint names its folder.
	Fingerprint string
	Finished    time.Time
	// Input is the name of its data file.
	Input          string
	Genes, Samples int
	// Screened says that it has a table of Findings.
	Screened bool
	Findings int
	// Changes is the headline of its comparison with the version Earlier. Both are empty if there was none.
	Changes, Earlier string
}

// WriteIndex writes the list of some versions, which come oldest first. The same versions give the same bytes.
func WriteIndex(w io.Writer, versions []Version) error {
	list := versionList{Mark: indexMark}
	reports := map[string]string{} // a version that has been deleted gets no link
	for _, v := range versions {
		reports[v.Fingerprint] = reportOf(v.Fingerprint)
	}
	for _, v := range slices.Backward(versions) {
		list.Versions = append(list.Versions, versionView{Version: v, Report: reports[v.Fingerprint], EarlierReport: reports[v.Earlier]})
	}
	return indexPage.write(w, "Versions of the analysis", list, nil)
}

var indexPage = newPage("index.html")

type versionList struct {
	Mark     template.HTML
	Versions []versionView // newest first
}

type versionView struct {
	Version
	Report, EarlierReport string
}

// reportOf returns the address of a version's report, relative to the index.
func reportOf(fingerprint string) string { return url.PathEscape(fingerprint) + "/report.html" }

const indexMark = `<meta name="generator" content="sggm-step">`

// IsIndex tells a page of WriteIndex from one of the user's own.
func IsIndex(page []byte) bool { return bytes.Contains(page, []byte(indexMark)) }
