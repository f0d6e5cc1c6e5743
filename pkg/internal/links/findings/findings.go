// Package findings holds what is known of the links that vary with a context: another gene, a programme, or a column of a sample sheet.
package findings

import "slices"

// Threshold is the q-value up to which a link is a finding.
const Threshold = 0.05

// MaxWithPoints is how many of a column's findings keep their samples for a plot. All
// pairs of a large subset can give a million findings, whose samples would fill the memory.
const MaxWithPoints = 500

// Shape says which samples a test compares.
type Shape string

// The shapes of a test.
const (
	// Trend compares the low values of a gene or a quantity with the high ones.
	Trend Shape = "trend"
	// Middle compares its middle values with those at both ends.
	Middle Shape = "middle"
	// Levels compares the levels of a column of labels.
	Levels Shape = "levels"
)

// Screening holds the tests of one subset. Its JSON is part of the stored format.
type Screening struct {
	Samples int `json:"samples"`
	// SampleSet is a digest of which samples those are, unless they are all of the analysis. Earlier releases left it out.
	SampleSet string `json:"sample_set,omitempty"`
	// Genes has a test for each edge that has a context gene: that of its best one.
	Genes []Test `json:"genes"`
	// OwnPool says that the subset's own genes were the contexts, so that no other subset has the same tests.
	OwnPool bool `json:"own_pool,omitempty"`
	// Neighbours has a test for each edge that has a common neighbour, if Genes are those of a pool that adds to them.
	Neighbours []Test `json:"neighbours,omitempty"`
	// Programmes has a test for each edge: that of its best programme.
	Programmes []Test `json:"programmes,omitempty"`
	// Columns has the tests of each of Data.Contexts.
	Columns []ColumnTests `json:"columns,omitempty"`
	// AllPairsOf lists the genes, if every pair of them was tested against the columns.
	AllPairsOf []string `json:"all_pairs_of,omitempty"`
	// Shortfalls count what could not be tested, and is therefore not among the tests.
	Shortfalls []Shortfall `json:"shortfalls,omitempty"`
}

// ColumnTests holds a test for each edge, and those of all pairs given nothing whose P is at most Threshold.
type ColumnTests struct {
	Name  string `json:"name"`
	Tests []Test `json:"tests"`
	// NoPairs says that none of all pairs could be tested. Otherwise UntestedPairs has those that could not.
	NoPairs       bool        `json:"no_pairs,omitempty"`
	UntestedPairs [][2]string `json:"untested_pairs,omitempty"`
}

// Test is the outcome of asking whether the link of A and B is the same in every context.
type Test struct {
	// A sorts before B, and Given are their common neighbours, sorted.
	A     string   `json:"a"`
	B     string   `json:"b"`
	Given []string `json:"given,omitempty"`
	// Indirect says that the pair is not an edge of the plain graph.
	Indirect bool `json:"indirect,omitempty"`
	// Untested says that the samples allowed no test, so that P is 1.
	Untested bool   `json:"-"`
	Context  string `json:"context,omitempty"`
	Shape    Shape  `json:"shape,omitempty"`
	// P allows for the other shapes and context genes of this link in this subset.
	// Above Threshold it may be too low, as the guard against dropouts is then skipped, or too
	// high, as a context gene among many is then only screened.
	P float64 `json:"p"`
	// Z is the size of the test's own statistic, as a standard normal deviate.
	Z float64 `json:"z"`
}

// GivenContext returns the test of a context gene with that gene among Given, where it always is in the regression.
func (t Test) GivenContext() Test {
	if !slices.Contains(t.Given, t.Context) {
		t.Given = append(slices.Clip(t.Given), t.Context)
	}
	return t
}

// Finding is a link that varies with a context. A run can have millions, so pass them by pointer.
type Finding struct {
	// Subset is the index of the screening whose Test this is.
	Subset int
	Test
	// Kind is that of the context, and Family a place in the selection's.
	Kind   Kind
	Family int32
	// WithoutPoints is set past the first MaxWithPoints findings of a column, or of the programmes.
	WithoutPoints bool
	// IsUnmeasurable says that describing it found a group without a correlation, and set nothing else.
	IsUnmeasurable bool
	// PValue also allows for the pair's other subsets, and QValue for all pairs.
	PValue, QValue float64
	// LeastZ is the Z below which the link would not have been selected.
	LeastZ float64

	// The package describe sets the next fields.

	// Shares are those of the samples that lie below each cut of a Trend or a Middle.
	Shares [2]float64
	// Weak and Strong are the two groups of samples whose correlations are reported.
	Weak, Strong Group
	// Others are the remaining levels that a test of Levels compared. A finding without a plot only counts them, in OthersOmitted.
	Others        []Group
	OthersOmitted int
	Verdict       Verdict
	// ExplainedBy names the columns and the programmes that each account for most of the effect.
	ExplainedBy []string
	// ConfoundedWith names the columns that are so like the context that the samples cannot tell which of the two matters.
	ConfoundedWith []string
	// ZerosLeftOut counts the samples that the groups lack, because a gene is zero in them.
	ZerosLeftOut int
	// Profile follows the link along a gene or a quantity. It is empty for Levels, and for a finding without a plot.
	Profile []Step

	// The package caveats sets these, and each group's Genes and Measured.

	// IsOff says of A and of B whether it is hardly expressed in the weak group.
	IsOff          [2]bool
	DiffersInDepth bool
	// MarkSameGene sets these: A and B measure one gene, or the context measures one of theirs.
	EndsAreSameGene, ContextIsSameGene bool
}

// Group is a set of samples with the link's partial correlation in them.
type Group struct {
	Region Region
	// Subjects counts those of the Samples. It is 0 if the samples are independent.
	Samples, Subjects int
	// R lies in the 95% interval from Low to High. For a finding that allows for its selection, which the Usual interval does not.
	R, Low, High float64
	Usual        [2]float64
	// Points has the genes' residuals, scaled to variance 1. It is nil if the group has no plot: see MaxWithPoints.
	Points *Points
	// Genes describes A and B in all samples of the Region, zeros included. Measured has their values on the measured Scale, and is nil if Points is.
	Genes    [2]Expression
	Measured *Points
}

// MaxPoints is the most samples that a group keeps for a plot.
const MaxPoints = 400

// Points are two genes in at most MaxPoints evenly spaced samples.
type Points struct{ U, V []float64 }

// Len returns the number of samples, which is 0 for nil.
func (p *Points) Len() int {
	if p == nil {
		return 0
	}
	return len(p.U)
}

// Step is the link's partial correlation in a narrow range of its context.
type Step struct {
	// At is the context's median in that range.
	At           float64
	R, Low, High float64
}

// Pair returns the two genes.
func (t Test) Pair() [2]string { return [2]string{t.A, t.B} }

// Boxes is the shape of a stratum's hypothesis, which compares the samples inside it with the others.
const Boxes Shape = "boxes"
