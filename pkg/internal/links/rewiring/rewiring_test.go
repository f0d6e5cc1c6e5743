package rewiring

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/links/caveats"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/subjects"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

type module = func(float64) float64

// cohortOf has some modules, each a subset, and the programme that they may change with.
func cohortOf(samples int, modules ...module) (caveats.Cohort, Options) {
	genes, programme := scenario.Programmed{Modules: modules}.Draw(0, samples)
	var o Options
	for names := range slices.Chunk(genes.Names, scenario.ModuleGenes) {
		o.Subsets = append(o.Subsets, Subset{strings.TrimSuffix(names[0], "_0"), names})
	}
	return caveats.Cohort{Data: statistic.Data{Genes: genes, Programmes: []expression.Covariate{{Name: "p", Numbers: programme}}}}, o
}

func tested(t testing.TB, c caveats.Cohort, o Options) *Table {
	t.Helper()
	table, err := Test(t.Context(), c, o)
	if err != nil || !table.IsSound() {
		t.Fatalf("got a table that is not sound, or %v", err)
	}
	return table
}

func (t *Table) row(name, context string) Row {
	return t.Rows[slices.IndexFunc(t.Rows, func(r Row) bool { return t.Pools[r.Pool].Name == name && t.Contexts[r.Context].Name == context })]
}

// labelled names each sample from its number and its programme.
func labelled(c caveats.Cohort, name string, label func(s int, programme float64) any) expression.Covariate {
	scores := c.Data.Programmes[0].Numbers
	return expression.Covariate{Name: name, Labels: lists.Map(lists.Sequence(len(scores)), func(s int) string { return fmt.Sprint(label(s, scores[s])) })}
}

func TestARewiredGeneIsFoundWithItsEffect(t *testing.T) {
	c, o := cohortOf(600, scenario.Rising, scenario.Steady)
	c.Data.Contexts = []expression.Covariate{
		labelled(c, "half", func(_ int, p float64) any { return p > 0 }),
		labelled(c, "three", func(s int, p float64) any { return map[bool]int{false: s % 2, true: 2}[p > 0] }),
	}
	table := tested(t, c, o)
	for _, context := range []string{"p", "half", "three"} {
		for _, name := range []string{"M0_3", "M0"} {
			r := table.row(name, context)
			if !r.IsSignificant() || math.Abs(r.Effect-0.6) > 0.12 {
				t.Fatalf("%s by %s: got %+v, want an effect of 0.6", name, context, r)
			}
			links := table.LinksOf(r)
			if l := links[len(links)/2]; math.Abs(l.R(0)-0.15) > 0.15 || math.Abs(l.R(1)-0.75) > 0.15 || l.Z() <= 0 || links[0].Z() < l.Z() {
				t.Errorf("%s by %s: got the links %v", name, context, links)
			}
		}
		if r := table.row("M1", context); r.IsSignificant() || r.Effect > 0.1 {
			t.Errorf("a steady module by %s: got %+v", context, r)
		}
	}
	if claim := table.ClaimOf(table.row("M0_3", "three")); claim.Level != "2" || len(claim.Links) != scenario.ModuleGenes-1 {
		t.Errorf("got %+v", claim)
	}
}

// falseShare returns that of the rows with p <= 0.05.
func falseShare(table *Table) float64 {
	return stat.Mean(lists.Indicator(lists.Map(table.Rows, func(r Row) bool { return r.P <= 0.05 })), nil)
}

func TestSteadyLinksPassNoMoreOftenThanChance(t *testing.T) {
	c, o := cohortOf(120, slices.Repeat([]module{scenario.Steady}, 60)...)
	c.Data.Contexts = []expression.Covariate{labelled(c, "unequal", func(s int, _ float64) any { return min(s%8, 3) })}
	// A gene's mean and spread may follow the context.
	for _, gene := range c.Data.Genes.Columns {
		for s, p := range c.Data.Programmes[0].Numbers {
			gene[s] = p + gene[s]*(1+0.15*p)
		}
	}
	if share := falseShare(tested(t, c, o)); share > 0.07 || share < 0.01 {
		t.Errorf("%.3f of the rows have p <= 0.05", share)
	}
}

