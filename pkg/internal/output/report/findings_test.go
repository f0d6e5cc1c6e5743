package report

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/output/sentences"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// shades returns the shaded ranges of a colour in the one profile, as values of a context with ticks at 0 and 1.
func (b *browser) shades(role string) [][2]float64 {
	b.Helper()
	return evaluate[[][2]float64](b, `[...document.querySelectorAll(".shade.%s")].map(e => {
		const tick = text => +[...e.parentNode.querySelectorAll("text[text-anchor=middle]")].find(e => e.textContent === text).getAttribute("x");
		const from = e.x.baseVal.value;
		return [from, from + e.width.baseVal.value].map(x => Math.round((x - tick("0")) / (tick("1") - tick("0"))));
	}).sort((p, q) => p[0] - q[0])`, role)
}

func TestPageOfFindings(t *testing.T) {
	run := findingsRun(t)
	claims := lists.Map(run.Findings, func(f Finding) string { return sentences.Claim(*f.Finding).String() })
	step := steps(t, open(t, run))
	ranks := func(b *browser) []string { return b.texts(".finding .rank") }

	step("contexts and findings lead", "", func(b *browser) {
		b.want("headings", b.texts("h2"), []string{"4 findings", "1 supported stratum without a finding"})
		b.want("columns", b.texts(".columns .context"), []string{"subtype: 2 links", "age: 1 link", "sex: 0 links"})
		b.want("genes", b.texts(".genes .context"), []string{"MDM2: 1 link"})
		b.want("bars", b.attributes(".bar rect", "width"), []string{"100%", "50%", "0%", "50%"})
		b.want("claims", b.texts(".finding .sentence"), lists.Map(claims, func(claim string) string { return claim + "." }))
		b.want("verdicts", b.texts(".finding .verdict"), []string{"vanishes", "drowned", "reverses", "weakens"})
		b.want("genes of the strata", b.texts(".stratum .sentence .name"), []string{"CD4", "CD8A", "PTPRC"})
		b.wantText("raw counts", "1,000 gene pairs tested for each column")
		b.click("summary", "How to read")
		b.wantText("normal scores", "one for each column", "widened", "within ±0.2")
	})
	step("a card has the figures and the facts", "", func(b *browser) {
		b.want("figures", b.texts(".figures")[0], "r = 0.00 (-0.10 to 0.10) in those 40 samples, against 0.70 (0.60 to 0.80) in the 500 "+
			"where subtype is Basal. Most of this is explained by batch or site.")
		facts := b.texts(".finding .facts > span")
		b.want("facts of the first", facts[:7], []string{
			"q = 0.002", "direct link", "given FOXA1", "a supported stratum in model.json", "7 samples with a zero left out", "subset strong", "around ESR1, GATA3",
		})
		b.want("facts of the third", facts[14:17], []string{"may be indirect: not an edge of the plain graph", "given no other gene", "no stratum in model.json"})
		b.click(".facts a", "a supported stratum")
		b.want("the stratum", b.texts(".stratum .sentence .name"), []string{"ESR1", "GATA3", "FOXA1"})
		b.click(".facts a", "the pair has a finding")
		b.want("and back", ranks(b), []string{"#1"})
	})
	step("a context shows its findings", "", func(b *browser) {
		b.click(".context", "subtype")
		b.want("cards", ranks(b), []string{"#1", "#3"})
		b.click("a", "Table")
		b.want("rows", b.column(1), []string{"#1", "#3"})
		b.click(".context", "subtype")
		b.want("rows after a second click", len(b.column(1)), 4)
		b.click(".context", "sex")
		b.wantText("No link was found to vary with this context")
	})
	step("labels have a panel for each level", "#finding/1", func(b *browser) {
		b.want("panels", b.texts(".panel figcaption > :first-child"), []string{"Basal · strong", "Her2", "Luminal · weak", "Normal"})
		b.want("points", []int{b.points("weak"), b.points("strong"), b.points("other")}, []int{40, 400, 60})
		b.wantText("500 samples, 400 drawn")
		b.want("different axes", evaluate[int](b, `new Set([...document.querySelectorAll(".panel svg")]
			.map(plot => [...plot.querySelectorAll(".grid")].map(e => e.outerHTML).join())).size`), 1)
		b.want("intervals", evaluate[[][2]float64](b, `[...document.querySelectorAll(".estimate line")].map(e => {
			const frame = e.closest("svg").querySelector(".frame");
			return [e.x1, e.x2].map(x => Math.round(200 * (x.baseVal.value - frame.x.baseVal.value) / frame.width.baseVal.value - 100) / 100);
		})`), [][2]float64{{0.6, 0.8}, {0.2, 0.4}, {-0.1, 0.1}, {0.2, 0.4}})
	})
	step("a gene has two groups and a profile", "#finding/2", func(b *browser) {
		b.want("panels", b.texts(".panel b"), []string{"MDM2 below -1", "MDM2 above 1"})
		b.want("steps", b.count(".step"), 5)
		b.want("shades", [][][2]float64{b.shades("weak"), b.shades("strong")}, [][][2]float64{{{-2, -1}}, {{1, 2}}})
	})
	step("both ends of a quantity can be one group", "#finding/4", func(b *browser) {
		b.want("panels", b.texts(".panel b"), []string{"age below -1 or above 1", "age between -1 and 1"})
		b.want("shades", [][][2]float64{b.shades("weak"), b.shades("strong")}, [][][2]float64{{{-2, -1}, {1, 2}}, {{-1, 1}}})
	})
	step("the table sorts", "#table", func(b *browser) {
		b.click("th button", "r weak")
		b.want("order", b.column(1), []string{"#3", "#1", "#2", "#4"})
		b.want("interval", b.column(6)[0], "-0.40 (-0.50 to -0.30)")
		b.click("td a", "#3")
		b.want("heading", b.texts("h2"), []string{"Finding 3 of 4"})
	})
	step("the filter takes ends and context genes, but no columns", "", func(b *browser) {
		b.filter("mdm2")
		b.want("cards", ranks(b), []string{"#2", "#3"})
		b.want("counts", b.texts(".context:not(.quiet)"), []string{"subtype: 1 link", "MDM2: 1 link"})
		b.want("strata", b.count(".stratum"), 0)
		b.filter("subtype")
		b.wantText("0 findings for “subtype”", "The page has no finding for “subtype”")
	})
	step("findings stand out in a network, and unsupported strata recede", "#subset/0", func(b *browser) {
		b.want("the edge", b.texts(".network a:has(.halo.is-finding)"), claims[1:2])
		b.want("the pair without an edge", b.texts(".network a:has(.extra)"), claims[2:3])
		b.want("links", b.attributes(".network a.edge", "href"), []string{"#stratum/3", "#finding/2", "#finding/3"})
		opacity := evaluate[[]float64](b, `["unsupported", "plain", "finding"].map(kind => +getComputedStyle(document.querySelector(".network .link.is-" + kind)).strokeOpacity)`)
		b.want(fmt.Sprint("rising opacity ", opacity), opacity[0] < opacity[1] && opacity[1] < opacity[2], true)
		b.want("legend", b.texts(".legend span")[:4], []string{"finding", "finding without an edge", "supported stratum", "stratum without support"})
		b.want("cards", []int{b.count(".finding"), b.count(".stratum")}, []int{2, 0})
		b.wantLegibleLabels()
		b.click("button", "Matrix")
		b.want("in the matrix", b.texts(".matrix a:has(.halo, .extra-mark)"), []string{claims[2], claims[1]})
	})
	step("an edge stands out for another subset's finding", "#subset/2", func(b *browser) {
		b.want("link", b.attributes(".matrix a:has(.halo.is-finding)", "href"), []string{"#finding/1"})
		b.want("cards", ranks(b), []string{"#1"})
		b.wantText("Other subsets add 1 finding")
	})
	step("subsets count findings and validated strata", "#subsets", func(b *browser) {
		b.want("titles", b.texts("th")[4:8], []string{"Findings", "Strata", "Supported", "Validated"})
		b.want("counts", [][]string{b.column(5), b.column(8)}, [][]string{{"2", "1", "0", "1"}, {"0", "1", "0", "0"}})
		b.wantText("plain.json has no strata", "Predict with validated.json")
	})
	step("the table of strata keeps the unsupported ones", "#strata", func(b *browser) {
		b.want("grey rows", b.texts("tr.quiet td:first-child"), []string{"weak"})
	})
	step("every view is sound, on a phone too", "#finding/5", func(b *browser) {
		b.want("an unknown finding shows all", len(ranks(b)), 4)
		b.wantSound()
		b.do(chromedp.EmulateViewport(390, 800))
		b.wantSound()
	})
}

