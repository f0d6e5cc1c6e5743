package table

import (
	"io"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/format/parquet"
)

const benchGenes, benchSamples = 20_000, 1000

func BenchmarkRead(b *testing.B) {
	m := randomMatrix(benchGenes, benchSamples)
	for _, format := range []Format{Parquet, Arrow, TSV} {
		b.Run(string(format), func(b *testing.B) {
			data := saved(b, format, m)
			b.SetBytes(int64(len(data)))
			b.ReportAllocs()
			for b.Loop() {
				mustRead(b, data, Options{})
			}
		})
	}
}

func BenchmarkWrite(b *testing.B) {
	m := randomMatrix(benchGenes, benchSamples)
	for _, format := range []Format{Parquet, Arrow, TSV, "genes"} {
		write := func() error { return WriteMatrix(io.Discard, format, m) }
		if format == "genes" {
			write = func() error { return parquet.WriteGenes(io.Discard, m) }
		}
		b.Run(string(format), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if err := write(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
