package parquet

import (
	"context"
	"io"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/limits"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

// ReadGenes reads the genes with the given indices, in the given order, from a
// file of [WriteGenes]. It fetches the footer, the sample ids and those genes,
// and takes genes that lie side by side in one read.
func ReadGenes(ctx context.Context, data *io.SectionReader, budget *limits.Budget, genes []int) (*expression.Matrix, error) {
	const fix = "; prepare the analysis again"
	f, err := Read(ctx, data, budget)
	if err != nil {
		return nil, err
	}
	if f.Declared.GenesIn != frame.InColumns {
		return nil, fault.Inputf("it is not the matrix of an analysis" + fix)
	}
	m := &expression.Matrix{}
	columns := make([]int, len(genes))
	for i, gene := range genes {
		c := gene + 1 // after the sample ids
		if gene < 0 || c >= len(f.Columns) || f.Columns[c].Kind != frame.Numeric {
			return nil, fault.Inputf("it has %d genes, and gene %d was asked for"+fix, len(f.Columns)-1, gene+1)
		}
		columns[i], m.Genes = c, append(m.Genes, f.Columns[c].Name)
	}
	samples, err := f.Cells.Labels(0)
	if err != nil {
		return nil, err
	}
	m.Samples, m.Values = samples.All(), make([]float64, len(genes)*f.Rows)
	if err := f.Cells.Numbers(columns, frame.ByColumns(m.Values, f.Rows)); err != nil {
		return nil, err
	}
	return m, nil
}
