package report

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/replication"
	"github.com/sggm-step/sggm-step/pkg/internal/links/retest"
	"github.com/sggm-step/sggm-step/pkg/internal/output/sentences"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

var replicationViews = []string{"#overview", "#findings", "#findings/all/table", "#findings/not_testable", "#finding/1", "#strata", "#strata/all/table", "#stratum/1"}

func writtenReplication(t testing.TB, r Replication) string {
	t.Helper()
	var page strings.Builder
	if err := WriteReplication(&page, r); err != nil {
		t.Fatal(err)
	}
	return page.String()
}

func openReplication(t testing.TB, r Replication) *browser {
	t.Helper()
	return openPage(t, writtenReplication(t, r), replicationViews)
}

// retested is a finding whose weak group has r = 0.1 in the second cohort, and its strong group an effect more.
func retested(f Finding, status replication.Status, effect, q float64) replication.Result {
	return replication.Result{
		Target: replication.Target{Hypothesis: retest.HypothesisOf(*f.Finding), Subset: "all", Claim: sentences.Claim(*f.Finding), First: retest.OutcomeOf(*f.Finding)},
		Second: retest.Outcome{Weak: group(f.Weak.Region, 30, 0.1), Strong: group(f.Strong.Region, 50, 0.1+effect)},
		Status: status, P: q / 2, Q: q,
	}
}

func untestable(f Finding, reason string) replication.Result {
	r := retested(f, replication.NotTestable, 0, math.NaN())
	r.Second, r.Reason, r.Cause = retest.Outcome{}, reason, "a gene is lacking"
	return r
}

func retestedStratum(a, b, gene string) replication.Result {
	r := retested(alongGene(0, a, b, gene), replication.Replicated, 0.3, 0.01)
	r.Shape = findings.Boxes
	r.First.Stratum, r.Second.Stratum = []sggm.Box{{gene: {Low: 2, High: math.Inf(1)}}}, []sggm.Box{{gene: {Low: 70, High: math.Inf(1)}}}
	return r
}

// smallReplication has a finding of each status, one that neither cohort can measure, and a stratum.
func smallReplication() Replication {
	gene := retested(alongGene(0, "TP53", "TP53BP1", "MDM2"), replication.Replicated, 0.4, 0.004)
	gene.Second.Weak.Region.High, gene.Second.Strong.Region.Low = 120, 340
	levels := retested(acrossLevels(0, "ESR1", "GATA3", "subtype", "Luminal", "Basal"), replication.SameSign, 0.1, 0.3)
	levels.Fallback, levels.Second.Strong.Region.Level = "basal stands for the level Basal", "basal"
	opposite := retested(alongGene(0, "CD4", "CD8A", "PTPRC"), replication.OppositeSign, -0.2, 0.9)
	opposite.Second.Weak.Points, opposite.Second.Strong.Points = nil, nil
	unmeasured := untestable(alongGene(0, "A", "B", "C"), "A is not in the data")
	unmeasured.First = retest.Outcome{Untestable: "too few samples"}
	return Replication{
		Version: "1.2.3", Warnings: []string{"The cohorts share 12 samples."},
		First:  Cohort{"arrays.csv", 1000, []Setting{{"--normalize", "none"}}},
		Second: Cohort{"counts.csv", 80, []Setting{{"--normalize", "tmm"}}},
		Results: []replication.Result{
			gene, levels, opposite, untestable(alongGene(0, "KRT5", "XIST", "KRT14"), "XIST is not in the data"), unmeasured, retestedStratum("ESR1", "FOXA1", "AR"),
		},
	}
}

const smallSummary = "Of 3 findings tested, 1 replicated (q ≤ 0.05), 1 had the same sign without reaching that, and 1 had the opposite sign. " +
	"2 more could not be tested. 1 of the tests used a fallback."

