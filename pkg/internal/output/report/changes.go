package report

import (
	"github.com/sggm-step/sggm-step/pkg/internal/links/changes"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/replication"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

type changesView struct {
	Earlier       string      `json:"earlier"`
	EarlierReport string      `json:"earlierReport"` // relative to this one
	Headline      string      `json:"headline"`
	Differences   []string    `json:"differences"`
	Limits        []string    `json:"limits"`
	Findings      changeTable `json:"findings"`
	Edges         changeTable `json:"edges"`
	Rewiring      changeTable `json:"rewiring"`
	// Added sums up the tests on the added samples, if there were any.
	Added       string                        `json:"added,omitempty"`
	StatusNames map[replication.Status]string `json:"statusNames"`
}

type changeTable struct {
	// Counts cover all rows, whether the page lists them or not.
	Counts map[changes.Change]int `json:"counts"`
	Listed []changeRow            `json:"listed"`
}

type changeRow struct {
	Subset    string         `json:"subset"`
	A         string         `json:"a"`
	B         string         `json:"b"`
	Change    changes.Change `json:"change"`
	InThis    bool           `json:"inThis,omitempty"`
	InEarlier bool           `json:"inEarlier,omitempty"`
	Note      string         `json:"note,omitempty"`

	// An edge has none of these.
	Context        string        `json:"context,omitempty"`
	EarlierContext string        `json:"earlierContext,omitempty"` // only if it differs from Context
	Kind           findings.Kind `json:"kind"`
	Claim          prose.Phrase  `json:"claim,omitempty"`
	Rank           int           `json:"rank,omitempty"`
	EarlierRank    int           `json:"earlierRank,omitempty"`
	Q              *float64      `json:"q,omitempty"`
	EarlierQ       *float64      `json:"earlierQ,omitempty"`
	Added          *retestView   `json:"added,omitempty"`
}

// newChangesView returns nil without a comparison.
func newChangesView(c *changes.Comparison, book geneBook) *changesView {
	if c == nil {
		return nil
	}
	view := &changesView{
		Earlier: c.Earlier, EarlierReport: "../" + reportOf(c.Earlier), Headline: c.Headline,
		Differences: orEmpty(c.Differences), Limits: orEmpty(c.Limits), StatusNames: statusNames,
		Findings: newChangeTable(c.Rows, false, book), Edges: newChangeTable(c.Rows, true, book), Rewiring: newChangeTable(c.Rewiring, false, book),
	}
	if c.Added.All() > 0 {
		view.Added = "The earlier version's findings were tested again on the " + prose.Count(c.AddedSamples, "added sample") + " alone. " +
			tallySentences(c.Added, "finding")
	}
	return view
}

func newChangeTable(rows []changes.Row, ofEdges bool, book geneBook) changeTable {
	table := changeTable{Counts: map[changes.Change]int{}, Listed: lists.Map(chooseChanges(rows, ofEdges), book.newChangeRow)}
	for _, row := range rows {
		if row.IsEdge == ofEdges {
			table.Counts[row.Change]++
		}
	}
	return table
}

func (b geneBook) newChangeRow(row changes.Row) changeRow {
	row.A, row.B = b.enterOne(row.A), b.enterOne(row.B)
	row.Context, row.EarlierContext = b.enterContext(row.Context, row.Kind()), b.enterContext(row.EarlierContext, row.Kind())
	view := changeRow{Subset: row.Subset, A: row.A, B: row.B, Change: row.Change, InThis: row.InThis, InEarlier: row.InEarlier, Note: row.Note}
	if row.IsEdge {
		return view
	}
	view.Context, view.Kind, view.Claim, view.Rank, view.EarlierRank = row.Context, row.Kind(), row.Claim, row.Rank, row.EarlierRank
	view.Q, view.EarlierQ = optionalChance(row.Q), optionalChance(row.EarlierQ)
	if row.EarlierContext != row.Context {
		view.EarlierContext = row.EarlierContext
	}
	if row.Added != nil {
		view.Added = new(newRetestView(*row.Added))
	}
	return view
}

// newRanks returns the ranks of the findings that are new. The comparison may be nil.
func newRanks(c *changes.Comparison) map[int]bool {
	if c == nil {
		return nil
	}
	isNew := map[int]bool{}
	for _, row := range c.Rows {
		if !row.IsEdge && row.Change == changes.New {
			isNew[row.Rank] = true
		}
	}
	return isNew
}
