package report

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/sggm-step/sggm-step/pkg/internal/links/changes"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/replication"
	"github.com/sggm-step/sggm-step/pkg/internal/output/sentences"
)

// changeOf is a finding's row. An earlierQ of NaN, or a rank of 0, says that a version lacks it.
func changeOf(f Finding, change changes.Change, rank int, earlierQ float64) changes.Row {
	row := changes.Row{
		Subset: "all", A: f.A, B: f.B, Context: f.Context, IsColumn: f.Kind == findings.Column, Claim: sentences.Claim(*f.Finding), Change: change,
		InThis: rank > 0, InEarlier: !math.IsNaN(earlierQ), Rank: rank, Q: f.QValue, EarlierQ: earlierQ,
	}
	if rank == 0 {
		row.Q = math.NaN()
	}
	return row
}

func edgeChange(a, b string, change changes.Change) changes.Row {
	return changes.Row{IsEdge: true, Subset: "all", A: a, B: b, Change: change, InThis: change != changes.Lost, InEarlier: change != changes.New}
}

// changedRun is findingsRun as a version in which the second finding is new, and one is lost.
func changedRun(t testing.TB) Run {
	run := findingsRun(t)
	gone := alongGene(0, "KRT5", "KRT14", "KRT1")
	lost, kept, crossed := changeOf(gone, changes.Lost, 0, 0.01), changeOf(run.Findings[0], changes.Kept, 1, 0.03), changeOf(run.Findings[3], changes.Kept, 4, math.NaN())
	lost.Added, kept.Added = new(retested(gone, replication.OppositeSign, -0.1, 0.8)), new(untestable(run.Findings[0], "too few samples"))
	lost.EarlierContext, kept.EarlierContext, crossed.Note = "KRT1", "grade", "it only crossed the threshold"
	lost.EarlierRank, run.IsVersion = 7, true
	run.Changes = &changes.Comparison{
		Earlier: "0123abcd", Headline: "1 new finding, 1 lost", Differences: []string{"60 samples were added."}, Limits: []string{"One subset failed."},
		Added: replication.Tally{OppositeSign: 1, NotTestable: 1}, AddedSamples: 60,
		Rows: []changes.Row{
			changeOf(run.Findings[1], changes.New, 2, math.NaN()), lost, kept, crossed,
			edgeChange("CD4", "CD8A", changes.New), edgeChange("KRT14", "KRT5", changes.Lost), edgeChange("ESR1", "GATA3", changes.Kept),
		},
	}
	return run
}

func TestPageOfChanges(t *testing.T) {
	run := changedRun(t)
	step := steps(t, open(t, run))

	step("the findings have the headline, and mark what is new", "", func(b *browser) {
		b.want("ranks with the badge", b.texts(".finding:has(.badge.new) .rank"), []string{"#2"})
		b.want("banner", b.texts(".banner bdi"), []string{run.Changes.Headline})
		b.click(".banner a", "")
		b.want("tab", b.texts("nav [aria-current]"), []string{"Changes"})
	})
	step("new and lost findings are sentences", "#changes", func(b *browser) {
		b.wantText("1 new finding, 1 lost", "60 samples were added.", "One subset failed.", "merely crosses the threshold", "on the 60 added samples alone")
		b.want("links to other pages", b.attributes(`main a:not([href*="#"])`, "href"), []string{"../0123abcd/report.html", "../index.html"})
		b.want("lost", b.texts(".lost-findings .sentence"), []string{"The link between KRT14 and KRT5 vanishes where KRT1 is below -1."})
		b.click(".new-findings .rank", "")
		b.want("the new one", b.texts(".finding .sentence"), []string{sentences.Claim(*run.Findings[1].Finding).String() + "."})
	})
	step("the tables", "#changes", func(b *browser) {
		b.wantText("1 new, 1 lost, 2 kept, 0 not tested.", "1 new, 1 lost, 1 kept, 0 not tested.")
		b.click(".changed-findings th button", "Earlier q")
		b.want("findings", slices.Collect(slices.Chunk(b.texts(".changed-findings td"), 11)), [][]string{
			{"", "lost", "KRT14", "KRT5", "KRT1", "", "0.01", "opposite sign", "0.4", "0.8", ""},
			{"#1", "kept", "ESR1", "GATA3", "subtype (was grade)", "0.002", "0.03", "not testable; too few samples", "", "", ""},
			{"#2", "new", "TP53", "TP53BP1", "MDM2", "0.002", "", "", "", "", ""},
			{"#4", "kept", "CD4", "PTPRC", "age", "0.04", "", "", "", "", "it only crossed the threshold"},
		})
		b.want("edges", b.texts(".changed-edges td"), []string{"new", "CD4", "CD8A", "all", "this version", "lost", "KRT14", "KRT5", "all", "the earlier version"})
	})
	step("the filter knows a gene that only the earlier version has", "#changes", func(b *browser) {
		b.filter("krt1")
		b.want("sentences, findings and edges", []int{b.count(".change"), b.count(".changed-findings tbody tr"), b.count(".changed-edges tbody tr")}, []int{1, 1, 0})
	})
	step("every view is sound, on a phone too", "", func(b *browser) {
		b.do(chromedp.EmulateViewport(390, 800))
		b.wantSound()
	})
	wantWithoutScript(t, written(t, run), []string{run.Changes.Headline, `href="../0123abcd/report.html"`}, nil)
}

