package pipeline

import (
	"fmt"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
)

func TestATableOfSetsUsesTheColumnThatMatchesTheMatrix(t *testing.T) {
	m := triangles(3, 40)
	table := func(symbol, probe func(gene string) string) string {
		text := "probe_name_x,gene,module\n"
		for g, gene := range m.Genes {
			text += fmt.Sprintf("%s,%s,M%d\n", probe(gene), symbol(gene), 1+g/3)
		}
		return save(t, "modules.csv", text)
	}
	same, foreign := func(gene string) string { return gene }, func(gene string) string { return "Xyz" + gene }
	fingerprints := map[string]bool{}
	for name, uri := range map[string]string{
		"the other matches": table(foreign, same), "its own matches": table(same, foreign),
		"its own lacks one":        table(func(gene string) string { return strings.Replace(gene, "B1", "Xyz", 1) }, same),
		"only the other has moved": table(foreign, func(gene string) string { return strings.NewReplacer("A0", "A1", "A1", "A0").Replace(gene) }),
	} {
		job := quickJob(t, m, "")
		job.Options.Subsets.GeneSets, job.Options.Findings.ContextGenes, job.Options.Search.NoStrata = uri, uri, true
		s := run(t, job)
		plan := parse[workdir.Plan](t, load(t, job.Output, workdir.PlanFile))
		if s.Genes != 9 || s.Subsets != 3 || plan.CountContextGenes() != 9 || fingerprints[plan.Fingerprint] {
			t.Errorf("%s: got %+v with %d context genes, or a known fingerprint", name, s, plan.CountContextGenes())
		}
		fingerprints[plan.Fingerprint] = true
	}
}

func TestAnAnalysisOfAReleaseThatReadOneColumnIsRecognised(t *testing.T) {
	job, out := openFixture(t, "testdata/v1-method2")
	job.Output, job.Versioned = out, false
	// These are the fixture's own sets, with a column that its release passed over.
	job.Options.Subsets.GeneSets = save(t, "sets.csv", "gene,set,probe\nA0,first,p1x\nB0,first,p2x\nC0,first,p3x\nA1,second,p4x\nB1,second,p5x\nC1,second,p6x\nABSENT,second,p7x\n")
	s, err := identify(t.Context(), storage.New(), job)
	must(t, err)
	if summary := run(t, job); !summary.Reused || s.fingerprint == s.earlierFingerprint {
		t.Errorf("got %+v, with the fingerprints %s and %s", summary, s.earlierFingerprint, s.fingerprint)
	}
}