func TestCopiesOfASampleCountAsOneSubject(t *testing.T) {
	c, o := cohortOf(80, slices.Repeat([]module{scenario.Steady}, 30)...)
	rng := rand.New(rand.NewPCG(1, 1))
	thrice := func(x []float64) []float64 {
		return lists.Map(slices.Repeat(x, 3), func(value float64) float64 { return value + 0.1*rng.NormFloat64() })
	}
	c.Data.Genes.Columns, c.Data.Programmes[0].Numbers = lists.Map(c.Data.Genes.Columns, thrice), thrice(c.Data.Programmes[0].Numbers)
	without := falseShare(tested(t, c, o))
	c.Data.Subjects = subjects.New(slices.Repeat(lists.Numbered("patient", 80), 3))
	if with := falseShare(tested(t, c, o)); with > 0.07 || without < 0.5 {
		t.Errorf("%.3f of the rows have p <= 0.05 with the subjects, and %.3f without", with, without)
	}
}

func TestCountingNoiseIsNoRewiring(t *testing.T) {
	c, o := cohortOf(3000, func(float64) float64 { return 0.8 })
	rng := rand.New(rand.NewPCG(1, 1))
	for _, gene := range c.Data.Genes.Columns {
		for s, p := range c.Data.Programmes[0].Numbers {
			gene[s] = math.Log2(1 + distuv.Poisson{Lambda: 40 * math.Exp(0.7*p+0.5*gene[s]), Src: rng}.Rand())
		}
	}
	if r := tested(t, c, o).row("M0", "p"); !r.IsSignificant() {
		t.Errorf("the noise does not show: %+v", r)
	}
	c.Measured, c.LibrarySizes, c.Scale = map[string][]float64{}, slices.Repeat([]float64{1e6}, 3000), findings.Scale{OffBelow: 1, AreLogs: true}
	for g, name := range c.Data.Genes.Names {
		c.Measured[name] = c.Data.Genes.Columns[g]
	}
	if r := tested(t, c, o).row("M0", "p"); r.IsSignificant() {
		t.Errorf("with the reads known: %+v", r)
	}
}

func TestCaveatsReachTheRows(t *testing.T) {
	c, o := cohortOf(300, scenario.Rising, scenario.Rising)
	scores := c.Data.Programmes[0].Numbers
	c.Data.Contexts = []expression.Covariate{labelled(c, "half", func(_ int, p float64) any { return p > 0 })}
	c.Measured, c.Scale = map[string][]float64{}, findings.Scale{OffBelow: 3, AreLogs: true}
	for g, name := range c.Data.Genes.Names {
		c.Measured[name] = lists.Map(lists.Sequence(300), func(s int) float64 {
			if name == "M1_0" && scores[s] < 0 {
				return c.Data.Genes.Columns[g][s]
			}
			return 12 + c.Data.Genes.Columns[g][s]
		})
	}
	want := func(name, context string, caveats findings.Caveats) {
		t.Helper()
		if r := tested(t, c, o).row(name, context); r.Caveats != caveats {
			t.Errorf("%s by %s has the caveats %v, want %v", name, context, r.Caveats.Codes(), caveats.Codes())
		}
	}
	want("M1_0", "half", findings.GeneOff)
	want("M1", "half", 0)
	// Within each half the programme changes nothing.
	want("M0_0", "p", findings.Confounded)
	c.Data.Covariates = []expression.Covariate{labelled(c, "batch", func(s int, p float64) any { return p > 0 != (s%60 == 0) })}
	want("M0_0", "half", findings.Confounded)
	c.Data.Covariates = []expression.Covariate{labelled(c, "batch", func(s int, p float64) any { return p > 0 != (s%8 == 0) })}
	want("M0_0", "half", 0)
	c.LibrarySizes = lists.Map(scores, func(p float64) float64 { return 1e7 * math.Exp(p) })
	want("M0", "half", findings.Depth)
}

func TestOnlyASubsetAboveTheRestStandsOut(t *testing.T) {
	mild := func(p float64) float64 { return 0.45 + math.Copysign(0.12, p) }
	c, o := cohortOf(2000, append(slices.Repeat([]module{mild}, 7), scenario.Rising)...)
	table := tested(t, c, o)
	tally := table.Tallies()[0]
	notable := lists.Map(table.Notable(tally), func(i int) string { return table.Pools[table.Rows[i].Pool].Name })
	if !tally.IsBroad() || len(tally.Subsets) != 8 || !slices.Equal(notable, []string{"M7"}) {
		t.Errorf("got %+v, of which %v are notable", tally, notable)
	}
}

