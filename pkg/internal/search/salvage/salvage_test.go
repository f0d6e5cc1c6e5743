package salvage

import (
	"errors"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

func above(gene string, bound float64) []sggm.Box {
	return []sggm.Box{{gene: {Low: bound, High: math.Inf(1)}}}
}

// cliques returns data, and the graph of some cliques of its genes with the given strata by the ends of their edges.
func cliques(strata map[string][]sggm.Box, sets ...string) (sggm.Data, *sggm.Model) {
	names := lists.Distinct(strings.Split(strings.Join(sets, ""), ""))
	data, model := scenario.Gaussian.Factors(len(names), 2, 300, rand.New(rand.NewPCG(1, 1))), &sggm.Model{}
	data.Names = names
	for i, a := range names {
		model.Variables = append(model.Variables, sggm.Variable{Name: a})
		for _, b := range names[i+1:] {
			if slices.ContainsFunc(sets, func(set string) bool { return strings.Contains(set, a) && strings.Contains(set, b) }) {
				model.Edges = append(model.Edges, sggm.Edge{A: a, B: b, Stratum: strata[a+b]})
			}
		}
	}
	return data, model
}

func TestABadCliqueCostsOnlyItsOwnStrata(t *testing.T) {
	for name, c := range map[string]struct {
		sets      []string
		good, bad map[string][]sggm.Box
		cause     string
	}{
		"a block without samples": {
			[]string{"ABC", "BCD", "DEF"}, map[string][]sggm.Box{"AB": above("C", 0), "EF": above("D", 0)},
			map[string][]sggm.Box{"CD": above("B", -100)}, "too thin",
		},
		"an integral over ten genes": {
			[]string{"ABCDEFGHIJK", "KLM", "MNO"}, map[string][]sggm.Box{"KL": above("M", 0), "KM": above("L", 0), "NO": above("M", 0)},
			map[string][]sggm.Box{"AK": append(above("B", 0), wide("CDEFGHIJ")), "BK": above("A", 0)}, "too wide",
		},
	} {
		t.Run(name, func(t *testing.T) {
			data, good := cliques(c.good, c.sets...)
			want, err := sggm.Fit(t.Context(), data, good, sggm.Penalty{})
			if err != nil {
				t.Fatal(err)
			}
			lost := len(c.bad)
			maps.Copy(c.bad, c.good)
			_, all := cliques(c.bad, c.sets...)
			got, loss, err := Fit(t.Context(), data, all, sggm.Penalty{})
			if err != nil {
				t.Fatal(err)
			}
			if got.Score != want.Score || len(loss.Edges) != lost || loss.Cliques != 1 {
				t.Errorf("lost %+v and scored %+v, want %+v", loss, got.Score, want.Score)
			}
			if notes := prose.LostStrata("The search", loss.Edges, loss.Cliques, loss.Causes); len(notes) != 1 || !strings.Contains(notes[0], "in 1 clique,") || !strings.Contains(notes[0], c.cause) {
				t.Errorf("the notes are %q", notes)
			}
			if _, err := sggm.Fit(t.Context(), data, all, sggm.Penalty{}); !errors.Is(err, sggm.ErrInput) {
				t.Errorf("the given structure was changed, or its fit fails with %v", err)
			}
		})
	}
}

// wide returns a box that bounds each of some genes.
func wide(genes string) sggm.Box {
	box := sggm.Box{}
	for _, gene := range genes {
		box[string(gene)] = sggm.Interval{Low: 0, High: math.Inf(1)}
	}
	return box
}

func TestAPlainGraphThatCannotBeFittedIsAnError(t *testing.T) {
	data, model := cliques(map[string][]sggm.Box{"AB": above("C", 0)}, "ABC", "CD")
	data.Columns[3] = data.Columns[2]
	if _, loss, err := Fit(t.Context(), data, model, sggm.Penalty{}); !errors.Is(err, sggm.ErrInput) || prose.LostStrata("The search", loss.Edges, loss.Cliques, loss.Causes) != nil {
		t.Errorf("got %v, with the loss %+v", err, loss)
	}
}