func TestPageOfAReplication(t *testing.T) {
	step := steps(t, openReplication(t, smallReplication()))
	ranks := func(b *browser) []string { return b.texts(".result .rank") }

	step("the summary leads, below the warnings", "", func(b *browser) {
		b.want("first of all", b.texts("main > div > :first-child"), []string{"The cohorts share 12 samples."})
		b.wantText(smallSummary, "Of 1 stratum tested, 1 replicated", "weak evidence", "usually smaller", "does not refute")
		b.want("counts", b.texts(".counts tbody td"), []string{"1", "1", "1", "0", "1", "0", "2", "0", "5", "1", "1", "0"})
		b.want("cohorts", b.texts(".cohorts tbody tr > *"), []string{"Samples", "1,000", "80", "--normalize", "none", "tmm"})
		b.click(".counts a", "2")
		b.want("a count leads to its results", ranks(b), []string{"#4", "#5"})
	})
	step("each effect lies at its two values, and leads to its result", "", func(b *browser) {
		b.want("marks", b.attributes(".plot .effect", "class"), []string{"effect opposite_sign", "effect same_sign", "effect replicated", "effect replicated of-stratum"})
		b.want("effects in hundredths", evaluate[[][2]int](b, `{
			const centre = e => { const box = e.getBoundingClientRect(); return [box.x + box.width / 2, box.y + box.height / 2]; };
			const [[, y0], [x0]] = [...document.querySelectorAll(".plot .zero")].map(centre);
			const tick = [...document.querySelectorAll(".plot text[text-anchor=middle]")].find(e => e.textContent === "0.6");
			const unit = (centre(tick)[0] - x0) / 60;
			return [...document.querySelectorAll(".plot .effect")].map(centre).map(([x, y]) => [Math.round((x - x0) / unit), Math.round((y0 - y) / unit)]);
		}`), [][2]int{{58, -20}, {70, 10}, {58, 40}, {58, 30}})
		b.want("title", b.texts(".plot a title")[0], "The link between CD4 and CD8A vanishes where PTPRC is below -1\nEffect 0.58, then -0.20: opposite sign")
		b.do(chromedp.Click(chromedp.CSS(".plot .effect.same_sign")))
		b.want("opened", ranks(b), []string{"#2"})
		b.wantText("Fallback: basal stands for the level Basal.", "share 12 samples")
	})
	step("each cohort has its own units and plots", "#finding/1", func(b *browser) {
		b.want("cohorts", b.texts("h4"), []string{"First cohort: arrays.csv", "Second cohort: counts.csv"})
		b.want("groups", b.texts(".figures"), []string{
			"r = 0.02 (-0.08 to 0.12) in 100 samples where MDM2 is below -1", "r = 0.60 (0.50 to 0.70) in 90 samples where MDM2 is above 1",
			"r = 0.10 (0.00 to 0.20) in 30 samples where MDM2 is below 120", "r = 0.50 (0.40 to 0.60) in 50 samples where MDM2 is above 340",
		})
		b.want("points", []int{b.points("weak"), b.points("strong")}, []int{130, 140})
		b.wantText("p = 0.002", "q = 0.004", "given MDM2")
		b.show("#finding/3")
		b.want("panels and intervals without points", []int{b.count(".panel"), b.count(".estimate")}, []int{0, 4})
		b.show("#stratum/1")
		b.wantText("Stratum 1 of 1", "where AR is above 2", "where AR is above 70", "elsewhere")
	})
	step("a result that is not testable says why", "#findings/not_testable", func(b *browser) {
		b.want("reasons", b.texts(".reason"), []string{"Not testable: XIST is not in the data.", "The link could not be measured.", "Not testable: A is not in the data."})
		b.want("panels of the first cohort", b.count(".panel"), 2)
	})
	step("the table sorts, and both filters apply", "#findings", func(b *browser) {
		b.click("a", "Table")
		b.click("th button", "Second effect")
		b.want("by effect", b.column(1), []string{"#3", "#2", "#1", "#4", "#5"})
		b.click(".statuses a", "with a fallback")
		b.want("by status", b.column(1), []string{"#2"})
		b.filter("mdm2")
		b.wantText("None for “mdm2”", "all (1)", "with a fallback (0)")
		b.click(".statuses a", "all")
		b.want("by context gene", b.column(1), []string{"#1"})
		b.show("#overview")
		b.want("in the plot", b.attributes(".plot a", "href"), []string{"#finding/1"})
	})
	step("every view is sound, on a phone too", "#finding/99", func(b *browser) {
		b.want("all findings", len(ranks(b)), 5)
		b.wantSound()
		b.do(chromedp.EmulateViewport(390, 800))
		b.wantSound()
	})
}

func TestReplicationIsReadableWithoutItsScript(t *testing.T) {
	wantWithoutScript(t, writtenReplication(t, smallReplication()), []string{
		"share 12 samples", smallSummary, "weak evidence", "where MDM2 is below -1 (replicated, q = 0.004)",
		"(not testable: XIST is not in the data)", "fallback: basal stands", "Second cohort: counts.csv", "<dd>tmm</dd>",
	}, []string{"NaN", "nothing to test"})
	wantWithoutScript(t, writtenReplication(t, Replication{}), []string{"nothing to test"}, []string{"weak evidence"})
}

