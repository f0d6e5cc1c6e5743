package rewiring

import (
	"slices"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

func TestARowThatRestsOnProbesOfOneGeneIsMarked(t *testing.T) {
	row := func(context int, twin, other int16) Row {
		return Row{Context: context, Links: 2, Detail: &Detail{Changes: []Change{{twin}, {other}}}}
	}
	table := Table{
		Genes: []string{"a1", "a2", "b"}, Pools: []Pool{{Name: "a1", Links: [][2]int32{{0, 1}, {0, 2}}}},
		Contexts: []Context{{Name: "a3", Kind: findings.Column}, {Name: "a3"}},
		Rows:     []Row{row(0, 500, 200), row(0, 200, 500), row(1, 0, 500), {}},
	}
	table.MarkSameGene(func(x, y string) bool { return x[0] == y[0] })
	if got := lists.Map(table.Rows, func(r Row) bool { return r.Caveats == findings.SameGene }); !slices.Equal(got, []bool{true, false, true, false}) {
		t.Errorf("got %v", got)
	}
}
