package report

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/sggm-step/sggm-step/pkg/evidence"
	"github.com/sggm-step/sggm-step/pkg/internal/input/quality"
	"github.com/sggm-step/sggm-step/pkg/internal/output/sentences"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

func TestPageOfStrata(t *testing.T) {
	run := strataRun(t)
	said := func(subset int) string {
		return sentences.Link{Edge: run.Subsets[subset].Model.Edges[0], Evidence: run.Subsets[subset].Evidence.Edges[0]}.Sentence().String() + "."
	}
	step := steps(t, open(t, run))

	step("without findings the strata lead, and a repeat is no new stratum", "", func(b *browser) {
		b.want("supported", b.texts(".supported .sentence"), []string{said(1)})
		b.want("set apart", b.texts(".doubtful .sentence"), []string{said(0)})
		b.wantText("Findings were turned off", "--no-findings", "1 supported stratum", "Also in 1 other subset", "returns in 85% of subsamples", "raw counts")
		b.want("plots of doubtful strata", b.count(".doubtful .plot"), 0)
		b.click(".doubtful summary", "")
		b.want("plots after a click", b.count(".doubtful .plot"), 3)
	})
	step("a picture shows every sample and shades the stratum", "#stratum/0", func(b *browser) {
		inside := run.Subsets[1].Model.Edges[0].Contrast.SamplesInside
		b.want("points", []int{b.points("weak"), b.points("strong")}, []int{inside, 300 - inside})
		b.want("shade from 0 to the right edge", evaluate[[]int](b, `{
			const shade = document.querySelector(".shade"), plot = shade.parentNode;
			const zero = [...plot.querySelectorAll("text[text-anchor=middle]")].find(e => e.textContent === "0");
			const right = e => e.x.baseVal.value + e.width.baseVal.value;
			return [shade.getAttribute("x") - zero.getAttribute("x"), right(shade) - right(plot.querySelector(".frame"))].map(x => Math.abs(Math.round(x)));
		}`), []int{0, 0})
	})
	step("a small subset is a network", "#subset/0", func(b *browser) {
		b.want("nodes and links", []int{b.count(".network .node"), b.count(".network .link")}, []int{28, 28})
		b.want("dashed", evaluate[[]string](b, `[...document.querySelectorAll(".network .link")]
			.filter(e => getComputedStyle(e).strokeDasharray !== "none").map(e => e.parentNode.textContent + ".")`), []string{said(0)})
		negative := slices.DeleteFunc(slices.Clone(run.Subsets[0].Model.Edges), func(e sggm.Edge) bool { return e.PartialCorrelation >= 0 })
		b.want("negative links", b.count(".network .negative"), len(negative))
		b.want("halos without support", b.count(".network .halo"), 0)
		b.wantLegibleLabels()
		b.wantText("2 of 3 reached the best score, and the worst ended 4.0 below it")
	})
	step("a large subset is a matrix", "#subset/2", func(b *browser) {
		b.want("marks", []int{b.count(".matrix .circle"), b.count(".matrix .triangle"), b.count(".matrix .square"), b.count(".matrix .halo")}, []int{1, 2, 60, 1})
		b.click("button", "Network")
		b.want("nodes", b.count(".network .node"), 63)
		b.wantLegibleLabels()
	})
	step("held-out gain", "#subset/1", func(b *browser) {
		b.wantText("-3.500 a sample, against -3.540 without strata", "90% of 20 subsamples")
	})
	step("tables sort", "#subsets", func(b *browser) {
		b.click("th button", "Genes")
		b.want("ascending", b.column(2), []string{"3", "28", "63"})
		b.click("th button", "Genes")
		b.want("descending", b.column(2), []string{"63", "28", "3"})
		b.click("th button", "Subset")
		b.want("by name", b.column(1), []string{"overlap", "strong", "weak"})
		for range 2 {
			b.click("th button", "Held-out gain")
			b.want("empty cells last", b.column(1)[0], "strong")
		}
	})
	step("the filter holds across views", "#strata", func(b *browser) {
		b.filter("foxa")
		b.want("strata by a part of the context's name", b.column(1), []string{"strong", "overlap"})
		b.filter("tp53bp1")
		b.show("#subsets")
		b.want("subsets", b.column(1), []string{"weak"})
		b.filter("TP53")
		b.show("#subset/0")
		b.want("a whole name marks one gene", b.texts(".node.match text"), []string{"TP53"})
		b.filter("nothing")
		b.show("#findings")
		b.wantText("No strata for “nothing”")
	})
	step("data", "#data", func(b *browser) {
		b.wantText("Before normalization", "After normalization", "1 gene, 1 subset", "has 2 genes", "0 of 3 subsets", "--seed", "1.2.3")
		b.want("boxes", evaluate[[]int](b, `[...document.querySelectorAll(".box")].map(e => e.getAttribute("d").split("M").length - 1)`), []int{2, 2})
		b.wantText("Unusual samples", "its values vary far more; 40% of its values are zero", "--leave-out")
		b.want("marks of unusual samples", b.count("path.unusual"), 2)
	})
	step("every view is sound, on a phone too", "#subset/999", func(b *browser) {
		b.wantText("3 subsets")
		b.wantSound()
		b.do(chromedp.EmulateViewport(390, 800))
		b.wantSound()
	})
}