func TestHostileColumnsAndLevelsStayText(t *testing.T) {
	names := []string{
		`</script><script>window.hit=1</script>`, `<img src=x onerror="window.hit=1">`, `"><svg onload=window.hit=1>`,
		"__proto__", "{{.Title}} ${1} &amp; %s", "a\u2028b\\\"'`\u202egnp", strings.Repeat("W", 500), "基因🧬",
	}
	run := Run{Subsets: []Subset{triangle(t, names[0], [3]string(names), 0.01)}}
	var found []Finding
	var inClaims []string
	for i, name := range names {
		f := acrossLevels(0, names[0], names[1], name, slices.Concat(names[i:], names[:i])...)
		f.ExplainedBy, f.Given = names, names
		found, inClaims = append(found, f), append(inClaims, f.A, f.B, name, name)
	}
	b := open(t, withFindings(run, append(found, alongGene(0, names[0], names[1], names[2]))...))
	b.want("names in claims", b.texts(".finding .sentence .name")[:len(inClaims)], inClaims)
	b.click(".columns button", "Show more")
	b.want("a gene and a column of one name", b.texts(".context .name"), append(slices.Clone(names), names[2]))
	b.want("levels", slices.Sorted(slices.Values(b.texts(".panel b")[:len(names)])), slices.Sorted(slices.Values(names)))
	b.click(".genes .context", "")
	b.want("the gene's findings", b.texts(".finding .rank"), []string{"#9"})
	for _, view := range views {
		b.show(view)
		b.want(view+": elements from names", b.count(`img, main script, [onload], [onerror], a:not([href^="#"])`), 0)
	}
	b.wantSound()
	b.do(chromedp.EmulateViewport(390, 800))
	b.wantSound()
	b.want("a name ran", evaluate[bool](b, `"hit" in window`), false)
}

