package results

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/tabletest"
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
		if columns := tabletest.ResultTable(t, files[0].Bytes()); len(columns) != 1 || !slices.Equal(columns[0].Values.([]int), rows) {
			t.Errorf("%d rows: the Parquet file differs", n)
		}
		if files[1].String() != "row\n"+strings.Join(lists.Map(rows, func(row int) string { return fmt.Sprintln(row) }), "") {
			t.Errorf("%d rows: the TSV file differs", n)
		}
	}
}
