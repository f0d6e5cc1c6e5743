// Package changes says what differs between two versions of an analysis.
package changes

import (
	"github.com/sggm-step/sggm-step/pkg/internal/replication"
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

// Row is a finding or an edge of either version.
type Row struct {
	// IsEdge tells an edge from a finding. An edge has only Subset, A, B, Change, Note, InThis and InEarlier.
	IsEdge bool
	// Subset, Context and Claim are those of this version, if it has the row.
	Subset, A, B, Context string
	IsColumn              bool
	Claim                 prose.Phrase
	Change                Change
	// Note explains the Change, where InThis and InEarlier do not suffice.
	Note string
	// InThis and InEarlier say whose table has the row.
	InThis, InEarlier bool
	// Rank is the finding's row in this version's table, from 1, or else 0.
	Rank int
	// Q and EarlierQ are the finding's q-values. Each is NaN where its version lacks the finding.
	Q, EarlierQ float64
	// EarlierContext is that of the earlier finding. It differs from Context where the best context has passed to a twin.
	EarlierContext string
	// Added is the earlier finding's test on the added samples alone. It is nil without such a finding, or such samples.
	Added *replication.Result
}

// Comparison is all that differs between a version and the one before it.
type Comparison struct {
	// Earlier is the fingerprint of that version, which names its folder.
	Earlier string
	// Headline sums it up in a line.
	Headline string
	// Differences are sentences on the input and the options, and Limits on what could not be compared.
	Differences, Limits []string
	// Rows has the findings and then the edges. Of each, those that are new or lost come first.
	Rows []Row
	// Added tallies the earlier findings' tests on the AddedSamples: those that are new and independent of the earlier ones.
	Added        replication.Tally
	AddedSamples int
	// Unannounced is to be handed to the comparison of the next version with this one.
	Unannounced []Baseline
}

// Baseline is a finding that crossed the threshold without being news, with the strength that it had before.
// Its JSON is part of the stored format.
type Baseline struct {
	A string `json:"a"`
	B string `json:"b"`
	// Column is empty for a context gene.
	Column string  `json:"column,omitempty"`
	Z      float64 `json:"z"`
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