func TestHostileNamesInStrataStayText(t *testing.T) {
	names := [][3]string{
		{`</script><script>window.hit=1</script>`, `<img src=x onerror="window.hit=1">`, `"><svg onload=window.hit=1>`},
		{"__proto__", "constructor", "<!--<script>"},
		{"javascript:window.hit=1", "{{.Title}} ${1} &amp; %s", "a\u2028b\\\"'`\u202egnp"},
		{strings.Repeat("W", 500), "基因🧬", " \t#subset/0 "},
	}
	text := names[0][0] + names[0][1]
	run := Run{
		Title: text, Version: text, Settings: []Setting{{text, text}}, Warnings: []string{text},
		Before: []quality.Spread{{Sample: text}}, Unusual: []quality.UnusualSample{{Sample: text, Reasons: []string{text}}},
		LeftOut: []remarks.Omission{{Kind: text, Name: text, Reason: text}},
	}
	var all []string
	for _, genes := range names {
		s := triangle(t, genes[0], genes, 0.01)
		s.Notes = []string{text}
		run.Subsets, all = append(run.Subsets, s), append(all, genes[:]...)
	}
	b := open(t, run)
	b.want("title", b.texts("h1"), []string{text})
	b.want("names in sentences", b.texts(".sentence .name"), all)
	b.wantSound()
	for _, view := range append([]string{"#subset/1", "#subset/2", "#subset/3"}, views...) {
		b.show(view)
		b.want(view+": elements from names", b.count(`img, main script, [onload], [onerror], a:not([href^="#"])`), 0)
		b.wantLegibleLabels()
	}
	b.show("#subset/3")
	b.click("button", "Matrix")
	b.want("names in the matrix", slices.Sorted(slices.Values(b.texts(".matrix text title"))), slices.Sorted(slices.Values(names[3][:])))
	b.filter("__proto__")
	b.show("#strata")
	b.want("filtered", b.column(3), []string{"constructor"})
	b.want("a name ran", evaluate[bool](b, `"hit" in window`), false)
}

func TestRunsWithLittleToShow(t *testing.T) {
	untested := triangle(t, "all", [3]string{"A", "B", "C"}, 0)
	untested.Evidence, untested.Pictures = &evidence.Assessment{}, nil
	edgeless := Subset{Name: "all", Model: &sggm.Model{Variables: []sggm.Variable{{Name: "A"}, {Name: "B"}}}}
	for want, subsets := range map[string][]Subset{
		"1 untested stratum":   {untested},
		"No supported strata":  {triangle(t, "all", [3]string{"A", "B", "C"}, 0.0501)},
		"No strata":            {edgeless},
		"No model has an edge": nil,
	} {
		t.Run(want, func(t *testing.T) {
			b := open(t, Run{Subsets: subsets})
			b.wantText(want)
			b.want("supported", b.count(".supported"), 0)
			b.wantSound()
		})
	}
}

func TestThousandsOfSubsetsKeepThePageSmall(t *testing.T) {
	run := largeRun(t, 3000)
	run.Subsets[0] = withTail(run.Subsets[0], 500, rand.New(rand.NewPCG(1, 1)))
	b := open(t, run)
	b.wantText("150 supported strata", "2,850 not supported")
	b.click("button", "Show more (140 left)")
	b.want("cards", b.count(".supported"), 20)
	b.wantFewElements()
	b.show("#edges")
	b.click("th button", "Subset")
	b.click("th button", "Subset")
	b.click("button", "Next")
	b.want("position", b.texts(".position"), []string{"51–100 of 90,500"})
	b.want("names sort as numbers", b.column(1)[0], "set 2998")
	b.filter("B2999")
	b.show("#subsets")
	b.want("filtered", b.column(1), []string{"set 2999"})
}

func BenchmarkPage(b *testing.B) {
	opened := open(b, largeRun(b, 5000))
	for _, action := range []struct {
		name string
		do   func(*browser)
	}{
		{"open", func(p *browser) { p.do(chromedp.Reload()); p.count("h2") }},
		{"filter", func(p *browser) { p.filter("B"); p.count("h2") }},
		{"sort edges", func(p *browser) { p.show("#edges"); p.click("th button", "Gene B"); p.count("h2") }},
	} {
		b.Run(action.name, func(b *testing.B) {
			for b.Loop() {
				action.do(&browser{b, opened.ctx, opened.url, opened.views})
			}
		})
	}
}
