package results

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/limits"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/parquet"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

func TestATableKeepsItsRowsAcrossItsParts(t *testing.T) {
	for _, n := range []int{0, 1, rowsAtOnce, 2*rowsAtOnce + 1} {
		rows := lists.Sequence(n)
		var files [2]bytes.Buffer
		for i, file := range tableFiles(newTable("t", rows, []field[int]{fieldOf("row", func(row int) int { return row })})) {
			if err := file.Content(&files[i]); err != nil {
				t.Fatal(err)
			}
		}
		columns, err := parquet.ReadTable(t.Context(), io.NewSectionReader(bytes.NewReader(files[0].Bytes()), 0, int64(files[0].Len())), limits.NewBudget(limits.Limits{}))
		if err != nil || len(columns) != 1 || !slices.Equal(columns[0].Values.([]int), rows) {
			t.Errorf("%d rows: the Parquet file differs, with the error %v", n, err)
		}
		if files[1].String() != "row\n"+strings.Join(lists.Map(rows, func(row int) string { return fmt.Sprintln(row) }), "") {
			t.Errorf("%d rows: the TSV file differs", n)
		}
	}
}
