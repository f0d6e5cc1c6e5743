package pipeline

import (
	"github.com/sggm-step/sggm-step/pkg/internal/output/results"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
)

// Summary sums up a finished analysis.
type Summary struct {
	// Output is the folder with the results. Reused says that they were there already.
	Output string `json:"-"`
	Reused bool   `json:"-"`
	// EarlierMethod says that the analysis was planned by a release whose method gives
	// less than this one's, such as no caveats. Job.Recompute renews it.
	EarlierMethod bool `json:"-"`

	// Genes and Samples count those that are in a subset.
	Genes   int `json:"genes"`
	Samples int `json:"samples"`
	// Subjects counts those of FindingOptions.SubjectColumn, and is 0 without it.
	Subjects int `json:"subjects,omitempty"`
	// Subsets were fitted, and Failed ones could not be.
	Subsets int `json:"subsets"`
	Failed  int `json:"failed"`
	Edges   int `json:"edges"`
	// Of the Strata, so many were Tested, and so many are Supported at evidence.Threshold.
	Strata    int `json:"strata"`
	Tested    int `json:"tested"`
	Supported int `json:"supported"`
	// Score and PlainScore are sums over the subsets.
	Score      float64 `json:"score"`
	PlainScore float64 `json:"plain_score"`
	// LeftOut and Warnings count the rows of the table left_out and the manifest's warnings.
	LeftOut  int `json:"left_out"`
	Warnings int `json:"warnings"`
	// Filled counts the missing values that the searches filled, over all subsets.
	Filled int `json:"filled,omitempty"`
	// Findings state the best supported strata in words, in the order of the table strata.
	// For the table findings, see TopFindings.
	Findings []string `json:"findings"`

	// Screened says that links were tested against contexts. The fields below are empty otherwise.
	Screened bool `json:"screened,omitempty"`
	// PairsTested is the most gene pairs that were tested against the context genes or any one column.
	PairsTested int `json:"pairs_tested,omitempty"`
	// FindingCount counts the rows of the table findings.
	FindingCount int `json:"finding_count,omitempty"`
	// WithCaveat counts those of them that have a caveat, and Caveats those with each, as in "gene_off: 11".
	WithCaveat int      `json:"with_caveat,omitempty"`
	Caveats    []string `json:"caveats,omitempty"`
	// TopContexts name the contexts with the most findings, as in "er_status: 108 links".
	TopContexts []string `json:"top_contexts,omitempty"`
	// TopFindings state the best findings in words, those without a caveat first.
	TopFindings []string `json:"top_findings,omitempty"`

	// NextSteps say what else to try, if there are no findings.
	NextSteps []string `json:"next_steps,omitempty"`

	// Programmes counts those that were tested as contexts.
	Programmes int `json:"programmes,omitempty"`
	// Rewired counts the genes that have a significant row without a caveat in the table rewiring.
	Rewired int `json:"rewired,omitempty"`
	// TopRewiring sums that table up in lines of text: the contexts that matter, with their most rewired subsets and genes.
	TopRewiring []string `json:"top_rewiring,omitempty"`

	// Changes sums up in a line how a versioned analysis differs from the version before it, if
	// there is one. Differences then say what differed in the input and the options, and what could not be compared.
	Changes     string   `json:"changes,omitempty"`
	Differences []string `json:"differences,omitempty"`
	// NewFindings counts the findings that are news in a versioned analysis: those that are new in the
	// table changes, or all of a first version. It is 0 if an earlier run has reported this version already.
	NewFindings int `json:"new_findings,omitempty"`
	// NewRewired counts the Rewired genes that are news in the same way.
	NewRewired int `json:"new_rewired,omitempty"`
}

// Lines returns the summary as text for a person.
func (s *Summary) Lines() []string { return results.Lines(workdir.Summary(*s)) }
