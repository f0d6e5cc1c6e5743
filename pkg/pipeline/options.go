package pipeline

import (
	"errors"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/evidence"
	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/dataset"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/subsets"
	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/search"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// Auto leaves the choice of a number to the pipeline.
const Auto = subsets.Auto

const defaultShards, maxEffort = 16, 1e6

// Job is an analysis with the place for its results. Start from NewJob.
type Job struct {
	// Input and Output are local paths or s3:// URIs.
	Input, Output string
	Options       Options
	Overwrite     bool `flag:"overwrite" help:"replace a different analysis in the output folder; of the same one, check every file and repair what is damaged"`
	// Versioned also renews a finished version from an earlier method in a folder beside it.
	Versioned bool `flag:"versioned" help:"write to <output>/<fingerprint>/, compare with the version before, and point <output>/latest.json at it"`
	Recompute bool `flag:"recompute" help:"search again, with this release's method, although the output holds the same analysis"`
	// Shards never changes a result. More than 500 pods can push a Workflow past the 1 MB that Kubernetes stores.
	Shards       int `flag:"shards" range:"1,500" help:"the most shards to pack the subsets into, up to 500"`
	KeepVersions int `flag:"keep-versions" range:"0,1e6" help:"with --versioned, delete all but the newest [N] finished versions (default: all stay)"`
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
	Transform        string   `json:"transform" flag:"transform" oneof:"none,log2,rank-normal" help:"none, log2 (of x+1, before normalization) or rank-normal (per gene, after it)"`
	Normalize        string   `json:"normalize" flag:"normalize" oneof:"auto,quantile,none" help:"auto, quantile or none; auto is quantile from 100 genes up"`
	MaxMissing       float64  `json:"max_missing" flag:"max-missing" group:"filter" range:"0,1" report:"largest share of missing values in a gene" help:"leave out a gene that is missing in more than this [share] of the samples"`
	MaxTied          float64  `json:"max_tied" flag:"max-tied" group:"filter" range:"0.5,1" report:"largest share of equal values in a gene" help:"leave out a gene that has one value in more than this [share] of the samples, from 0.5 to 1"`
	Covariates       string   `json:"covariates,omitempty" flag:"covariates" kind:"file" report:"sheet of covariates?" help:"the [URI] of a sample sheet whose columns are regressed out of every gene"`
	CovariateColumns []string `json:"covariate_columns,omitempty" flag:"covariate-columns" help:"use only these [columns] of the sample sheet"`
	Categorical      []string `json:"categorical,omitempty" flag:"categorical" help:"[columns] of either sample sheet whose numbers are labels, such as batches 1, 2 and 3"`
}

// SubsetOptions choose the subsets of genes, each of which gets a graph.
type SubsetOptions struct {
	GeneSets string   `json:"gene_sets,omitempty" flag:"gene-sets" kind:"file" report:"gene sets?" help:"the [URI] of gene sets: GMT, GMX, JSON, a table or a list; each set gets a graph"`
	Genes    []string `json:"genes,omitempty" flag:"genes" report:"genes?" help:"fit one graph to these [genes]"`
	// Focus stands in for the modules, unless Top or SubsetSize is set.
	Focus []string `json:"focus,omitempty" flag:"focus" report:"focus?" help:"ask what modulates these [genes]: each gets a subset of its closest partners, and a test against each of --context-genes"`
	// Top and SubsetSize may be Auto.
	Top        int `json:"top" flag:"top" kind:"auto" report:"most variable genes" help:"without gene sets, use the [N] most variable genes; auto is 1000, 0 is all"`
	SubsetSize int `json:"subset_size" flag:"subset-size" kind:"auto" report:"genes in a module" help:"group those genes into modules of up to [N]; 0 is one graph; auto is 30, or 0 for data of up to 100 genes"`
	// GeneNames also lets all options that name genes go by their symbols.
	GeneNames string `json:"gene_names,omitempty" flag:"gene-names" kind:"file" report:"gene names?" help:"the [URI] of a table of gene ids and symbols (default: the matrix's own second id column)"`
}

// SearchOptions steer the search in each subset. See search.Options and sggm.Penalty.
type SearchOptions struct {
	Gamma    float64 `json:"gamma" flag:"gamma" group:"penalty" range:"0,1000" report:"gamma" help:"extended BIC: an edge among d genes costs 2 [G] log d more; 0 is plain BIC"`
	Kappa    float64 `json:"kappa,omitempty" flag:"kappa" group:"penalty" range:"0,1e12" report:"kappa?" help:"instead of --gamma: an edge costs log([K] d)/2 more"`
	MinBlock int     `json:"min_block" flag:"min-block" range:"0,2147483647" report:"minimum block?" help:"the fewest samples in a block (default: 5% of the samples, and at least 10)"`
	NoStrata bool    `json:"no_strata" flag:"no-strata" report:"strata?not searched" help:"search only plain decomposable graphs"`
	Effort   float64 `json:"effort" flag:"effort" report:"effort" help:"multiply the search's number of steps by this [factor]"`
	Seed     uint64  `json:"seed" flag:"seed" report:"seed" help:"the seed of all random choices"`
	Impute   bool    `json:"impute,omitempty" flag:"impute" report:"missing values?filled for the search, and left out of the tests" help:"fill scattered missing values for the search, so that subsets keep their samples; tests use measured values only"`
}

// EvidenceOptions say how hard the strata are tested. Zero turns a test off.
type EvidenceOptions struct {
	Permutations int `json:"permutations" flag:"permutations" range:"0,1e8" report:"permutations" help:"the most permutations in the test of a stratum; 0 turns the test off"`
	Resamples    int `json:"resamples" flag:"resamples" range:"0,10000" report:"resamples" help:"repeat the search on this many subsamples, for stability and held-out gain"`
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
		checkDeclared(&j),
		refuse(j.KeepVersions > 0 && !j.Versioned, "--keep-versions needs --versioned"),
		j.Options.Validate(),
	)
}

