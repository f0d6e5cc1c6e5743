package format_test

import (
	"bytes"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/tabletest"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format"
	"github.com/sggm-step/sggm-step/pkg/internal/input/table"
)

func TestLimitsNameTheirFlags(t *testing.T) {
	m := tabletest.RandomMatrix(50, 40)
	text := tabletest.Saved(t, format.TSV, m)
	for _, data := range [][]byte{text, tabletest.Saved(t, format.Parquet, m), tabletest.Saved(t, format.Arrow, m)} {
		_, _, err := tabletest.ReadBytes(data, table.Options{MaxCells: 1000})
		tabletest.Refused(t, err, "--max-cells")
	}
	_, _, err := tabletest.ReadBytes(text, table.Options{MaxLineBytes: 100})
	tabletest.Refused(t, err, "--max-line-bytes")
	for _, data := range tabletest.Packed(t, string(text)+string(bytes.Repeat([]byte("\n"), 1<<20))) {
		_, _, err := tabletest.ReadBytes(data, table.Options{MaxDecompressedBytes: 100_000})
		tabletest.Refused(t, err, "--max-decompressed-bytes")
	}
}

func TestASmallMatrixOfEndlessRepeatsIsRefused(t *testing.T) {
	for name, data := range map[string][]byte{
		"rows":    tabletest.Repeating(t, "gene,a,b\n", "TP53,1,2\n", 2_200_000),
		"columns": tabletest.Repeating(t, "gene", ",a", 10_000_000),
	} {
		t.Run(name, func(t *testing.T) {
			_, _, err := tabletest.ReadBytes(data, table.Options{})
			tabletest.Refused(t, err, "remove the repeated names")
		})
	}
}
