package report

import (
	"slices"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

func TestEachContextGetsAShareOfThePage(t *testing.T) {
	run := crowdedRun(t, 40000)
	details := chooseDetails(run)
	counts := map[detail]int{}
	for _, d := range details {
		counts[d]++
	}
	if counts[pictured] != maxPictured || counts[pictured]+counts[listed] != maxListed {
		t.Errorf("findings by detail: %v", counts)
	}
	for name, c := range map[string]struct {
		from, to int
		least    detail
	}{
		"the best of all":              {0, maxPictured / 2, pictured},
		"the leading genes":            {20000, 20000 + leadingGenes, pictured},
		"the best of the worst column": {39950, 39990, pictured},
		"the rest of that column":      {39990, 40000, listed},
	} {
		if got := slices.Min(details[c.from:c.to]); got < c.least {
			t.Errorf("%s: one has detail %d, want %d", name, got, c.least)
		}
	}
	size := len(written(t, run))
	t.Logf("the page has %d bytes", size)
	if size > 5<<20 {
		t.Errorf("the page has %d bytes", size)
	}
}

func TestManyLevelsLeaveRoomForFewerPictures(t *testing.T) {
	f := acrossLevels(0, "A", "B", "tissue", lists.Numbered("tissue", 200)...)
	details := chooseDetails(withFindings(Run{}, slices.Repeat([]Finding{f}, 100)...))
	if got, want := slices.Index(details, listed), maxPoints/f.points(); got != want || slices.Contains(details, counted) {
		t.Errorf("%d findings have a picture, want %d, and all listed: %v", got, want, details)
	}
}

func TestAPairLinksToItsBestListedFinding(t *testing.T) {
	f := alongGene(0, "A", "B", "C")
	run := Run{Findings: []Finding{f, f, f}}
	for want, details := range map[int][]detail{1: {counted, counted, counted}, 2: {counted, listed, pictured}} {
		index := newFindingIndex(run, details)
		if got := int(index.ranks[index.pairOf("B", "A")]); got != want {
			t.Errorf("%v: got finding %d, want %d", details, got, want)
		}
	}
}
