package table_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/tabletest"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/table"
)

// The table is wider than a stripe of numbers and longer than a block of lines, and some columns are not read.
func TestEveryCellOfAWideTableReachesItsPlace(t *testing.T) {
	const rows, columns = 70, 2500
	ignored := []string{"c0", "c1023", "c1024", "c1500", "c2499"}
	var text strings.Builder
	text.WriteString("id")
	for c := range columns {
		fmt.Fprint(&text, ",c", c)
	}
	byRow := map[[2]string]float64{}
	for r := range rows {
		fmt.Fprint(&text, "\nr", r)
		for c := range columns {
			fmt.Fprint(&text, ",", r*columns+c)
			if name := fmt.Sprint("c", c); !slices.Contains(ignored, name) {
				byRow[[2]string{fmt.Sprint("r", r), name}] = float64(r*columns + c)
			}
		}
	}
	for _, side := range []string{frame.InRows, frame.InColumns} {
		m, _ := tabletest.MustRead(t, text.String()+"\n", table.Options{GenesIn: side, IgnoreColumns: ignored})
		tabletest.Same(t, len(m.Values), len(byRow))
		for g, gene := range m.Genes {
			for s, x := range m.Gene(g) {
				cell := [2]string{gene, m.Samples[s]}
				if side == frame.InColumns {
					slices.Reverse(cell[:])
				}
				if x != byRow[cell] {
					t.Fatalf("with genes in %s, %v is %v, want %v", side, cell, x, byRow[cell])
				}
			}
		}
	}
}
