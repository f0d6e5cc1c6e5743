package changes

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/links/replication"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// recorded returns a version with genes and samples of one letter each. A value follows from its
// two names in either case, and is altered if altered holds the gene, the sample, or both side by side.
func recorded(genes, samples string, altered ...string) *Version {
	m := &expression.Matrix{Genes: strings.Split(genes, ""), Samples: strings.Split(samples, "")}
	for _, g := range m.Genes {
		for _, s := range m.Samples {
			x := math.Sqrt(float64(g[0])*1000 + float64(strings.ToLower(s)[0]))
			if slices.Contains(altered, g) || slices.Contains(altered, s) || slices.Contains(altered, g+s) {
				x += 0.001
			}
			m.Values = append(m.Values, x)
		}
	}
	return &Version{Input: RecordInput(m), Cohort: &replication.Cohort{Samples: m.Samples}}
}

func (d difference) String() string {
	return fmt.Sprintf("+%s -%s ~%s", strings.Join(d.added, ""), strings.Join(d.removed, ""), strings.Join(d.altered, ""))
}

func TestWhatDiffersInAnInput(t *testing.T) {
	for name, c := range map[string]struct {
		this                    *Version
		samples, genes, renamed string
	}{
		"another order":              {recorded("CBA", "zyxw"), "+ - ~", "+ - ~", ""},
		"samples":                    {recorded("ABC", "xyzuv"), "+uv -w ~", "+ - ~", ""},
		"genes":                      {recorded("ABD", "wxyz"), "+ - ~", "+D -C ~", ""},
		"one value":                  {recorded("ABC", "wxyz", "Bx"), "+ - ~x", "+ - ~", ""},
		"a gene, with more samples":  {recorded("ABC", "wxyzu", "B"), "+u - ~", "+ - ~B", ""},
		"a sample, with more genes":  {recorded("ABCD", "wxyz", "y"), "+ - ~y", "+D - ~", ""},
		"a value, with more of both": {recorded("BCD", "xyzu", "Cz"), "+u -w ~z", "+D -A ~", ""},
		"a new name":                 {recorded("ABC", "wXyzu"), "+u - ~", "+ - ~", "X"},
	} {
		d := compareInputs(recorded("ABC", "wxyz"), c.this)
		if d.samples.String() != c.samples || d.genes.String() != c.genes || strings.Join(d.renamed, "") != c.renamed || d.limits != nil {
			t.Errorf("%s: samples %v, genes %v, renamed %v, limits %v", name, d.samples, d.genes, d.renamed, d.limits)
		}
	}
}

func TestGenesThatAreNotWatched(t *testing.T) {
	watchingNone := func(v *Version) *Version {
		v.Input.Watched, v.Input.CellDigests = nil, nil
		return v
	}
	for _, c := range []struct {
		this                 *Version
		samples, genes, says string
	}{
		{recorded("ABC", "wxyzu", "Bx"), "+u - ~x", "+ - ~", ""},
		{recorded("ABCD", "wxyz", "Bx"), "+ - ~", "+D - ~B", ""},
		{recorded("ABCD", "wxyzu", "Bx"), "+u - ~", "+D - ~", "in only 0 of the 3 genes in common"},
	} {
		d := compareInputs(watchingNone(recorded("ABC", "wxyz")), c.this)
		if limits := strings.Join(d.limits, ""); d.samples.String() != c.samples || d.genes.String() != c.genes || !strings.Contains(limits, c.says) || (limits == "") != (c.says == "") {
			t.Errorf("samples %v, genes %v, limits %v; want %+v", d.samples, d.genes, d.limits, c)
		}
	}
}

func TestALargeRecordIsBounded(t *testing.T) {
	m := &expression.Matrix{Genes: lists.Numbered("g", 2100), Samples: lists.Numbered("s", 2048), Values: make([]float64, 2100*2048)}
	if in := RecordInput(m); len(in.CellDigests) != 2*mostCells || in.Check() != nil {
		t.Errorf("%d bytes of digests, and %v", len(in.CellDigests), in.Check())
	} else if in.Samples = in.Samples[1:]; in.Check() == nil {
		t.Error("a record without one of its samples passes its check")
	}
}

func TestAValueSavedAgainIsNotAltered(t *testing.T) {
	for _, pair := range [][2]float64{{math.Pi, float64(float32(math.Pi))}, {0, math.Copysign(0, -1)}, {math.NaN(), -math.NaN()}} {
		if digestValue(pair[0]) != digestValue(pair[1]) {
			t.Errorf("%v differ", pair)
		}
	}
}
