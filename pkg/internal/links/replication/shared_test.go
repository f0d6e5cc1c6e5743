package replication

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// correlatedCohort has genes that follow only two factors, so that its samples are much alike.
func correlatedCohort(prefix string, genes, samples int, seed uint64) *Cohort {
	data := scenario.Gaussian.Factors(genes, 2, samples, rand.New(rand.NewPCG(seed, 1)))
	c := &Cohort{Samples: lists.Numbered(prefix, samples), Values: map[string][]float64{}}
	for g, name := range data.Names {
		c.Values[name] = data.Columns[g]
	}
	return c
}

func placesOf(marks []bool) string { return fmt.Sprint(lists.Keep(lists.Sequence(len(marks)), marks)) }

func TestSharedSamplesAreFoundByNameAndByValues(t *testing.T) {
	for genes, wantByValues := range map[int]string{leastProfileGenes: "[5 9]", leastProfileGenes - 1: "[]"} {
		first, second := correlatedCohort("p", genes, 500, 1), correlatedCohort("q", genes, 500, 2)
		first.Samples[0], second.Samples[1] = "TCGA-A1-A0SD-01A-11R", "tcga.a1.a0sd"
		first.Samples[1], second.Samples[2] = "TCGA-A1-A0SE", "TCGA-A1-A0SEX"
		second.Samples[5] = first.Samples[7]
		for gene, values := range second.Values {
			values[5], values[9] = first.Values[gene][7], first.Values[gene][300]
			second.Values[gene] = lists.Map(values, math.Exp) // another scale
		}
		shared, err := SharedSamples(t.Context(), first, second, 2)
		if err != nil || placesOf(shared.ByName) != "[1 5]" || placesOf(shared.ByValues) != wantByValues || (shared.Unchecked != "") != (genes < leastProfileGenes) {
			t.Errorf("%d genes: %s by name and %s by values (%v)", genes, placesOf(shared.ByName), placesOf(shared.ByValues), err)
		}
	}
}

func TestTooManyPairsOfSamplesAreSaidToBeUnchecked(t *testing.T) {
	first, second := correlatedCohort("p", leastProfileGenes, 10_001, 1), correlatedCohort("q", leastProfileGenes, 10_000, 2)
	if shared, err := SharedSamples(t.Context(), first, second, 1); err != nil || shared.Unchecked != "there are more than 100 million pairs of samples" {
		t.Errorf("got %q, %v", shared.Unchecked, err)
	}
}

func TestRowNumbersAndEmptySamplesAreNotShared(t *testing.T) {
	first, second := correlatedCohort("row", 30, 100, 1), correlatedCohort("row", 30, 100, 2)
	first.Unnamed = true
	for gene := range first.Values {
		first.Values[gene][0], first.Values[gene][1], second.Values[gene][0] = math.NaN(), math.NaN(), math.NaN()
	}
	if shared, err := SharedSamples(t.Context(), first, second, 1); err != nil || slices.Contains(shared.Any(), true) {
		t.Errorf("got %s, %v", placesOf(shared.Any()), err)
	}
}

func TestLabelsMatchOnlyWhereThatIsCertain(t *testing.T) {
	among := []string{"Negative", "ER+", "1.0", "Luminal A", "basal", "Basal"}
	for name, want := range map[string]string{"negative": "Negative", "ER-": "", "1": "1.0", "luminal_a": "Luminal A", "Basal": "Basal", "BASAL": ""} {
		if got, _ := match(name, among); got != want {
			t.Errorf("%s matches %q, want %q", name, got, want)
		}
	}
}
