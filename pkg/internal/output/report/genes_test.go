package report

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/symbols"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
)

// probeRun is findingsRun with symbols, of which two genes share one. One link has two findings, and one subset has networks by a column.
func probeRun(t testing.TB) Run {
	run := findingsRun(t)
	again := acrossLevels(0, "TP53", "TP53BP1", "subtype", "Basal", "Luminal")
	run = withFindings(run, append(run.Findings, again)...)
	run.Findings[0].Weak.Usual, run.Findings[0].Strong.Usual = [2]float64{-0.104, 0.05}, [2]float64{0.65, 0.8}
	run.Symbols = symbols.New(map[string]string{"ESR1": "ER", "TP53": "P53", "TP53BP1": "P53", "FOXA1": "HNF3A", "low_1": "CD4L", "id_x": "XIST"}, []string{"ESR1", "TP53", "TP53BP1", "FOXA1"})
	run.LeftOut, run.Unasked, run.ListsEveryGene = []remarks.Omission{{Kind: remarks.Gene, Name: "NOPE", Reason: "in a gene set, but not in the data", Cause: remarks.NotInData}}, []string{"id_x"}, true
	for i := range 4123 {
		run.LeftOut = append(run.LeftOut, remarks.Omission{Kind: remarks.Gene, Name: fmt.Sprint("low_", i), Reason: "hardly expressed", Cause: remarks.HardlyExpressed})
	}
	for _, reason := range []string{"nearly constant: 0 in 224 of 251 samples", "nearly constant: 0 in 210 of 251 samples"} {
		run.LeftOut = append(run.LeftOut, remarks.Omission{Kind: remarks.Gene, Name: fmt.Sprint("flat_", len(run.LeftOut)), Reason: reason})
	}
	s := &run.Subsets[1]
	s.Plain, s.Networks = s.Model, []findings.Networks{{Column: "subtype", Groups: []findings.Network{
		{Level: "Basal", Samples: 500, R: []byte{198, 148, 148}}, {Level: "Her2", Samples: 90, R: []byte{158, 0, 108}}, {Level: "Luminal", Samples: 40, R: []byte{128, 148, 148}},
	}}}
	return run
}

func TestThePageShowsSymbols(t *testing.T) {
	run := probeRun(t)
	wantWithoutScript(t, written(t, run), []string{"between ER and GATA3"}, []string{"ESR1"})
	step := steps(t, open(t, run))
	step("no view has an id in place of its symbol", "", func(b *browser) {
		b.wantSound()
		for _, view := range append([]string{"#subset/1", "#subset/2", "#subset/1?graph=By+subtype"}, views...) {
			b.show(view)
			b.want(view, regexp.MustCompile(`.{0,20}(ESR1|FOXA1|[^(]TP53)`).FindAllString(b.texts("main")[0], 3), []string{})
		}
	})
	step("the filter takes a symbol or an id", "#table", func(b *browser) {
		for text, want := range map[string][]string{"er": {"#1"}, "esr1": {"#1"}, "p53": {"#2", "#5"}, "TP53BP1": {"#2", "#5"}} {
			b.filter(text)
			b.want(text, b.column(1), want)
		}
	})
	step("headings and counts follow the filter", "#findings", func(b *browser) {
		b.filter("ER")
		for view, want := range map[string][]string{
			"#findings": {"1 finding for “ER”", "0 findings for “ER”"}, "#subsets": {"2 subsets for “ER”"}, "#strata": {"2 strata for “ER”"},
			"#subset/1": {"1 finding for “ER”", "2 edges for “ER”"}, "#data": {"Nothing for “ER”", "its values vary far more"},
		} {
			b.show(view)
			b.wantText(want...)
		}
	})
	step("what was left out is counted by name", "#data", func(b *browser) {
		b.wantText("4,126 genes.", "4,123hardly expressed", "2nearly constantflat_")
		b.filter("cd4l")
		b.wantText("1 gene for “cd4l”")
	})
	step("the page says what became of a gene", "#findings", func(b *browser) {
		for text, want := range map[string]string{
			"CD4L": "CD4L (low_1) was left out: hardly expressed.", "xist": "XIST (id_x) was measured, but is in none of the subsets that were asked for.",
			"NOPE": "NOPE was not measured: in a gene set, but not in the data.", "BRCA9": "“BRCA9” was not measured: no gene of the input has that name.",
			"GATA": "No gene here is named “GATA”, so the page shows the names that hold it.", "CD4": "",
		} {
			b.filter(text)
			b.want(text, strings.Join(b.texts(".gene-search"), ""), want)
		}
	})
}

func TestAFindingLeadsToItsLinkAndBack(t *testing.T) {
	step := steps(t, open(t, probeRun(t)))
	for _, link := range []string{"weak", "P53 (TP53)"} {
		step("by the link "+link, "#finding/5", func(b *browser) {
			b.click(".finding .facts a", link)
			b.want("marks", b.count(".network .marked-link"), 1)
			b.want("the way back", slices.Contains(b.attributes(".network a.edge", "href"), "#finding/5"), true)
			b.want("the legend", b.texts(".legend span")[0], "finding #5")
		})
	}
	step("a pair without an edge, in the matrix", "#subset/0/3?graph=Matrix", func(b *browser) {
		b.want("marks", []int{b.count(".matrix .marked-link"), b.count(".matrix text.match")}, []int{1, 2})
	})
	step("an edge with several findings leads to all", "#subset/0", func(b *browser) {
		b.show(b.attributes(".network a:has(.halo.is-finding)", "href")[0])
		b.want("findings", b.texts(".finding .rank"), []string{"#2", "#5"})
	})
	step("both groups side by side", "#finding/1", func(b *browser) {
		b.wantText("The usual intervals, not widened for selection: -0.10 to 0.05, and 0.65 to 0.80.")
		b.click(".facts a", "the network in both groups")
		b.want("titles", b.texts(".side-by-side figcaption"), []string{"subtype is Basal (500 samples)", "subtype is Luminal (40 samples)"})
		b.want("the finding", b.texts(".side-by-side a.edge title"), []string{"ER and GATA3: r = 0.70", "ER and GATA3: r = 0.00"})
		places := b.attributes(".side-by-side .node rect", "x")
		b.want("one layout", places[:3], places[3:])
		evaluate[bool](b, `{ const menu = document.querySelectorAll("select")[1]; menu.selectedIndex = 1; return menu.dispatchEvent(new Event("change")); }`)
		b.do(chromedp.Reload())
		b.want("in Her2", []int{b.count(".side-by-side .unmeasured"), b.count(".side-by-side .negative")}, []int{1, 1})
		b.wantLines(b.savedFigure(".card"), "subtype is Her2 (90 samples)", "too few samples")
	})
}

func TestALinkIsMarkedInAGraphOfAnySize(t *testing.T) {
	b := open(t, crowdedRun(t, 3000))
	b.show("#subset/0/2900")
	b.want("in view", evaluate[bool](b, `{
		const mark = document.querySelector(".marked-link").getBoundingClientRect(), frame = document.querySelector(".graph").getBoundingClientRect();
		return mark.top > Math.max(0, frame.top) && mark.top < Math.min(innerHeight, frame.bottom) && mark.left > frame.left && mark.left < frame.right;
	}`), true)
	b = open(t, hugeRun(t))
	b.show("#subset/0/1")
	b.want("in a neighbourhood", b.count(".neighbourhood .marked-link"), 1)
}