func TestNoFindings(t *testing.T) {
	run := withFindings(strataRun(t))
	b := open(t, run)
	b.want("headings", b.texts("h2"), []string{"No findings", "1 supported stratum without a finding"})
	b.want("unsupported strata", b.count(".doubtful"), 0)
	b.wantText("--contexts")
	b.wantSound()

	run.Families, run.Contexts = append(run.Families, findings.Family{Kind: findings.Column, Column: "sex", Pairs: 9}), []findings.Tally{{Context: "sex", Kind: findings.Column}}
	b = open(t, run)
	b.want("advice that was followed", b.count(".contexts code"), 0)
	b.wantText("sex: 0 links", "9 gene pairs tested")
}

func TestEarlierMethod(t *testing.T) {
	run := strataRun(t)
	run.EarlierMethod = true
	b := open(t, run)
	b.wantText("come from an earlier method")
	b.want("flags", b.texts(".method code"), []string{"--recompute", "--versioned"})
	b.want("headings", b.texts("h2"), []string{"1 supported stratum", "1 not supported"})
	for _, view := range []string{"#subsets", "#subset/1"} {
		b.show(view)
		text := strings.ToLower(b.texts("main")[0])
		b.want(view+" speaks of what the method lacks", strings.Contains(text, "validated") || strings.Contains(text, "finding"), false)
	}
}

func TestTensOfThousandsOfFindingsKeepThePageSmall(t *testing.T) {
	run := crowdedRun(t, 40000)
	details := chooseDetails(run)
	b := open(t, run)
	b.wantText("40,000 findings", "subtype: 20,000 links", "batch: 50 links", "lists 5,000 of 40,000 findings. findings.tsv has them all")
	b.wantFewElements()

	b.show(fmt.Sprint("#finding/", slices.Index(details, listed)+1))
	b.want("panels and intervals without a picture", []int{b.count(".panel"), b.count(".estimate")}, []int{0, 2})
	b.wantText("its 1 other level")
	b.show("#finding/20000")
	b.wantText("row 20,000 of findings.tsv")

	b.show("#subset/0")
	isFinding, pairOf := map[pair]bool{}, newFindingIndex(Run{}, nil).pairOf
	for _, f := range run.Findings {
		isFinding[pairOf(f.A, f.B)] = true
	}
	onEdges := slices.DeleteFunc(slices.Clone(run.Subsets[0].Model.Edges), func(e sggm.Edge) bool { return !isFinding[pairOf(e.A, e.B)] })
	b.want("edges that stand out, listed or not", b.count(".matrix .halo.is-finding"), len(onEdges))
	b.want("pairs without an edge", b.count(".matrix .extra-mark"), maxMatrixLinks)
}

