package pipeline

import (
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/evidence"
	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/dataset"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/subsets"
	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/search"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// Auto leaves the choice of a number to the pipeline.
const Auto = subsets.Auto

const (
	defaultShards = 16
	maxShards     = 500 // more pods than this can push a Workflow past the 1 MB that Kubernetes stores
	maxEffort     = 1e6
	maxRepeats    = 100_000_000
)

// Job is an analysis with the place for its results. Start from NewJob.
type Job struct {
	// Input and Output are local paths or s3:// URIs.
	Input, Output string
	Options       Options
	// Overwrite lets the job replace a different analysis in Output. If Output holds the same
	// one, the job checks the digest of every file, and makes anew those that are damaged.
	Overwrite bool
	// Versioned puts the results in a folder of Output that is named after
	// their fingerprint, and points latest.json at it.
	// It renews a finished version from an earlier method in a folder beside it.
	Versioned bool
	// Recompute searches again, with this release's method, although Output holds the same analysis.
	Recompute bool
	// Shards is the most shards to pack the subsets into. It never changes a result.
	Shards int
}

// NewJob returns a job with the default options.
func NewJob(input, output string) Job {
	return Job{Input: input, Output: output, Options: DefaultOptions(), Shards: defaultShards}
}

// Options holds everything besides the data that decides the results.
//
// Their JSON encoding goes into the fingerprint of an analysis. A field added
// later must be omitted at its default, so that stored results stay current.
type Options struct {
	Input      InputOptions      `json:"input"`
	Preprocess PreprocessOptions `json:"preprocess"`
	Subsets    SubsetOptions     `json:"subsets"`
	Search     SearchOptions     `json:"search"`
	Evidence   EvidenceOptions   `json:"evidence"`
	Findings   FindingOptions    `json:"findings,omitzero"`
}

// PreprocessOptions say what is done to the whole matrix before any subset is chosen.
type PreprocessOptions struct {
	// Transform is "none", "log2" (before normalization) or "rank-normal" (after it).
	Transform string `json:"transform"`
	// Normalize is "auto", "quantile" or "none".
	Normalize string `json:"normalize"`
	// MaxMissing is the largest share of samples in which a usable gene is missing.
	MaxMissing float64 `json:"max_missing"`
	// MaxTied is the largest share of samples in which a usable gene has one and the same value.
	MaxTied float64 `json:"max_tied"`
	// Covariates is the URI of a sample sheet whose columns are regressed out of every gene.
	Covariates string `json:"covariates,omitempty"`
	// CovariateColumns picks columns of the sheet. Empty means all.
	CovariateColumns []string `json:"covariate_columns,omitempty"`
	// Categorical names the columns of either sample sheet whose numbers are labels, such as batches 1, 2 and 3.
	Categorical []string `json:"categorical,omitempty"`
}

// SubsetOptions choose the subsets of genes, each of which gets a graph.
type SubsetOptions struct {
	// GeneSets is the URI of a GMT, GMX or JSON file, of a table of genes by set, or of a plain list of genes.
	GeneSets string `json:"gene_sets,omitempty"`
	// Genes is a single subset.
	Genes []string `json:"genes,omitempty"`
	// Top is how many of the most variable genes go into co-expression
	// modules: a number, 0 for all, or Auto.
	Top int `json:"top"`
	// SubsetSize is the most genes in a module: a number, 0 for one graph, or Auto.
	SubsetSize int `json:"subset_size"`
}

// SearchOptions steer the search in each subset. See search.Options and sggm.Penalty.
type SearchOptions struct {
	Gamma    float64 `json:"gamma"`
	Kappa    float64 `json:"kappa,omitempty"`
	MinBlock int     `json:"min_block"`
	NoStrata bool    `json:"no_strata"`
	Effort   float64 `json:"effort"`
	Seed     uint64  `json:"seed"`
	// Impute fills scattered missing values for the search. The tests use measured values only.
	Impute bool `json:"impute,omitempty"`
}

// EvidenceOptions say how hard the strata are tested. Zero turns a test off.
type EvidenceOptions struct {
	Permutations int `json:"permutations"`
	Resamples    int `json:"resamples"`
}

// DefaultOptions returns the options that the command uses when no flag is given.
func DefaultOptions() Options {
	filter, searching := expression.DefaultFilter(), search.DefaultOptions()
	return Options{
		Preprocess: PreprocessOptions{Transform: expression.MethodNone, Normalize: dataset.Auto, MaxMissing: filter.MaxMissing, MaxTied: filter.MaxTied},
		Subsets:    SubsetOptions{Top: Auto, SubsetSize: Auto},
		Search:     SearchOptions{Gamma: searching.Penalty.Gamma, Effort: searching.Effort, Seed: searching.Seed},
		Evidence:   EvidenceOptions{Permutations: evidence.DefaultPermutations},
	}
}

// Validate reports everything that is wrong with the job, without reading any file.
func (j Job) Validate() error {
	return errors.Join(
		requiredURI("input", j.Input),
		requiredURI("output", j.Output),
		within("shards", float64(j.Shards), 1, maxShards),
		j.Options.Validate(),
	)
}

// Validate reports everything that is wrong with the options, without reading any file.
func (o Options) Validate() error {
	if o.Findings.Contexts != "" {
		o.Preprocess.Categorical = nil // it has a sheet to apply to
	}
	return errors.Join(o.Input.Validate(), o.Preprocess.validate(), o.Subsets.validate(), o.Search.validate(), o.Evidence.validate(), o.Findings.validate())
}

func (o PreprocessOptions) validate() error {
	return errors.Join(
		oneOf("transform", o.Transform, expression.MethodNone, expression.MethodLog2, expression.MethodRankNormal),
		oneOf("normalize", o.Normalize, dataset.Auto, expression.MethodQuantile, expression.MethodNone),
		within("max-missing", o.MaxMissing, 0, 1),
		within("max-tied", o.MaxTied, 0.5, 1),
		refuse(o.Covariates == "" && len(o.CovariateColumns)+len(o.Categorical) > 0,
			"--covariate-columns and --categorical need a sample sheet: give it with --covariates"),
	)
}

func (o SubsetOptions) validate() error {
	named := o.GeneSets != "" || len(o.Genes) > 0
	tooSmall := func(n int) bool { return n != Auto && n != 0 && n < 3 }
	return errors.Join(
		refuse(o.GeneSets != "" && len(o.Genes) > 0, "give either --gene-sets or --genes, not both"),
		refuse(named && (o.Top != Auto || o.SubsetSize != Auto),
			"--top and --subset-size shape co-expression modules, so they do not go with --gene-sets or --genes"),
		refuse(tooSmall(o.Top), "--top must be at least 3, or 0 for all genes"),
		refuse(tooSmall(o.SubsetSize), "--subset-size must be at least 3, or 0 for one graph"),
	)
}

func (o SearchOptions) validate() error {
	return errors.Join(
		within("gamma", o.Gamma, 0, 1000),
		within("kappa", o.Kappa, 0, 1e12),
		refuse(o.Kappa > 0 && o.Gamma != sggm.DefaultPenalty().Gamma && o.Gamma != 0,
			"--gamma and --kappa are two forms of one penalty: give only one"),
		within("min-block", float64(o.MinBlock), 0, math.MaxInt32),
		refuse(!(o.Effort > 0 && o.Effort <= maxEffort), "--effort must be above 0 and at most a million"),
	)
}

func (o EvidenceOptions) validate() error {
	return errors.Join(
		within("permutations", float64(o.Permutations), 0, maxRepeats),
		within("resamples", float64(o.Resamples), 0, 10_000),
	)
}

func (o PreprocessOptions) steps() dataset.Steps {
	return dataset.Steps{Transform: o.Transform, Normalize: o.Normalize, Covariates: o.Covariates, CovariateColumns: o.CovariateColumns, Categorical: o.Categorical}
}

func (o PreprocessOptions) filter() expression.Filter {
	return expression.Filter{MaxMissing: o.MaxMissing, MaxTied: o.MaxTied}
}

func (o SearchOptions) penalty() sggm.Penalty {
	if o.Kappa > 0 {
		return sggm.Penalty{Kappa: o.Kappa}
	}
	return sggm.Penalty{Gamma: o.Gamma}
}

// forSearch gives every subset the run's own seed, so that a subset's result
// depends neither on its name nor on which other subsets there are.
func (o SearchOptions) forSearch() search.Options {
	return search.Options{Penalty: o.penalty(), MinBlock: o.MinBlock, NoStrata: o.NoStrata, Effort: o.Effort, Seed: o.Seed, Impute: o.Impute}
}

func refuse(wrong bool, message string) error {
	if wrong {
		return fault.Usagef("%s", message)
	}
	return nil
}

func requiredURI(flag, uri string) error {
	if uri == "" {
		return fault.Usagef("--%s is required", flag)
	}
	return storage.Check(uri)
}

func within(flag string, value, low, high float64) error {
	if value >= low && value <= high {
		return nil
	}
	return fault.Usagef("--%s must be from %.13g to %.13g, not %.13g", flag, low, high, value)
}

func oneOf(flag, value string, allowed ...string) error {
	if slices.Contains(allowed, value) {
		return nil
	}
	return fault.Usagef("--%s must be one of %s, not %q", flag, strings.Join(allowed, ", "), value)
}

// trimmed drops the spaces and empty entries of a list that a person typed.
func trimmed(names []string) (clean []string) {
	for _, name := range names {
		if name = strings.TrimSpace(name); name != "" {
			clean = append(clean, name)
		}
	}
	return clean
}