func TestAGeneHasOneRowAndFindsPartnersInAllItsSubsets(t *testing.T) {
	c, o := cohortOf(100, scenario.Steady, scenario.Steady)
	o.Subsets[1].Genes = append([]string{"M0_0", "M0_1"}, o.Subsets[1].Genes...)
	table := tested(t, c, o)
	if len(table.Rows) != 22 || table.row("M0_0", "p").Links != 19 || table.row("M0_2", "p").Links != 9 {
		t.Errorf("got %d rows, with %+v and %+v", len(table.Rows), table.row("M0_0", "p"), table.row("M0_2", "p"))
	}
}

func TestTheModulatorOfAGeneLeadsOnAnyThreads(t *testing.T) {
	c, o := cohortOf(300, scenario.Rising, scenario.Steady)
	o.Focus, o.Threads = []string{"M0_0"}, 1
	o.Modulators = scenario.Join(c.Data.Genes, sggm.Data{Names: []string{"modulator"}, Columns: [][]float64{c.Data.Programmes[0].Numbers}})
	table := tested(t, c, o)
	m := table.Modulations()[0]
	if m.Tested != 20 || len(m.Rows) != 1 || table.Contexts[table.Rows[m.Rows[0]].Context].Name != "modulator" || table.row("M0_0", "M0_1").Links != 8 {
		t.Errorf("got %+v, and %+v against a partner", m, table.row("M0_0", "M0_1"))
	}
	o.Threads = 5
	if diff := cmp.Diff(table, tested(t, c, o), cmp.AllowUnexported(Row{})); diff != "" {
		t.Errorf("on 5 threads:\n%s", diff)
	}
}

func TestARetestFollowsThePatternOfTheClaim(t *testing.T) {
	c, o := cohortOf(300, scenario.Rising)
	table := tested(t, c, o)
	for name, second := range map[string]struct {
		module      module
		least, most float64
	}{
		"the same": {scenario.Rising, 4, 99}, "steady": {scenario.Steady, -2.5, 2.5}, "reversed": {func(p float64) float64 { return scenario.Rising(-p) }, -99, -4},
	} {
		genes, programme := scenario.Programmed{Modules: []module{second.module}}.Draw(300, 600)
		r, err := NewRetester(t.Context(), statistic.Data{Genes: genes}, 1)
		if err != nil {
			t.Fatal(err)
		}
		got := r.Along(expression.Covariate{Numbers: programme}, nil, "")(table.ClaimOf(table.row("M0_0", "p")))
		if got.Z < second.least || got.Z > second.most || got.Along*got.Z < 0 {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

func TestOddGenesAndTinyCohortsGiveRowsThatCanBeStored(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for round := range 200 {
		n := 3 + rng.IntN(70)
		c, o := cohortOf(n, scenario.Rising)
		c.Measured, c.Scale, o.Focus, o.Modulators = map[string][]float64{}, findings.Scale{OffBelow: float64(round % 2)}, []string{"M0_0"}, c.Data.Genes
		c.Data.Contexts = []expression.Covariate{labelled(c, "a", func(s int, _ float64) any { return s % 2 }), labelled(c, "b", func(s int, _ float64) any { return s % 4 })}
		if round%3 == 0 {
			c.Data.Subjects = subjects.New(lists.Map(lists.Sequence(n), func(s int) string { return fmt.Sprint(s / 2) }))
		}
		for g, gene := range c.Data.Genes.Columns {
			odd := []func(int) float64{
				func(int) float64 { return math.NaN() }, func(int) float64 { return -9 }, func(s int) float64 { return math.Round(gene[s]) },
				func(s int) float64 { return c.Data.Genes.Columns[0][s] }, func(s int) float64 { return float64(s % 2) }, func(s int) float64 { return c.Data.Programmes[0].Numbers[s] },
			}[rng.IntN(6)]
			share := []float64{0, 0.3, 1}[rng.IntN(3)]
			for s := range gene {
				if rng.Float64() < share {
					gene[s] = odd(s)
				}
			}
			c.Measured[c.Data.Genes.Names[g]] = gene
		}
		if _, err := json.Marshal(tested(t, c, o)); err != nil {
			t.Fatalf("round %d: %v", round, err)
		}
	}
}

func BenchmarkRewiring(b *testing.B) {
	c, o := cohortOf(500, slices.Repeat([]module{scenario.Steady}, 100)...)
	o.Subsets, o.Threads = []Subset{{"all", c.Data.Genes.Names}}, 1
	for b.Loop() {
		tested(b, c, o)
	}
}