func TestANetworkDrawsOnlyTheBestPairsWithoutAnEdge(t *testing.T) {
	run := strataRun(t)
	genes := run.Subsets[0].Model.Variables
	isEdge, pairOf := map[pair]bool{}, newFindingIndex(Run{}, nil).pairOf
	for _, e := range run.Subsets[0].Model.Edges {
		isEdge[pairOf(e.A, e.B)] = true
	}
	var found []Finding
	for i, a := range genes {
		for _, other := range genes[:i] {
			if !isEdge[pairOf(a.Name, other.Name)] {
				found = append(found, acrossLevels(0, a.Name, other.Name, "subtype", "Basal", "Luminal"))
			}
		}
	}
	b := open(t, withFindings(run, found...))
	b.show("#subset/0")
	b.want("drawn", b.attributes(".network a:has(.extra)", "href"), lists.Map(lists.Sequence(maxNetworkLinks), func(i int) string { return fmt.Sprint("#finding/", i+1) }))
	b.wantText("Of 350 pairs with a finding but no edge, 15 are drawn")
	b.wantLegibleLabels()
	b.click("button", "Matrix")
	b.want("in the matrix", b.count(".matrix .extra-mark"), 350)
}

func BenchmarkPageOfFindings(b *testing.B) {
	opened := open(b, crowdedRun(b, 40000))
	for b.Loop() {
		opened.do(chromedp.Reload())
		opened.count("h2")
	}
}

func TestFindingsWithACaveatComeLastAndShowTheirMeasuredValues(t *testing.T) {
	off, wired := alongGene(0, "ESR1", "GATA3", "MDM2"), alongGene(0, "ESR1", "FOXA1", "TP53")
	off.IsOff, off.ConfoundedWith = [2]bool{false, true}, []string{"<b>batch"}
	off.Weak.Measured, off.Strong.Measured = &findings.Points{U: []float64{2, 4}, V: []float64{0, 1}}, &findings.Points{U: []float64{6, 8, 12}, V: []float64{5, 8, 10}}
	run := withFindings(findingsRun(t), off, wired)
	if static := newStaticPart(run, newResults(run)); static.Count != "1 finding without a caveat, and 1 with one" || !strings.Contains(static.Findings[0].String(), "FOXA1") {
		t.Errorf("without its script the page has %q and %v", static.Count, static.Findings)
	}
	steps(t, open(t, run))("the list", "", func(b *browser) {
		b.want("heading", b.texts("h2")[0], "1 finding without a caveat, and 1 with one")
		b.want("cards", b.texts(".finding .rank"), []string{"#2", "#1"})
		b.want("contexts", b.texts(".genes .context"), []string{"TP53: 1 link", "MDM2: 1 link (1 with a caveat)"})
		b.want("badges", b.texts(".finding .caveat"), []string{"gene_off", "confounded"})
		b.want("caveats", b.texts(".doubt"), []string{"Caveat: GATA3 is hardly expressed where the link is weak.", "Caveat: the context cannot be told from <b>batch."})
		// Each point is read back from the axes, by their ticks at 4 and 6.
		b.want("the weak group as measured", evaluate[[][]float64](b, `[...document.querySelectorAll(".measured .points.weak")].filter(e => e.getAttribute("d")).map(e =>
			e.getAttribute("d").slice(1, -2).split(" ").map((at, axis) => {
				const tick = text => [...e.parentNode.querySelectorAll("text[text-anchor=" + ["middle", "end"][axis] + "]")].find(e => e.textContent === text).getAttribute("xy"[axis]) - 4 * axis;
				return Math.round(4 + 2 * (at - tick("4")) / (tick("6") - tick("4"))) + 0;
			}))`), [][]float64{{2, 0}, {4, 1}})
	})
}