func TestReplicationsWithNothingTested(t *testing.T) {
	for want, results := range map[string][]replication.Result{
		"Nothing to test":                nil,
		"1 finding could not be tested.": {untestable(alongGene(0, "A", "B", "C"), "A is constant")},
	} {
		t.Run(want, func(t *testing.T) {
			b := openReplication(t, Replication{Results: results})
			b.wantText(want, "The two cohorts")
			b.want("plots", b.count(".plot"), 0)
			b.wantSound()
		})
	}
}

func TestHostileNamesInAReplicationStayText(t *testing.T) {
	const text = hostileText
	levels := retested(acrossLevels(0, text, "__proto__", text, text, "constructor"), replication.SameSign, 0.1, 0.3)
	levels.Subset, levels.Given, levels.Fallback = text, []string{text}, text
	cohort := Cohort{text, 1, []Setting{{text, text}}}
	r := Replication{
		Version: text, First: cohort, Second: cohort, Warnings: []string{text},
		Results: []replication.Result{levels, untestable(alongGene(0, "A", "B", text), text), retestedStratum("A", "B", text)},
	}
	wantWithoutScript(t, writtenReplication(t, r), []string{"&lt;img", "Second cohort"}, []string{"<img", "<svg"})
	b := openReplication(t, r)
	b.wantNoMarkupFromNames()
	b.wantSound()
	b.show("#finding/1")
	b.want("names in the claim", b.texts(".sentence .name"), []string{text, "__proto__", text, text})
}

// crowdedReplication has many findings, of which the last 20 have the opposite sign, and then a stratum.
func crowdedReplication(count int) Replication {
	r, rng := smallReplication(), rand.New(rand.NewPCG(11, 12))
	result := r.Results[0]
	r.Results = nil
	for i := range count {
		result.A, result.First.Strong.R, result.Second.Strong.R = fmt.Sprint("GENE", i), 0.2+0.6*rng.Float64(), 0.1+0.6*rng.Float64()
		if i >= count-20 {
			result.Status, result.Second.Strong.R = replication.OppositeSign, -0.1*rng.Float64()
		}
		r.Results = append(r.Results, result)
	}
	r.Results = append(r.Results, retestedStratum("A", "B", "C"))
	return r
}

func TestManyResultsKeepTheReplicationSmall(t *testing.T) {
	r := crowdedReplication(40000)
	page := writtenReplication(t, r)
	t.Logf("the page has %d bytes", len(page))
	if len(page) > 5<<20 || page != writtenReplication(t, r) {
		t.Errorf("the page has %d bytes, or differs when it is written again", len(page))
	}
	b := openPage(t, page, nil)
	b.wantText("39980 replicated", "Pale points")
	b.want("points that lead to a result", b.count(".plot a"), maxListed)
	if pale := strings.Count(b.attributes(".unlisted", "d")[0], "M"); pale < 3500 || pale > 61*61 {
		t.Errorf("%d pale points, want one for nearly each pair of hundredths", pale)
	}
	b.show("#findings")
	b.wantText("lists 4,999 of 40,000 findings", "replication.tsv")
	b.show("#findings/opposite_sign/table")
	b.want("the rare status is listed in full", len(b.column(1)), 20)
	b.show("#stratum/1")
	b.want("the stratum's panels", b.count(".panel"), 4)
	b.show("#finding/30000")
	b.wantText("the page omits this finding")
}

func TestAFallbackShowsTheFindingAsItWasFound(t *testing.T) {
	r := smallReplication()
	fewer := &r.Results[0]
	found := fewer.Target
	found.Given, fewer.AsFound = []string{"MDM2", "MDM4"}, &found
	fewer.First.Weak = group(fewer.First.Weak.Region, 100, 0.29)
	b := openReplication(t, r)
	b.wantText("Why some findings could not be tested", "2: a gene is lacking (for example,")
	b.show("#finding/1")
	b.want("the claim", b.texts(".sentence"), []string{"The link between TP53 and TP53BP1 differs where MDM2 is below -1."})
	b.wantText("As it was found, given MDM2, MDM4: The link between TP53 and TP53BP1 vanishes where MDM2 is below -1, with r = 0.02", "with fewer neighbours", "r = 0.29")
}
