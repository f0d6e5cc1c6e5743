package report

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// hugeRun has one graph of 20,000 genes. A has 62 neighbours, and the link of A and B varies with C.
func hugeRun(t testing.TB) Run {
	subset := withTail(triangle(t, "all", [3]string{"A", "B", "C"}, 0.01), 19_937, rand.New(rand.NewPCG(1, 1)))
	m := subset.Model
	m.Edges = slices.DeleteFunc(m.Edges, func(e sggm.Edge) bool { return e.A == "A" && strings.HasPrefix(e.B, "GENE") })
	for i := range 60 {
		name := "LEAF" + strings.Repeat("x", i%6) + string(rune('a'+i/6))
		m.Variables, m.Edges = append(m.Variables, sggm.Variable{Name: name}), append(m.Edges, sggm.Edge{A: "A", B: name, PartialCorrelation: float64(i) / 1000})
	}
	return withFindings(Run{Title: "huge", Genes: 20_000, Subsets: []Subset{subset}}, alongGene(0, "A", "B", "C"))
}

func TestAReaderWalksAHugeGraphFromGeneToGene(t *testing.T) {
	b := open(t, hugeRun(t))
	b.wantFewElements()
	b.wantSound()
	step := steps(t, b)
	clickNode := func(b *browser, gene string) {
		b.show(evaluate[string](b, `[...document.querySelectorAll(".node")].find(e => e.firstChild.textContent === %q).getAttribute("href")`, gene))
	}
	step("the genes with most neighbours stand in for the picture", "#subsets", func(b *browser) {
		b.want("pictures", b.count(".network, .matrix"), 0)
		b.want("the first row", b.texts(".gene-table tbody td")[:2], []string{"A", "62"})
		b.click(".gene-table a", "A")
		b.wantText("62 edges in the subset all", "The 44 strongest of its 62 neighbours", "Findings on its links")
		b.want("the weakest is left out", slices.Contains(b.texts(".node text"), "LEAFa"), false)
		b.wantLegibleLabels()
		clickNode(b, "C")
		b.want("the next gene", b.texts(".node.match text"), []string{"C"})
		b.wantText("Links that vary with it")
	})
	step("the filter leads to a gene", "#findings", func(b *browser) {
		b.filter("leafxxc")
		b.click(".neighbourhoods a", "LEAFxxc")
		b.want("nodes", b.texts(".node text"), []string{"LEAFxxc", "A"})
	})
	step("a finding leads to its genes", "#finding/1", func(b *browser) {
		b.click(".facts a", "B")
		b.want("the heading", b.texts("h2")[0], "B")
	})
	step("a gene that is not there", "#gene/0/99999", func(b *browser) { b.wantText("1 subset") })
}

func TestContextGenesAreRankedWithTheirTwins(t *testing.T) {
	run := Run{Title: "twins", Subsets: []Subset{withTail(triangle(t, "all", [3]string{"A", "B", "C"}, 0.01), 10, rand.New(rand.NewPCG(1, 1)))}}
	var found []Finding
	for i, context := range []string{"ESR1", "ESR1", "ESR1", "AURKA", "AURKA", "CCNB1", "CDK1"} {
		found = append(found, alongGene(0, "A", run.Subsets[0].Model.Variables[1+i].Name, context))
	}
	run = withFindings(run, found...)
	run.Contexts[2].Twin, run.Contexts[3].Twin = findings.Twin{Gene: "AURKA", R: 0.846}, findings.Twin{Gene: "AURKA", R: -0.75}
	wantWithoutScript(t, written(t, run), []string{"CCNB1: 1 link, a near twin of AURKA"}, []string{"ESR1: 3 links, a near"})

	b := open(t, run)
	b.want("the groups", b.texts(".genes .context, .twins summary"), []string{"AURKA: 2 links", "with 2 near twins: 4 links", "ESR1: 3 links"})
	b.click(".twins summary", "")
	b.want("the twins", b.texts(".twins .context"), []string{"CCNB1: 1 link (r = 0.85)", "CDK1: 1 link (r = -0.75)"})
	b.click(".twins .context", "CDK1")
	b.want("a twin's findings", b.texts(".finding .rank"), []string{"#7"})
	b.want("the chosen twin", b.texts(".context[aria-current]"), []string{"CDK1: 1 link (r = -0.75)"})
}

func TestOnlyTheBestStrataKeepTheirPictures(t *testing.T) {
	run := Run{Subsets: slices.Repeat([]Subset{triangle(t, "set", [3]string{"A", "B", "C"}, 0.5)}, maxPicturedStrata)}
	run.Subsets = append(run.Subsets, triangle(t, "best", [3]string{"D", "E", "F"}, 0.01))
	strata := newResults(run).Strata
	if strata[0].Subset != maxPicturedStrata || strata[0].Picture == nil || strata[maxPicturedStrata-1].Picture == nil || strata[maxPicturedStrata].Picture != nil {
		t.Error("the wrong strata have pictures")
	}
}

func TestThePageWithoutScriptCountsTheWarningsThatItOmits(t *testing.T) {
	run := Run{Title: "warnings", Subsets: []Subset{triangle(t, "all", [3]string{"A", "B", "C"}, 0.01)}}
	for range maxStaticNotes + 2 {
		run.Warnings = append(run.Warnings, "a warning")
	}
	wantWithoutScript(t, written(t, run), []string{"manifest.json has 2 more warnings."}, nil)
}
