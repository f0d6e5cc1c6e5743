package results

import (
	"math"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/replication"
	"github.com/sggm-step/sggm-step/pkg/internal/links/rewiring"
	"github.com/sggm-step/sggm-step/pkg/internal/output/sentences"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/programmes"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// hasRewiring reports whether the analysis has the tables rewiring and link_tests.
func (r *Results) hasRewiring() bool {
	return r.selection != nil && r.stored.Plan.Method >= workdir.RewiringMethod
}

// Programmes returns nil if the analysis has none.
func (r *Results) Programmes() *programmes.Set { return r.stored.Programmes }

// Rewired returns the significant rows of the table rewiring.
func (r *Results) Rewired() (rows []replication.Rewired) {
	for i, row := range r.pooled.Rows {
		if row.IsSignificant() {
			rows = append(rows, replication.Rewired{Claim: r.pooled.ClaimOf(row), Statement: r.rewiring.Claim(row), Caveats: row.Caveats, Effect: row.Effect, Q: row.Q, Rank: i + 1})
		}
	}
	return rows
}

// warnOfUnpooled names the contexts that some genes or subsets could not be tested against.
func (r *Results) warnOfUnpooled() {
	var contexts []string
	for _, row := range r.rewiring.Rows {
		if !row.IsTested() {
			contexts = append(contexts, r.rewiring.Contexts[row.Context].Name)
		}
	}
	if len(contexts) > 0 {
		r.remarks.Warn("%d of the %d rows of the table rewiring have no test, as a group has too few subjects or samples in which the genes are measured and not zero; their contexts: %s",
			len(contexts), len(r.rewiring.Rows), prose.SomeOf(lists.Distinct(contexts)))
	}
}

func (r *Results) rewiringTable() table {
	type row = rewiring.Row
	t := r.pooled
	partners := func(x row) []string {
		if !x.IsSignificant() || t.Pools[x.Pool].IsSubset {
			return nil
		}
		return lists.Map(t.LinksOf(x), func(l rewiring.Link) string { return l.B })
	}
	ifTested := func(name string, get func(row) float64) field[row] {
		return fieldOf(name, func(x row) float64 {
			if !x.IsTested() {
				return math.NaN()
			}
			return get(x)
		})
	}
	return newTable(workdir.RewiringTable, t.Rows, withSymbols(r, []field[row]{
		fieldOf("kind", func(x row) string { return poolKind(t.Pools[x.Pool].IsSubset) }),
		fieldOf("name", func(x row) string { return t.Pools[x.Pool].Name }),
		fieldOf("context", func(x row) string { return t.Contexts[x.Context].Name }),
		fieldOf("context_kind", func(x row) string { return t.Contexts[x.Context].Kind.String() }),
		fieldOf("links", func(x row) int { return x.Links }),
		fieldOf("partners", func(x row) string { return strings.Join(partners(x), ";") }),
		ifTested("effect", func(x row) float64 { return x.Effect }),
		ifTested("p_value", func(x row) float64 { return x.P }),
		ifTested("q_value", func(x row) float64 { return x.Q }),
		fieldOf("caveat", func(x row) string { return strings.Join(x.Caveats.Codes(), ";") }),
		fieldOf("sentence", func(x row) string { return r.rewiring.Sentence(x).String() + "." }),
		fieldOf("level", func(x row) string {
			if levels := t.Contexts[x.Context].Levels; levels != nil && x.IsTested() {
				return levels[x.Level]
			}
			return ""
		}),
		fieldOf("stands_out", func(x row) bool { return x.StandsOut }),
	},
		symbolField("name", r.symbols, func(x row) []string { return ifGene(t.Pools[x.Pool].Name, !t.Pools[x.Pool].IsSubset) }),
		symbolField("context", r.symbols, func(x row) []string {
			return ifGene(t.Contexts[x.Context].Name, t.Contexts[x.Context].Kind == findings.Gene)
		}),
		symbolField("partners", r.symbols, partners)))
}

func poolKind(isSubset bool) string {
	if isSubset {
		return "subset"
	}
	return "gene"
}

// programmeTables returns each programme's genes, from the highest weight down, and the samples' scores.
func (r *Results) programmeTables() []table {
	type weight struct {
		programme, gene string
		weight          float64
	}
	set := r.Programmes()
	var weights []weight
	scores := []field[int]{fieldOf("sample", func(s int) string { return r.stored.Samples[s] })}
	for _, p := range set.Programmes {
		for _, g := range lists.Descending(p.Weights) {
			weights = append(weights, weight{p.Name, set.Genes[g], p.Weights[g]})
		}
		scores = append(scores, fieldOf(p.Name, func(s int) float64 { return p.Scores[s] }))
	}
	return []table{
		newTable(workdir.ProgrammesTable, weights, withSymbols(r, []field[weight]{
			fieldOf("programme", func(w weight) string { return w.programme }),
			fieldOf("gene", func(w weight) string { return w.gene }),
			fieldOf("weight", func(w weight) float64 { return w.weight }),
		}, symbolField("gene", r.symbols, func(w weight) []string { return []string{w.gene} }))),
		newTable(workdir.ProgrammeScoresTable, lists.Sequence(len(r.stored.Samples)), scores),
	}
}

// A summary describes up to mostRewiring contexts, each with up to mostNames subsets and as many genes. A gene in focus gets twice as many.
const mostRewiring, mostNames = 3, 5

func (r *Results) sumUpRewiring(s *workdir.Summary) {
	t := r.rewiring
	var lines text
	var tested int
	if s.Rewired, tested = t.CountRewired(); tested == 0 {
		return
	}
	s.Programmes = len(r.Programmes().Columns())
	names := func(rows []int, most int, name func(rewiring.Row) string) string {
		return strings.Join(lists.Map(lists.Pick(t.Rows, rows[:min(most, len(rows))]), name), ", ")
	}
	pool := func(row rewiring.Row) string { return t.Pools[row.Pool].Name }
	for _, m := range t.Modulations() {
		if lines.line("%s.", sentences.Modulators(m)); len(m.Rows) > 0 {
			lines.line("  Most of all: %s", names(m.Rows, 2*mostNames, func(row rewiring.Row) string { return t.Contexts[row.Context].Name }))
			lines.line("  %s", t.Statement(t.Rows[m.Rows[0]]))
		}
	}
	ranked := slices.DeleteFunc(t.Ranked(), rewiring.Tally.IsEmpty)
	if s.Rewired == 0 {
		lines.line("No rewired gene without a caveat, among %d tested at a false discovery rate of %g.", tested, findings.Threshold)
	} else {
		lines.line("%s, whose links change with a context, among %d tested at a false discovery rate of %g.", prose.Count(s.Rewired, "rewired gene"), tested, findings.Threshold)
	}
	for _, tally := range ranked[:min(len(ranked), mostRewiring)] {
		lines.line("  By %s: %s", t.Label(tally.Context), sentences.Counts(tally))
		for _, about := range t.About(tally.Context, mostNames) {
			lines.line("    %s", about)
		}
		if lead := t.SubsetsLead(tally); lead != "" {
			lines.line("    %s%s", lead, names(t.Notable(tally), mostNames, pool))
		}
		if len(tally.Genes) > 0 {
			lines.line("    Genes: %s", names(tally.Genes, mostNames, pool))
		}
	}
	if len(ranked) > mostRewiring {
		lines.line("  and %s in rewiring.tsv", prose.Count(len(ranked)-mostRewiring, "more context"))
	}
	if len(ranked) > 0 && len(ranked[0].Genes) > 0 {
		lines.line("  %s", t.Statement(t.Rows[ranked[0].Genes[0]]))
	}
	s.TopRewiring = lines
}
