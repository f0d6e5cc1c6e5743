package report

import (
	"io"

	"github.com/sggm-step/sggm-step/pkg/internal/input/names/symbols"
	"github.com/sggm-step/sggm-step/pkg/internal/links/replication"
	"github.com/sggm-step/sggm-step/pkg/internal/output/methods"
)

// Replication is all that the report of a replication shows.
type Replication struct {
	Version       string // of the program
	First, Second Cohort
	Warnings      []string
	// Results has the findings, in the order of their table, and then the supported strata.
	Results []replication.Result
	// Rewiring has the significant rows of that table.
	Rewiring []replication.Result
	Symbols  *symbols.Table
	Methods  methods.Text
}

// Cohort describes one of the two datasets of a replication.
type Cohort struct {
	Title   string
	Samples int
	// Settings have the same names, in the same order, in both cohorts.
	Settings []Setting
}

var replicationPage = newPage("replication/replication.html",
	"replication/results", "replication/effects", "replication/rewiring", "replication/summary", "replication/result", "replication/list", "replication/main")

// WriteReplication writes the page. The same replication gives the same bytes.
func WriteReplication(w io.Writer, r Replication) error {
	view := newReplicationView(r)
	return replicationPage.write(w, "Replication of "+r.First.Title+" in "+r.Second.Title, newStaticReplication(view), view)
}
