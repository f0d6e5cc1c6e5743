package report

import (
	"cmp"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/replication"
	"github.com/sggm-step/sggm-step/pkg/internal/links/rewiring"
	"github.com/sggm-step/sggm-step/pkg/internal/output/sentences"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// rewiringView is the table rewiring, as far as it is significant.
type rewiringView struct {
	// Of the Tested genes, so many are Rewired without a caveat.
	Rewired int `json:"rewired"`
	Tested  int `json:"tested"`
	// Contexts has every programme and column, those that rewire most first.
	Contexts []rewiringContext `json:"contexts"`
	Focus    []focusView       `json:"focus"`
	// Rows are those that the page lists, best first, and those with a caveat last. Count counts all.
	Rows  []rewiredView `json:"rows"`
	Count int           `json:"count"`
}

type rewiringContext struct {
	contextKey
	Label  prose.Phrase   `json:"label"`
	About  []prose.Phrase `json:"about"`
	Counts string         `json:"counts"`
	// Matters is false if it has no significant row.
	Matters bool `json:"matters"`
	// SubsetsLead introduces the Subsets. Those and the Genes are the ranks of its leading rows.
	SubsetsLead string `json:"subsetsLead"`
	Subsets     []int  `json:"subsets"`
	Genes       []int  `json:"genes"`
}

type focusView struct {
	Summary prose.Phrase `json:"summary"`
	Rows    []int        `json:"rows"`
}

type rewiredView struct {
	Rank      int             `json:"rank"` // its row in rewiring.tsv, from 1
	Name      string          `json:"name"`
	IsSubset  bool            `json:"isSubset,omitempty"`
	Context   contextKey      `json:"context"`
	Statement prose.Phrase    `json:"statement"`
	Caveats   []string        `json:"caveats,omitempty"`
	Doubts    []prose.Phrase  `json:"doubts,omitempty"`
	StandsOut bool            `json:"standsOut,omitempty"`
	Effect    float64         `json:"effect"`
	P         float64         `json:"p"`
	Q         float64         `json:"q"`
	Pooled    int             `json:"pooled"`
	Groups    [2]prose.Phrase `json:"groups"`
	Samples   [2]int          `json:"samples"`
	// Links are those that change most. Each has its label, and its r in each group.
	Links [][3]any `json:"links"`
}

// leadingNames is how many subsets and genes of a context, or modulators of a gene, the first view names. aboutGenes describe each end of a programme.
const leadingNames, aboutGenes = 10, 8

// newRewiringView returns nil if nothing was tested.
func newRewiringView(t *sentences.Rewiring) *rewiringView {
	if t == nil || len(t.Rows) == 0 {
		return nil
	}
	view := &rewiringView{Contexts: []rewiringContext{}, Focus: []focusView{}, Rows: []rewiredView{}}
	view.Rewired, view.Tested = t.CountRewired()
	var listed []int
	leading := func(rows []int) []int {
		listed = append(listed, first(rows, leadingNames)...)
		return lists.Map(first(rows, leadingNames), func(i int) int { return i + 1 })
	}
	for _, tally := range t.Ranked() {
		c, lead := t.Contexts[tally.Context], t.SubsetsLead(tally)
		own := rewiringContext{
			contextKey: contextKey{c.Name, c.Kind}, Label: t.Label(tally.Context), About: orEmpty(t.About(tally.Context, aboutGenes)), Counts: sentences.Counts(tally),
			Matters: !tally.IsEmpty(), SubsetsLead: lead, Subsets: []int{}, Genes: leading(tally.Genes),
		}
		if lead != "" {
			own.Subsets = leading(t.Notable(tally))
		}
		view.Contexts = append(view.Contexts, own)
	}
	for _, m := range t.Modulations() {
		view.Focus = append(view.Focus, focusView{sentences.Modulators(m), leading(m.Rows)})
	}
	cleanFirst := func(i, j int) int {
		return cmp.Or(cmp.Compare(min(1, t.Rows[i].Caveats), min(1, t.Rows[j].Caveats)), cmp.Compare(i, j))
	}
	significant := lists.Marked(lists.Map(t.Rows, rewiring.Row.IsSignificant))
	slices.SortFunc(significant, cleanFirst)
	view.Count = len(significant)
	// The genes and the subsets of each programme and column get a share, as do the modulators of each gene.
	classes := lists.Map(lists.Pick(t.Rows, significant), func(r rewiring.Row) [2]int {
		if t.Contexts[r.Context].Kind == findings.Gene {
			return [2]int{-1, r.Pool}
		}
		return [2]int{r.Context, lists.Count([]bool{t.Pools[r.Pool].IsSubset})}
	})
	listed = lists.Distinct(append(listed, lists.Pick(significant, first(byPriority(classes), maxRewired))...))
	slices.SortFunc(listed, cleanFirst)
	for _, i := range listed {
		view.Rows = append(view.Rows, newRewiredView(t, i))
	}
	return view
}

func newRewiredView(t *sentences.Rewiring, i int) rewiredView {
	r := t.Rows[i]
	pool, c := t.Pools[r.Pool], t.Contexts[r.Context]
	return rewiredView{
		Rank: i + 1, Name: pool.Name, IsSubset: pool.IsSubset, Context: contextKey{c.Name, c.Kind}, Statement: t.Statement(r),
		Caveats: r.Caveats.Codes(), Doubts: t.Caveats(r), StandsOut: r.StandsOut,
		Effect: rounded(r.Effect, 'f', 2), P: rounded(r.P, 'g', chanceDigits), Q: rounded(r.Q, 'g', chanceDigits), Pooled: r.Links, Groups: t.Groups(r), Samples: r.Detail.Samples,
		Links: lists.Map(first(t.LinksOf(r), maxRewiredLinks), func(l rewiring.Link) [3]any {
			if pool.IsSubset {
				return [3]any{l.A + " – " + l.B, l.R(0), l.R(1)}
			}
			return [3]any{l.B, l.R(0), l.R(1)}
		}),
	}
}

// rewiredTable is the replication of the table rewiring.
type rewiredTable struct {
	// Summary and Count cover all rows, whether the page lists them or not.
	Summary   string                 `json:"summary"`
	Count     int                    `json:"count"`
	Obstacles []replication.Obstacle `json:"obstacles"`
	Listed    []rewiredResult        `json:"listed"`
}

type rewiredResult struct {
	retestView
	Name     string     `json:"name"`
	IsSubset bool       `json:"isSubset,omitempty"`
	Context  contextKey `json:"context"`
	Caveats  []string   `json:"caveats,omitempty"`
	First    float64    `json:"first"`
	Second   *float64   `json:"second,omitempty"`
}

// newRewiredTable returns nil if there are no results.
func newRewiredTable(results []replication.Result, book geneBook) *rewiredTable {
	if len(results) == 0 {
		return nil
	}
	tally, _ := replication.Count(results)
	listed := first(byPriority(lists.Map(results, func(r replication.Result) replication.Status { return r.Status })), maxListed)
	slices.Sort(listed)
	return &rewiredTable{tallySentences(tally, "rewiring row"), len(results), orEmpty(replication.Obstacles(results)), lists.Map(lists.Pick(results, listed), func(r replication.Result) rewiredResult {
		view := rewiredResult{newRetestView(r), r.Pooled.Name, r.Pooled.IsSubset, contextKey{book.enterContext(r.Context, r.Kind), r.Kind}, r.Caveats.Codes(), rounded(r.Pooled.Effect, 'f', 2), nil}
		if !view.IsSubset {
			view.Name = book.enterOne(view.Name)
		}
		if r.Status != replication.NotTestable {
			view.Second = new(rounded(r.Pooled.Second.Along, 'f', 2))
		}
		return view
	})}
}
