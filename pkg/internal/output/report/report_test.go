package report

import (
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/links/plotdata"
	"github.com/sggm-step/sggm-step/pkg/internal/output/sentences"
)

func written(t testing.TB, run Run) string {
	t.Helper()
	var page strings.Builder
	if err := Write(&page, run); err != nil {
		t.Fatal(err)
	}
	return page.String()
}

func TestPageIsRepeatable(t *testing.T) {
	for _, run := range []Run{strataRun(t), findingsRun(t), changedRun(t), crowdedRun(t, 2*maxListed)} {
		if once, again := written(t, run), written(t, run); once != again {
			t.Errorf("two pages of %s differ", run.Title)
		}
	}
}

func TestPageIsReadableWithoutItsScript(t *testing.T) {
	earlier, tested := strataRun(t), findingsRun(t)
	earlier.EarlierMethod = true
	earlier.Subsets = append(earlier.Subsets, triangle(t, "x", [3]string{"</noscript><b>", "B", "C"}, 0.5), Subset{Name: "failed"})
	hostile := withFindings(strataRun(t), acrossLevels(1, "ESR1", "GATA3", "</noscript><i>", "<u>", "b"))
	for name, c := range map[string]struct {
		run        Run
		has, lacks []string
	}{
		"earlier method": {earlier, []string{
			"earlier method", "--recompute", "--versioned", "<ol>\n<li>ESR1 and GATA3 are linked", "Not supported: TP53 and MDM2", "&lt;/noscript&gt;&lt;b&gt; and B",
		}, []string{"0 findings"}},
		"findings": {tested, []string{
			"<h2>4 findings</h2>", "<li>subtype: 2 links</li>", "<ol>\n<li>" + sentences.Sentence(*tested.Findings[0].Finding).String(), "<li>CD4 and CD8A are linked",
		}, []string{"earlier method", "Not supported", "ESR1 and GATA3 are linked"}},
		"hostile names": {hostile, []string{"&lt;/noscript&gt;&lt;i&gt;: 1 link", "&lt;/noscript&gt;&lt;i&gt; is &lt;u&gt;"}, []string{"<i>", "<u>"}},
	} {
		t.Run(name, func(t *testing.T) { wantWithoutScript(t, written(t, c.run), c.has, c.lacks) })
	}
}

func TestFindingsKeepTheirSubsetPastOneWithoutAModel(t *testing.T) {
	run := strataRun(t)
	run.Subsets = slices.Insert(run.Subsets, 0, Subset{Name: "failed"})
	r := newResults(withFindings(run, alongGene(2, "ESR1", "GATA3", "FOXA1")))
	if s := r.Subsets[r.Findings[0].Subset]; s.Name != "strong" || s.FindingCount != 1 {
		t.Errorf("the finding is in %s, which counts %d", s.Name, s.FindingCount)
	}
}

func TestFarResidualsStayOnTheirSide(t *testing.T) {
	got := []byte{plotdata.ResidualByte(-40), plotdata.ResidualByte(-1), plotdata.ResidualByte(0), plotdata.ResidualByte(2), plotdata.ResidualByte(40)}
	if want := []byte{1, 103, 128, 178, 255}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestWriteReportsAFailedWriter(t *testing.T) {
	r, w := io.Pipe()
	r.Close()
	if err := Write(w, Run{}); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}
