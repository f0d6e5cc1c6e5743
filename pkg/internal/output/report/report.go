// Package report writes self-contained web pages: the report of an analysis,
// that of a replication, and the index of an analysis's versions.
//
// A report carries its results as JSON, and a script draws only the part in
// view, so it opens at once however many subsets there are. limits.go bounds
// the findings that it carries.
package report

import (
	"io"

	"github.com/sggm-step/sggm-step/pkg/evidence"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/symbols"
	"github.com/sggm-step/sggm-step/pkg/internal/input/quality"
	"github.com/sggm-step/sggm-step/pkg/internal/links/changes"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/plotdata"
	"github.com/sggm-step/sggm-step/pkg/internal/output/methods"
	"github.com/sggm-step/sggm-step/pkg/internal/output/sentences"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// Run is all that a report shows.
type Run struct {
	Title   string // names the data set
	Version string // of the program
	// Genes and Samples count what remained after filtering.
	Genes, Samples int
	// Pairs is the number of gene pairs that the q-values of strata allow for.
	Pairs    int
	Settings []Setting
	Warnings []string
	// Before and After describe the samples around normalization. After is
	// empty if there was none.
	Before, After []quality.Spread
	// Unusual are the samples that are unlike the others.
	Unusual []quality.UnusualSample
	LeftOut []remarks.Omission
	// Unasked are the other genes of the input that are in no subset. The methods that stored none have no ListsEveryGene.
	Unasked        []string
	ListsEveryGene bool
	// Symbols shows the genes, which all else has by their ids. Only the Rewiring is labelled already.
	Symbols *symbols.Table
	// Methods is empty for an earlier method.
	Methods methods.Text
	Subsets []Subset

	// EarlierMethod says that the analysis was planned before there were findings.
	EarlierMethod bool
	// Families is empty if no link was tested against a context. Then so are the Contexts and the Findings.
	Families []findings.Family
	// Contexts and Findings are in order, best first.
	Contexts []findings.Tally
	Findings []Finding

	// Rewiring may be nil. Modulators are the context genes of its significant rows. NextSteps are shown if there are no findings.
	Modulators []string
	Rewiring   *sentences.Rewiring
	NextSteps  []string
	// Changes is nil unless the analysis IsVersion, with one before it.
	IsVersion bool
	Changes   *changes.Comparison
}

// Finding is a link that varies with a context.
type Finding struct {
	*findings.Finding
	// Subset is an index in Run.Subsets.
	Subset int
	// HasStratum says that the subset's best-scoring model has a stratum on the pair.
	HasStratum bool
}

// Setting is an option of the run.
type Setting struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// Subset is the result for one subset of the genes.
type Subset struct {
	Name        string
	Model       *sggm.Model
	PlainScore  float64
	ChainScores []float64
	Notes       []string
	Evidence    *evidence.Assessment // with its q-values set; may be nil
	Pictures    []plotdata.Picture
	// ValidatedStrata counts the strata of validated.json.
	ValidatedStrata int
	// Networks has the edges of Plain in the groups of each column. Both may be nil.
	Plain    *sggm.Model
	Networks []findings.Networks
}

var analysisPage = newPage("analysis.html",
	"results", "stratum-plots", "strata", "finding-plots", "finding", "contexts", "guide", "rewiring-plot", "rewiring", "answer", "findings",
	"layout", "network", "group-networks", "graph-card", "subsets", "gene", "gene-search", "data", "changes", "main")

// Write writes the page. The same run gives the same bytes.
func Write(w io.Writer, run Run) error {
	results := newResults(run)
	return analysisPage.write(w, run.Title, newStaticPart(run, results), results)
}
