package format_test

import (
	"io"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/tabletest"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/parquet"
	"github.com/sggm-step/sggm-step/pkg/internal/input/table"
)

const benchGenes, benchSamples = 20_000, 1000

func BenchmarkRead(b *testing.B) {
	m := tabletest.RandomMatrix(benchGenes, benchSamples)
	for _, as := range []format.Format{format.Parquet, format.Arrow, format.TSV} {
		b.Run(string(as), func(b *testing.B) {
			data := tabletest.Saved(b, as, m)
			b.SetBytes(int64(len(data)))
			b.ReportAllocs()
			for b.Loop() {
				tabletest.MustRead(b, data, table.Options{})
			}
		})
	}
}

func BenchmarkWrite(b *testing.B) {
	m := tabletest.RandomMatrix(benchGenes, benchSamples)
	for _, as := range []format.Format{format.Parquet, format.Arrow, format.TSV, "genes"} {
		write := func() error { return format.WriteMatrix(io.Discard, as, m) }
		if as == "genes" {
			write = func() error { return parquet.WriteGenes(io.Discard, m) }
		}
		b.Run(string(as), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if err := write(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
