package parquet

import (
	"encoding/binary"
	"runtime"
	"testing"

	"github.com/apache/arrow/go/v17/parquet/metadata"
	"github.com/apache/thrift/lib/go/thrift"
)

// This is why the footer is not left to Arrow.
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
