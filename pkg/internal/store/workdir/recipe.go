package workdir

import (
	"context"
	"io"
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/parquet"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// A run's recipe is stored in parts, so that a shard reads only what its genes
// need: the ranks and the slopes have a column for each gene, as the matrix has.

// inlineQuantiles is the longest target that every model of a run repeats. A longer one is stored once.
const inlineQuantiles = 1000

// quantilesDocument is quantiles.json.
type quantilesDocument struct {
	FormatVersion int `json:"format_version"`
	expression.Quantiles
}

// setRecipe enters the part of the recipe that all genes share, and returns the files with the rest.
func (p *Plan) setRecipe(m *expression.Matrix, recipe *expression.Recipe) (files []Pending, err error) {
	p.Preprocessing = *recipe.ForGenes(nil)
	if recipe.Transform == expression.MethodRankNormal {
		files = append(files, Pending{RanksFile, asLists(m.Genes, lists.Numbered("rank_", len(m.Samples)), recipe.Ranks)})
	}
	if c := recipe.Covariates; c != nil {
		files = append(files, Pending{SlopesFile, asLists(m.Genes, lists.Numbered("term_", len(c.Terms)), c.Slopes)})
	}
	if q := recipe.Quantiles; q != nil {
		document := AsJSON(quantilesDocument{FormatVersion, *q})
		files = append(files, Pending{QuantilesFile, document})
		if len(q.Target) > inlineQuantiles {
			var written File
			written, err = describe(QuantilesFile, document, io.Discard)
			p.Preprocessing.Quantiles = &expression.Quantiles{SHA256: written.SHA256}
		}
	}
	return files, err
}

// asLists gives each gene's list a column. A short list begins with missing values.
func asLists(genes, rows []string, values map[string][]float64) Content {
	return func(w io.Writer) error {
		return parquet.WriteGenesFunc(w, genes, rows, func(g int) []float64 {
			list := values[genes[g]]
			if gaps := len(rows) - len(list); gaps > 0 {
				return append(slices.Repeat([]float64{math.NaN()}, gaps), list...)
			}
			return list
		})
	}
}

// recipeChecksum covers the parts of a recipe that are stored gene by gene.
func recipeChecksum(recipe *expression.Recipe, genes []string) uint32 {
	var values [][]float64
	for _, gene := range genes {
		if values = append(values, recipe.Ranks[gene]); recipe.Covariates != nil {
			values = append(values, recipe.Covariates.Slopes[gene])
		}
	}
	return checksum(values)
}

// readRecipe returns the recipe of the genes at some places of the matrix.
func (f Folder) readRecipe(ctx context.Context, p *Plan, genes []int) (recipe *expression.Recipe, err error) {
	recipe = p.Preprocessing.ForGenes(nil)
	if recipe.Transform == expression.MethodRankNormal {
		if recipe.Ranks, err = f.readLists(ctx, RanksFile, genes); err != nil {
			return nil, err
		}
	}
	if recipe.Covariates != nil {
		if recipe.Covariates.Slopes, err = f.readLists(ctx, SlopesFile, genes); err != nil {
			return nil, err
		}
	}
	return recipe, nil
}

// readLists undoes asLists.
func (f Folder) readLists(ctx context.Context, path string, genes []int) (map[string][]float64, error) {
	m, err := format.ReadGenes(ctx, f.Store, f.At(path), genes)
	if err != nil {
		return nil, err
	}
	values := make(map[string][]float64, len(m.Genes))
	for g, gene := range m.Genes {
		values[gene] = slices.DeleteFunc(m.Gene(g), math.IsNaN)
	}
	return values, nil
}
