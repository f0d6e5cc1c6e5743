package workdir

import (
	"context"
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/programmes"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// Annotations are what the findings need to know of the samples of matrix.parquet, besides their values.
type Annotations struct {
	// Contexts are tested, and Covariates may explain a finding.
	Contexts, Covariates []expression.Covariate
	// Subjects names each sample's subject, and LibrarySizes has its reads. Either may be nil.
	Subjects     []string
	LibrarySizes []float64
	// Zeros has the genes whose zeros preprocessing moved apart.
	Zeros map[string]SampleSet
	// Programmes is nil if the analysis has none.
	Programmes *programmes.Set
}

// ZerosOf marks, among so many samples, the Zeros of those of some genes that have any.
func (a Annotations) ZerosOf(genes []string, samples int) map[string][]bool {
	zeros := map[string][]bool{}
	for _, gene := range genes {
		if set, has := a.Zeros[gene]; has {
			zeros[gene] = lists.Map(lists.Sequence(samples), set.Has)
		}
	}
	return zeros
}

// SampleSet has a bit for each sample, from the lowest bit of the first byte.
type SampleSet []byte

// NewSampleSet returns the set of the marked samples.
func NewSampleSet(marks []bool) SampleSet {
	set := make(SampleSet, (len(marks)+7)/8)
	for s, marked := range marks {
		if marked {
			set[s/8] |= 1 << (s % 8)
		}
	}
	return set
}

// Has reports whether a sample is in the set.
func (set SampleSet) Has(sample int) bool {
	return sample/8 < len(set) && set[sample/8]&(1<<(sample%8)) != 0
}

// contextsDocument is contexts.json.
type contextsDocument struct {
	Header
	Contexts     []storedColumn `json:"contexts"`
	Covariates   []storedColumn `json:"covariates"`
	Subjects     []string       `json:"subjects,omitempty"`
	LibrarySizes []float64      `json:"library_sizes,omitempty"`
}

// zerosDocument is zeros.json.
type zerosDocument struct {
	Header
	Zeros map[string]SampleSet `json:"zeros"`
}

// storedColumn has null for a missing number, and the empty text for a missing label.
type storedColumn struct {
	Name    string     `json:"name"`
	Numbers []*float64 `json:"numbers,omitempty"`
	Labels  []string   `json:"labels,omitempty"`
}

func storeColumn(c expression.Covariate) storedColumn {
	stored := storedColumn{c.Name, make([]*float64, len(c.Numbers)), c.Labels}
	for s := range c.Numbers {
		if c.Has(s) {
			stored.Numbers[s] = &c.Numbers[s]
		}
	}
	return stored
}

func (stored storedColumn) column() expression.Covariate {
	c := expression.Covariate{Name: stored.Name, Labels: stored.Labels}
	for _, x := range stored.Numbers {
		if x == nil {
			x = new(math.NaN())
		}
		c.Numbers = append(c.Numbers, *x)
	}
	return c
}

// AnnotationFiles returns the files of those annotations that are not empty.
func (p *Plan) AnnotationFiles(a Annotations) (files []Pending) {
	if len(a.Contexts)+len(a.Covariates)+len(a.Subjects)+len(a.LibrarySizes) > 0 {
		files = append(files, Pending{ContextsFile, AsJSON(contextsDocument{p.Header, lists.Map(a.Contexts, storeColumn), lists.Map(a.Covariates, storeColumn), a.Subjects, a.LibrarySizes})})
	}
	if len(a.Zeros) > 0 {
		files = append(files, Pending{ZerosFile, AsJSON(zerosDocument{p.Header, a.Zeros})})
	}
	return files
}

// ReadAnnotations reads those that the plan names, and checks them against it.
func (f Folder) ReadAnnotations(ctx context.Context, p *Plan) (Annotations, error) {
	var columns contextsDocument
	var zeros zerosDocument
	wrongLength := func(c storedColumn) bool { return len(c.Numbers)+len(c.Labels) != p.Samples }
	isSound := func() bool {
		fits := func(length int) bool { return length == 0 || length == p.Samples }
		return !slices.ContainsFunc(slices.Concat(columns.Contexts, columns.Covariates), wrongLength) && fits(len(columns.Subjects)) && fits(len(columns.LibrarySizes))
	}
	for _, want := range p.Files {
		document, wanted := map[string]any{ContextsFile: &columns, ZerosFile: &zeros}[want.Path]
		if !wanted {
			continue
		}
		if err := f.getPrepared(ctx, want, document, isSound); err != nil {
			return Annotations{}, err
		}
	}
	set, _, err := f.readProgrammes(ctx, p)
	return Annotations{lists.Map(columns.Contexts, storedColumn.column), lists.Map(columns.Covariates, storedColumn.column), columns.Subjects, columns.LibrarySizes, zeros.Zeros, set}, err
}
