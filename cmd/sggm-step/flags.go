package main

import (
	"errors"
	"strconv"

	"github.com/spf13/pflag"

	"github.com/sggm-step/sggm-step/pkg/pipeline"
)

// addJobFlags adds the flags of run and prepare. The values in job are their defaults.
func addJobFlags(flags *pflag.FlagSet, job *pipeline.Job, dryRun *bool) {
	addInputURI(flags, &job.Input)
	flags.StringVar(&job.Output, "output", job.Output, "the `URI` of the folder for the results")
	flags.BoolVar(&job.Overwrite, "overwrite", job.Overwrite, "replace a different analysis in the output folder; of the same one, check every file and repair what is damaged")
	flags.BoolVar(&job.Versioned, "versioned", job.Versioned, "write to <output>/<fingerprint>/, compare with the version before, and point <output>/latest.json at it")
	flags.BoolVar(&job.Recompute, "recompute", job.Recompute, "search again, with this release's method, although the output holds the same analysis")
	flags.BoolVar(dryRun, "dry-run", false, "read and plan, write nothing, and print the subsets, the shards and an estimate of CPU time and memory")
	flags.IntVar(&job.Shards, "shards", job.Shards, "the most shards to pack the subsets into, up to 500")
	addAnalysisFlags(flags, &job.Options)
}

// addAnalysisFlags adds every flag that can change a result. The values in o are their defaults.
func addAnalysisFlags(flags *pflag.FlagSet, o *pipeline.Options) {
	addPreprocessFlags(flags, &o.Preprocess)
	addFilterFlags(flags, &o.Preprocess)
	addSubsetFlags(flags, &o.Subsets)
	addFindingFlags(flags, &o.Findings)
	addPenaltyFlags(flags, &o.Search)
	addSearchFlags(flags, &o.Search)
	addEvidenceFlags(flags, &o.Evidence)
	addInputFlags(flags, &o.Input)
}

func addInputURI(flags *pflag.FlagSet, uri *string) {
	flags.StringVar(uri, "input", *uri, "the `URI` of the expression matrix: Parquet, Arrow, CSV, TSV and more")
}

func addModelURI(flags *pflag.FlagSet, uri *string) {
	flags.StringVar(uri, "model", "", "the `URI` of a model: validated.json, plain.json or model.json")
}

func addPreparedOutput(flags *pflag.FlagSet, uri *string) {
	flags.StringVar(uri, "output", "", "the `URI` of the folder that prepare printed")
}

func addMatrixOutput(flags *pflag.FlagSet, uri *string) {
	flags.StringVar(uri, "output", "", "the `URI` of the file to write: .parquet, .arrow, .csv or .tsv")
}

func addPreprocessFlags(flags *pflag.FlagSet, o *pipeline.PreprocessOptions) {
	flags.StringVar(&o.Transform, "transform", o.Transform, "none, log2 (of x+1, before normalization) or rank-normal (per gene, after it)")
	flags.StringVar(&o.Normalize, "normalize", o.Normalize, "auto, quantile or none; auto is quantile from 100 genes up")
	flags.StringVar(&o.Covariates, "covariates", o.Covariates, "the `URI` of a sample sheet whose columns are regressed out of every gene")
	flags.StringSliceVar(&o.CovariateColumns, "covariate-columns", o.CovariateColumns, "use only these `columns` of the sample sheet")
	flags.StringSliceVar(&o.Categorical, "categorical", o.Categorical, "`columns` of a sample sheet whose numbers are labels")
}

func addFilterFlags(flags *pflag.FlagSet, o *pipeline.PreprocessOptions) {
	flags.Float64Var(&o.MaxMissing, "max-missing", o.MaxMissing, "leave out a gene that is missing in more than this `share` of the samples")
	flags.Float64Var(&o.MaxTied, "max-tied", o.MaxTied, "leave out a gene that has one value in more than this `share` of the samples")
}

func addSubsetFlags(flags *pflag.FlagSet, o *pipeline.SubsetOptions) {
	flags.StringVar(&o.GeneSets, "gene-sets", o.GeneSets, "the `URI` of gene sets: GMT, GMX, JSON, a table or a list; each set gets a graph")
	flags.StringSliceVar(&o.Genes, "genes", o.Genes, "fit one graph to these `genes`, separated by commas")
	flags.Var((*autoInt)(&o.Top), "top", "without gene sets, use the `N` most variable genes; auto is 1000, 0 is all")
	flags.Var((*autoInt)(&o.SubsetSize), "subset-size",
		"group them into modules of up to `N` genes; 0 is one graph; auto is 30, or 0 for data of up to 100 genes")
}

func addFindingFlags(flags *pflag.FlagSet, o *pipeline.FindingOptions) {
	flags.StringVar(&o.Contexts, "contexts", o.Contexts, "the `URI` of a sample sheet; finds the links that vary with its columns")
	flags.StringSliceVar(&o.ContextColumns, "context-columns", o.ContextColumns, "test only these `columns` of that sheet")
	flags.StringVar(&o.ContextGenes, "context-genes", o.ContextGenes, "the `genes` to try as a link's context: neighbours (its common ones; the default), subset, all, or the URI of a list")
	flags.StringVar(&o.Pairs, "pairs", o.Pairs, "the pairs to test against those columns: graph (its edges; the default) or all")
	flags.BoolVar(&o.Off, "no-findings", o.Off, "test no link against a context, and write no findings table")
}

func addPenaltyFlags(flags *pflag.FlagSet, o *pipeline.SearchOptions) {
	flags.Float64Var(&o.Gamma, "gamma", o.Gamma, "extended BIC: an edge among d genes costs 2 `G` log d more; 0 is plain BIC")
	flags.Float64Var(&o.Kappa, "kappa", o.Kappa, "instead of --gamma: an edge costs log(`K` d)/2 more")
}

func addSearchFlags(flags *pflag.FlagSet, o *pipeline.SearchOptions) {
	flags.IntVar(&o.MinBlock, "min-block", o.MinBlock, "the fewest samples in a block (default: 5% of the samples, and at least 10)")
	flags.BoolVar(&o.NoStrata, "no-strata", o.NoStrata, "search only plain decomposable graphs")
	flags.BoolVar(&o.Impute, "impute", o.Impute, "fill scattered missing values for the search, so that subsets keep their samples; tests use measured values only")
	flags.Float64Var(&o.Effort, "effort", o.Effort, "multiply the search's number of steps by this `factor`")
	flags.Uint64Var(&o.Seed, "seed", o.Seed, "the seed of all random choices")
}

func addEvidenceFlags(flags *pflag.FlagSet, o *pipeline.EvidenceOptions) {
	flags.IntVar(&o.Permutations, "permutations", o.Permutations, "the most permutations in the test of a stratum; 0 turns the test off")
	flags.IntVar(&o.Resamples, "resamples", o.Resamples, "repeat the search on this many subsamples, for stability and held-out gain")
}

// autoInt is a flag that takes a count or "auto".
type autoInt int

func (n *autoInt) Type() string { return "int" }

func (n *autoInt) String() string {
	if *n == pipeline.Auto {
		return "auto"
	}
	return strconv.Itoa(int(*n))
}

func (n *autoInt) Set(text string) error {
	if text == "auto" {
		*n = pipeline.Auto
		return nil
	}
	value, err := strconv.Atoi(text)
	if err != nil || value < 0 {
		return errors.New("want auto or a whole number from 0")
	}
	*n = autoInt(value)
	return nil
}