func TestAnAnalysisWithoutAnEarlierVersionShowsNoChanges(t *testing.T) {
	b := open(t, findingsRun(t))
	b.show("#changes")
	b.want("tabs", b.texts("nav a"), []string{"Findings", "Subsets", "Strata", "Edges", "Data and search"})
	b.want("tab", b.texts("nav [aria-current]"), []string{"Findings"})
	b.want("banners and badges", b.count(".banner, .badge"), 0)
}

func TestHostileNamesInChangesStayText(t *testing.T) {
	const text = hostileText
	f := alongGene(0, text, "__proto__", text)
	row := changeOf(f, changes.Lost, 0, 0.01)
	row.Subset, row.Note, row.Added = text, text, new(untestable(f, text))
	run := Run{Changes: &changes.Comparison{
		Earlier: "a/b?c#d", Headline: text, Differences: []string{text}, Limits: []string{text}, Rows: []changes.Row{row, edgeChange(text, text, changes.New)},
	}}
	wantWithoutScript(t, written(t, run), []string{"&lt;img"}, []string{"<img"})
	b := open(t, run)
	b.wantNoMarkupFromNames()
	b.show("#changes")
	b.want("names in the claim", b.texts(".sentence .name"), []string{text, "__proto__", text})
	b.want("link", b.attributes(`a[href$="report.html"]`, "href"), []string{"../a%2Fb%3Fc%23d/report.html"})
}

func TestManyChangesKeepThePageSmall(t *testing.T) {
	c, f := &changes.Comparison{}, alongGene(0, "GENE1", "GENE2", "GENE3")
	for i := range 20000 {
		c.Rows = append(c.Rows, changeOf(f, changes.New, i+1, math.NaN()))
	}
	c.Rows = append(c.Rows, changeOf(f, changes.Lost, 0, 0.01))
	for i := range 20000 {
		c.Rows = append(c.Rows, edgeChange(fmt.Sprint("GENE", i), "B", changes.New), edgeChange(fmt.Sprint("GENE", i), "C", changes.Kept))
	}
	page := written(t, Run{Changes: c})
	if len(page) > 2<<20 {
		t.Errorf("the page has %d bytes", len(page))
	}
	b := openPage(t, page, nil)
	b.show("#changes")
	b.wantText("lists 4,999 of 20,000 new findings", "lists 5,000 of 20,001 findings", "lists 5,000 of 20,000 such edges", "20,000 kept", "changes.tsv")
	b.want("the one lost finding", b.count(".lost-findings .change"), 1)
}

func TestAVersionLeadsToTheOthers(t *testing.T) {
	first := findingsRun(t)
	first.IsVersion = true
	b := open(t, first)
	b.want("from a first version", b.attributes("#summary a", "href"), []string{"../index.html"})
	b = open(t, changedRun(t))
	b.show("#changes")
	b.want("a lost finding's picture", b.attributes(".lost-findings a", "href"), []string{"../0123abcd/report.html#finding/7"})
	b.filter("KRT5")
	b.wantText("0 new findings for “KRT5”", "0 new, 1 lost, 0 kept, 0 not tested for “KRT5”")
}
