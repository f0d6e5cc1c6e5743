package workdir

import (
	"cmp"
	"context"
	"encoding/binary"
	"hash/crc32"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/parquet"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// Shard holds the preprocessed values and the recipe of some subsets' genes, and of no others.
type Shard struct {
	Matrix *expression.Matrix
	Recipe *expression.Recipe
	// indices are the sorted places in matrix.parquet of the genes of Matrix.
	indices []int
}

// ReadShard fetches the genes of some subsets with their recipe, and checks them against the plan.
func (f Folder) ReadShard(ctx context.Context, p *Plan, subsets []Subset) (*Shard, error) {
	shard, err := f.ReadValues(ctx, subsets)
	if err != nil {
		return nil, err
	}
	if shard.Recipe, err = f.readRecipe(ctx, p, shard.indices); err != nil {
		return nil, err
	}
	names := checksumNames(shard.Matrix.Samples)
	for _, s := range subsets {
		if s.RecipeChecksum != 0 && s.RecipeChecksum != names^recipeChecksum(shard.Recipe, s.Genes) {
			return nil, cmp.Or(f.CheckPrepared(ctx, p), f.notPlanned(MatrixFile))
		}
	}
	return shard, nil
}

// ReadValues is ReadShard without the recipe.
func (f Folder) ReadValues(ctx context.Context, subsets []Subset) (shard *Shard, err error) {
	shard = &Shard{}
	for _, s := range subsets {
		shard.indices = append(shard.indices, s.Indices...)
	}
	slices.Sort(shard.indices)
	shard.indices = slices.Compact(shard.indices)
	if shard.Matrix, err = format.ReadGenes(ctx, f.Store, f.At(MatrixFile), shard.indices); err != nil {
		return nil, err
	}
	return shard, parallel.For(ctx, len(subsets), 0, func(_, i int) error {
		if data := shard.Data(subsets[i]); checksum(data.Columns) != subsets[i].Checksum || !slices.Equal(data.Names, subsets[i].Genes) {
			return fault.Inputf("%s does not hold the values that %s expects for the subset %s: run prepare again with --overwrite", f.At(MatrixFile), PlanFile, subsets[i].Name)
		}
		return nil
	})
}

// Data returns the genes of one of the shard's subsets, in the shard's memory. Values may be missing.
func (s *Shard) Data(subset Subset) sggm.Data {
	rows := make([]int, len(subset.Indices))
	for i, index := range subset.Indices {
		rows[i], _ = slices.BinarySearch(s.indices, index)
	}
	return sggm.Data{Names: lists.Pick(s.Matrix.Genes, rows), Columns: columnsOf(s.Matrix, rows)}
}

func asGenes(m *expression.Matrix) Content {
	return func(w io.Writer) error { return parquet.WriteGenes(w, m) }
}

// columnsOf returns the values of some genes, in the matrix's memory.
func columnsOf(m *expression.Matrix, genes []int) [][]float64 {
	columns := make([][]float64, len(genes))
	for i, g := range genes {
		columns[i] = m.Gene(g)
	}
	return columns
}

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func checksumNames(names []string) uint32 {
	return crc32.Checksum([]byte(strings.Join(names, "\n")), castagnoli)
}

// checksum lets fit notice a matrix.parquet that is damaged, or from another analysis.
func checksum(columns [][]float64) (sum uint32) {
	var buffer []byte
	for _, column := range columns {
		buffer = slices.Grow(buffer[:0], 8*len(column))
		for _, x := range column {
			if math.IsNaN(x) {
				x = math.NaN()
			}
			buffer = binary.LittleEndian.AppendUint64(buffer, math.Float64bits(x+0))
		}
		sum = crc32.Update(sum, castagnoli, buffer)
	}
	return sum
}
