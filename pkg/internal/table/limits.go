package table

import (
	"runtime/debug"

	"github.com/sggm-step/sggm-step/pkg/internal/fault"
)

// The default limits. A matrix of 60,000 genes by 20,000 samples has 1.2e9
// cells, and as text with 17 digits a cell it takes 23 GB.
const (
	defaultMaxCells             int64 = 4_000_000_000
	defaultMaxLineBytes         int64 = 64 << 20
	defaultMaxDecompressedBytes int64 = 128 << 30
	DefaultMaxModelBytes        int64 = 256 << 20
)

// The bytes of memory that a cell takes while it is read. Parquet is decoded
// straight into the matrix; the other formats are held whole, then copied.
const (
	directCell   = 8
	bufferedCell = 16
)

// checkCells refuses a table of more cells than allowed, before memory is taken for it.
func (r *reading) checkCells(rows, columns, bytesOfCell int64) error {
	if columns > 0 && rows > r.opts.MaxCells/columns {
		return fault.Inputf("%d rows by %d columns are more than the limit of %d cells; raise --max-cells if the file is sound", rows, columns, r.opts.MaxCells)
	}
	return r.checkMemory(float64(rows) * float64(columns) * float64(bytesOfCell))
}

// checkMemory refuses a file that needs more memory than the process can ever
// have. A container's limit, which is the runtime's too, counts only against a
// file that expands beyond all reason: for any other, a retry may get more.
func (r *reading) checkMemory(bytes float64) error {
	const beyondReason = 500
	room := r.room
	if bytes > beyondReason*float64(r.stored) {
		room = min(room, debug.SetMemoryLimit(-1))
	}
	if bytes > float64(room) {
		return fault.Inputf("its %d bytes need at least %.0f MiB of memory when read, and there are %d MiB; give it more if the file is sound", r.stored, bytes/(1<<20), room>>20)
	}
	return nil
}

// checkDecompressed refuses a file that decompresses to more bytes than allowed.
func (r *reading) checkDecompressed(bytes int64) error {
	if bytes > r.opts.MaxDecompressedBytes || bytes < 0 {
		return fault.Inputf("it decompresses to more than the limit of %d bytes; raise --max-decompressed-bytes if the file is sound", r.opts.MaxDecompressedBytes)
	}
	return nil
}
