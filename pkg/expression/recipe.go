package expression

import (
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/jsonfile"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// The methods of a recipe, as model.json and the command line spell them.
const (
	MethodNone       = "none"
	MethodLog2       = "log2"
	MethodRankNormal = "rank-normal"
	MethodQuantile   = "quantile"
)

// Recipe is the preprocessing of some training samples, with all that it takes
// to repeat it on others. Its JSON encoding is the key "preprocessing" of model.json.
//
// The steps run in this order, each only if the recipe has it:
//
//  1. log2(x + 1)
//  2. quantile normalization, which needs all genes
//  3. normal scores within each gene (rank-normal)
//  4. regression on covariates
//
// Normal scores come before the regression because they tame the outliers that would decide it.
type Recipe struct {
	// Transform is MethodNone, MethodLog2 or MethodRankNormal.
	Transform string `json:"transform"`
	// Normalize is MethodNone or MethodQuantile, which comes with Quantiles.
	Normalize string     `json:"normalize"`
	Quantiles *Quantiles `json:"quantiles,omitempty"`
	// Ranks holds each gene's sorted values from just before rank-normal.
	Ranks      map[string][]float64 `json:"ranks,omitempty"`
	Covariates *Regression          `json:"covariates,omitempty"`
}

// Quantiles is the distribution that quantile normalization gives every sample.
type Quantiles struct {
	// Genes are the genes that were normalized together.
	Genes []string `json:"genes,omitempty"`
	// Target is the distribution: one value for each gene, in rising order.
	Target []float64 `json:"target,omitempty"`
	// SHA256 is the digest of the run's quantiles.json. A run of many genes stores
	// Genes and Target once, in that file, and leaves them out of its models.
	SHA256 string `json:"sha256,omitempty"`
}

// Regression is the fit of the genes on the covariates. An adjusted value is x
// less the sum of slope * (term - mean).
type Regression struct {
	Terms []Term `json:"terms"`
	// Slopes holds each gene's slope on each term.
	Slopes map[string][]float64 `json:"slopes,omitempty"`
}

// Term is one predictor: a covariate of numbers, or the indicator of one level
// of a covariate of labels. Every level has a term.
type Term struct {
	Column string `json:"column"`
	Level  string `json:"level,omitempty"`
	// Mean is the term's mean over the training samples.
	Mean float64 `json:"mean"`
}

// Columns returns the names of the covariates that the recipe regresses out.
func (r *Recipe) Columns() []string {
	if r.Covariates == nil {
		return nil
	}
	var names []string
	for _, t := range r.Covariates.Terms {
		names = append(names, t.Column)
	}
	return lists.Distinct(names)
}

// ForGenes returns the recipe with the ranks and slopes of only these genes,
// which is what a model of them needs. It shares memory with r.
func (r *Recipe) ForGenes(genes []string) *Recipe {
	only := func(all map[string][]float64) (some map[string][]float64) {
		for _, gene := range genes {
			if values, ok := all[gene]; ok {
				if some == nil {
					some = map[string][]float64{}
				}
				some[gene] = values
			}
		}
		return some
	}
	part := *r
	part.Ranks = only(r.Ranks)
	if r.Covariates != nil {
		part.Covariates = &Regression{r.Covariates.Terms, only(r.Covariates.Slopes)}
	}
	return &part
}

// Validate reports what keeps the recipe from being applied to these genes, whatever the samples.
func (r *Recipe) Validate(genes []string) error {
	knownTransform := slices.Contains([]string{MethodNone, MethodLog2, MethodRankNormal}, r.Transform)
	knownNormalization := r.Normalize == MethodNone && r.Quantiles == nil || r.Normalize == MethodQuantile && r.Quantiles != nil
	if !knownTransform || !knownNormalization {
		return fault.Inputf("the transform is %q and the normalization %q", r.Transform, r.Normalize)
	}
	for _, gene := range genes {
		if ranks := r.Ranks[gene]; r.Transform == MethodRankNormal && (len(ranks) == 0 || !slices.IsSorted(ranks)) {
			return fault.Inputf("%q has no sorted ranks", gene)
		}
		if c := r.Covariates; c != nil && (len(c.Terms) == 0 || len(c.Slopes[gene]) != len(c.Terms)) {
			return fault.Inputf("%q does not have a slope for each term", gene)
		}
	}
	return nil
}

// NeedsQuantiles reports whether LoadQuantiles must be called before Apply.
func (r *Recipe) NeedsQuantiles() bool {
	return r != nil && r.Quantiles != nil && r.Quantiles.SHA256 != "" && len(r.Quantiles.Target) == 0
}

// LoadQuantiles completes the recipe from the quantiles.json of its run, which
// lies two folders above a run's model.json. It refuses the file of another run,
// and reads nothing if the recipe is complete.
func (r *Recipe) LoadQuantiles(file io.Reader) error {
	if !r.NeedsQuantiles() {
		return nil
	}
	text, err := io.ReadAll(file)
	if err != nil {
		return err
	}
	loaded := Quantiles{SHA256: r.Quantiles.SHA256}
	if fmt.Sprintf("%x", sha256.Sum256(text)) != loaded.SHA256 {
		return fault.Inputf("the quantiles are not from the run that made the model: give that run's quantiles.json")
	}
	if err := jsonfile.Decode("quantiles.json", text, &loaded); err != nil {
		return err
	}
	r.Quantiles = &loaded
	return nil
}

// stepFuncs are the steps that have parameters. Learn estimates those as it goes, and Apply looks them up.
type stepFuncs struct{ normalize, rankNormal, regress func() error }

// inOrder, with perGene, is the one place that knows the order of the steps.
func (r *Recipe) inOrder(ctx context.Context, m *Matrix, threads int, steps stepFuncs) error {
	if r.Transform == MethodLog2 {
		if err := Log2(ctx, m, threads); err != nil {
			return err
		}
	}
	if err := steps.normalize(); err != nil {
		return err
	}
	return r.perGene(steps)
}

// perGene runs the steps that treat each gene on its own.
func (r *Recipe) perGene(steps stepFuncs) error {
	if r.Transform == MethodRankNormal {
		if err := steps.rankNormal(); err != nil {
			return err
		}
	}
	return steps.regress()
}
