package workdir

import (
	"context"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/quality"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
)

// Preparation is preparation.json: what prepare saw, for merge to report.
type Preparation struct {
	Header
	InputGenes   int                `json:"input_genes"`
	InputSamples int                `json:"input_samples"`
	GenesIn      string             `json:"genes_in"`
	Warnings     []string           `json:"warnings"`
	LeftOut      []remarks.Omission `json:"left_out"`
	Before       []quality.Spread   `json:"before"`
	After        []quality.Spread   `json:"after"`
	// Unusual are the samples of the input that are unlike the others.
	Unusual []quality.UnusualSample `json:"unusual,omitempty"`
	// These come with SymbolsMethod. Symbols has the known ones by id. Unasked are the genes of the input that are in no subset and not LeftOut.
	Symbols map[string]string `json:"symbols,omitempty"`
	Unasked []string          `json:"unasked,omitempty"`
}

// SetData enters the shared part of the recipe in the plan, and returns the files that the plan rests on.
func (p *Plan) SetData(m *expression.Matrix, recipe *expression.Recipe, seen Preparation) ([]Pending, error) {
	seen.Header = p.Header
	names := checksumNames(m.Samples)
	for i, s := range p.Subsets {
		p.Subsets[i].RecipeChecksum = names ^ recipeChecksum(recipe, s.Genes)
	}
	files, err := p.setRecipe(m, recipe)
	return append([]Pending{{MatrixFile, asGenes(m)}, {PreparationFile, AsJSON(seen)}}, files...), err
}

func (f Folder) readPreparation(ctx context.Context) (Preparation, error) {
	var seen Preparation
	_, err := f.ReadJSON(ctx, PreparationFile, &seen)
	addCauses(seen.LeftOut)
	return seen, err
}
