package parquet

import (
	"bytes"
	"encoding/binary"
	"runtime"
	"testing"

	"github.com/apache/arrow/go/v17/parquet/metadata"
	"github.com/apache/thrift/lib/go/thrift"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// These say why the footer is not left to Arrow.

func wideFooter(t testing.TB, genes int) []byte {
	var file bytes.Buffer
	m := &expression.Matrix{Genes: lists.Numbered("g", genes), Samples: []string{"a", "b"}, Values: make([]float64, 2*genes)}
	if err := WriteGenes(&file, m); err != nil {
		t.Fatal(err)
	}
	end := file.Len() - 8
	return file.Bytes()[end-int(binary.LittleEndian.Uint32(file.Bytes()[end:])) : end]
}

func TestArrowAllocatesWhatAFooterClaimsAndWeDoNot(t *testing.T) {
	const claimed = 8 << 20
	// The version, and the head of a list of so many columns.
	footer := binary.AppendUvarint([]byte{0x15, 2, 0x19, 0xf0 | thrift.COMPACT_STRUCT}, claimed)
	allocated := func(parse func() error) uint64 {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		if parse() == nil {
			t.Error("the footer was accepted")
		}
		runtime.ReadMemStats(&after)
		return after.TotalAlloc - before.TotalAlloc
	}
	arrows := allocated(func() error { _, err := metadata.NewFileMetaData(footer, nil); return err })
	if ours := allocated(func() error { return new(parquetFile).parseFooter(footer, 4) }); ours >= claimed || arrows < claimed {
		t.Errorf("for %d bytes we allocate %d, and Arrow %d; if Arrow is safe now, let it read the footer", len(footer), ours, arrows)
	}
}

// BenchmarkFooter reads that of 60,000 columns, as each shard does.
func BenchmarkFooter(b *testing.B) {
	footer := wideFooter(b, 60_000)
	for name, walk := range map[string]func() error{
		"ours":  func() error { return new(parquetFile).parseFooter(footer, 1<<40) },
		"Arrow": func() error { _, err := metadata.NewFileMetaData(footer, nil); return err },
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if err := walk(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