// Validate reports everything that is wrong with the options, without reading any file.
func (o Options) Validate() error {
	if o.Findings.Contexts != "" {
		o.Preprocess.Categorical = nil // it has a sheet to apply to
	}
	return errors.Join(o.Input.Validate(), o.Preprocess.validate(), o.Subsets.validate(), o.Search.validate(), o.Evidence.validate(), o.Findings.validate(),
		refuse(len(o.Subsets.Focus) > 0 && o.Findings.Off, "--focus asks for findings, so it does not go with --no-findings"),
		refuse(o.Findings.SubjectColumn != "" && o.Findings.Contexts == "" && o.Preprocess.Covariates == "", "--subject-column needs a sample sheet: give it with --contexts or --covariates"))
}

// settled returns the job with the defaults that depend on other options.
func (j Job) settled() Job {
	o := &j.Options
	if o.Subsets.Focus = lists.Distinct(trimmed(o.Subsets.Focus)); len(o.Subsets.Focus) > 0 && o.Findings.ContextGenes == "" && !o.Findings.Off {
		o.Findings.ContextGenes = allContexts
	}
	return j
}

func (o PreprocessOptions) validate() error {
	return errors.Join(
		checkDeclared(&o),
		refuse(o.Covariates == "" && len(o.CovariateColumns)+len(o.Categorical) > 0,
			"--covariate-columns and --categorical need a sample sheet: give it with --covariates"),
	)
}

func (o SubsetOptions) validate() error {
	named := o.GeneSets != "" || len(o.Genes) > 0
	tooSmall := func(n int) bool { return n != Auto && n != 0 && n < 3 }
	return errors.Join(
		checkDeclared(&o),
		refuse(o.GeneSets != "" && len(o.Genes) > 0, "give either --gene-sets or --genes, not both"),
		refuse(named && (o.Top != Auto || o.SubsetSize != Auto),
			"--top and --subset-size shape co-expression modules, so they do not go with --gene-sets or --genes"),
		refuse(tooSmall(o.Top), "--top must be at least 3, or 0 for all genes"),
		refuse(tooSmall(o.SubsetSize), "--subset-size must be at least 3, or 0 for one graph"),
	)
}

func (o SearchOptions) validate() error {
	return errors.Join(
		checkDeclared(&o),
		refuse(o.Kappa > 0 && o.Gamma != sggm.DefaultPenalty().Gamma && o.Gamma != 0,
			"--gamma and --kappa are two forms of one penalty: give only one"),
		refuse(!(o.Effort > 0 && o.Effort <= maxEffort), "--effort must be above 0 and at most a million"),
	)
}

func (o EvidenceOptions) validate() error { return checkDeclared(&o) }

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

// trimmed drops the spaces and empty entries of a list that a person typed.
func trimmed(names []string) (clean []string) {
	for _, name := range names {
		if name = strings.TrimSpace(name); name != "" {
			clean = append(clean, name)
		}
	}
	return clean
}
