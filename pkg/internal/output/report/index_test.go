package report

import (
	"strings"
	"testing"
	"time"
)

func writtenIndex(t testing.TB, versions ...Version) string {
	t.Helper()
	var page strings.Builder
	if err := WriteIndex(&page, versions); err != nil {
		t.Fatal(err)
	}
	return page.String()
}

func TestIndexListsTheNewestVersionFirst(t *testing.T) {
	noon := time.Date(2025, 3, 1, 12, 0, 0, 0, time.FixedZone("east", 2*60*60))
	b := openPage(t, writtenIndex(t,
		Version{Fingerprint: "aaa", Finished: noon, Input: "a.csv", Genes: 90, Samples: 100},
		Version{Fingerprint: "bbb", Finished: noon.Add(time.Hour), Input: hostileText, Genes: 91, Samples: 160, Screened: true, Findings: 1, Changes: hostileText, Earlier: "aaa"},
	), nil)
	b.want("times", b.texts("h2"), []string{"2025-03-01 11:00:00 UTC", "2025-03-01 10:00:00 UTC"})
	b.want("latest", b.attributes(".version:has(.latest) h2 a", "href"), []string{"bbb/report.html"})
	b.want("links", b.attributes("a", "href"), []string{"bbb/report.html", "bbb/report.html#changes", "aaa/report.html", "aaa/report.html"})
	b.want("facts", b.texts(".facts > span"), []string{
		hostileText, "91 genes", "160 samples", "1 finding", "version bbb",
		"a.csv", "90 genes", "100 samples", "no findings were looked for, by its method or options", "version aaa",
	})
	b.want("headline", b.texts(`a[href$="#changes"]`), []string{hostileText})
	b.want("scripts, and elements from names", b.count("script, img, svg"), 0)
}

func TestOnlyTheIndexIsAnIndex(t *testing.T) {
	if !IsIndex([]byte(writtenIndex(t))) {
		t.Error("the index is not recognised")
	}
	if IsIndex([]byte(written(t, Run{Title: indexMark}))) || IsIndex([]byte(writtenReplication(t, Replication{Warnings: []string{indexMark}}))) {
		t.Error("a report passes for the index")
	}
}
