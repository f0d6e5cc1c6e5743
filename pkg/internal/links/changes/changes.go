// Package changes says what differs between two versions of an analysis.
package changes

import (
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/replication"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// Change says what became of a finding or an edge.
type Change string

// The changes.
const (
	// New is in this version, and the earlier one's data did not show it as clearly.
	New Change = "new"
	// Kept is in both versions, or in one while the other's data show it about as clearly.
	Kept Change = "kept"
	// Lost was in the earlier version, and this one's data show it clearly less.
	Lost Change = "lost"
	// NotTested is in one version, and the other did not look for it.
	NotTested Change = "not_tested"
)

// Row is a finding, an edge or a rewired gene or subset of either version. Its JSON is part of the stored format.
type Row struct {
	// IsEdge tells an edge from a finding. An edge has only Subset, A, B, Change, Note, InThis and InEarlier.
	IsEdge bool `json:"edge,omitempty"`
	// IsRewiring marks the row of a rewired gene, which is A, or of a rewired Subset. HasCaveat is set only for those.
	IsRewiring bool `json:"rewiring,omitempty"`
	HasCaveat  bool `json:"caveat,omitempty"`
	// Subset, Context and Claim are those of this version, if it has the row.
	Subset      string       `json:"subset"`
	A           string       `json:"a"`
	B           string       `json:"b"`
	Context     string       `json:"context,omitempty"`
	IsColumn    bool         `json:"column,omitempty"`
	IsProgramme bool         `json:"programme,omitempty"`
	Claim       prose.Phrase `json:"claim,omitempty"`
	Change      Change       `json:"change"`
	// Note explains the Change, where InThis and InEarlier do not suffice.
	Note string `json:"note,omitempty"`
	// InThis and InEarlier say whose table has the row.
	InThis    bool `json:"in_this,omitempty"`
	InEarlier bool `json:"in_earlier,omitempty"`
	// Rank and EarlierRank are its rows in the two versions' tables, from 1, or else 0.
	Rank        int `json:"rank,omitempty"`
	EarlierRank int `json:"earlier_rank,omitempty"`
	// Q and EarlierQ are the finding's q-values. Each is NaN where its version lacks the finding.
	Q, EarlierQ float64 `json:"-"`
	// EarlierContext is that of the earlier finding. It differs from Context where the best context has passed to a twin.
	EarlierContext string `json:"earlier_context,omitempty"`
	// Added is the earlier finding's test on the added samples alone. It is nil without such a finding, or such samples.
	Added *replication.Result `json:"-"`
}

// Kind returns that of the row's context.
func (r Row) Kind() findings.Kind {
	switch {
	case r.IsColumn:
		return findings.Column
	case r.IsProgramme:
		return findings.Programme
	}
	return findings.Gene
}

// Comparison is all that differs between a version and the one before it. Its JSON is part of the stored format.
type Comparison struct {
	// Earlier is the fingerprint of that version, which names its folder.
	Earlier string `json:"earlier"`
	// Headline sums it up in a line.
	Headline string `json:"headline"`
	// Differences are sentences on the input and the options, and Limits on what could not be compared.
	Differences []string `json:"differences"`
	Limits      []string `json:"limits"`
	// Rows has the findings and then the edges. Of each, those that are new or lost come first.
	Rows []Row `json:"rows"`
	// Rewiring has the significant rows of both tables rewiring, in the same order.
	Rewiring []Row `json:"rewiring,omitempty"`
	// Added tallies the earlier findings' tests on the AddedSamples: those that are new and independent of the earlier ones.
	Added        replication.Tally `json:"added"`
	AddedSamples int               `json:"added_samples"`
	// Unannounced is to be handed to the comparison of the next version with this one.
	Unannounced []Baseline `json:"unannounced,omitempty"`
}

// Baseline is a finding that crossed the threshold without being news, with the strength that it had before.
// Its JSON is part of the stored format.
type Baseline struct {
	A string `json:"a"`
	B string `json:"b"`
	// Column is empty for a context gene, and for a programme.
	Column      string `json:"column,omitempty"`
	IsProgramme bool   `json:"programme,omitempty"`
	// Turn is 1 for a pair's second finding by a context gene.
	Turn int `json:"turn,omitempty"`
	// Rewired is the key of a rewired gene or subset, which has none of the above.
	Rewired *RewiredKey `json:"rewired,omitempty"`
	Z       float64     `json:"z"`
}

// Count returns the number of findings with a change.
func (c *Comparison) Count(change Change) (n int) {
	for _, row := range c.Rows {
		if !row.IsEdge && row.Change == change {
			n++
		}
	}
	return n
}

// CountRewired returns the number of genes that have a rewiring row with a change and no caveat.
func (c *Comparison) CountRewired(change Change) int {
	genes := map[string]bool{}
	for _, row := range c.Rewiring {
		if row.Change == change && row.A != "" && !row.HasCaveat {
			genes[row.A] = true
		}
	}
	return len(genes)
}
