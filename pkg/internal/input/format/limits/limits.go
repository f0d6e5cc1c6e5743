// Package limits refuses a file that is too large, before memory is taken for it.
package limits

import (
	"cmp"
	"io"
	"math"
	"runtime/debug"

	"github.com/klauspost/compress/zstd"

	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

// The default limits. A matrix of 60,000 genes by 20,000 samples has 1.2e9
// cells, and as text with 17 digits a cell it takes 23 GB.
const (
	defaultMaxCells             int64 = 4_000_000_000
	defaultMaxLineBytes         int64 = 64 << 20
	defaultMaxDecompressedBytes int64 = 128 << 30
)

// DefaultMaxModelBytes is the default limit on the size of a model.json.
const DefaultMaxModelBytes int64 = 256 << 20

// Limits bound the size of what is read. A zero stands for the default.
type Limits struct {
	MaxCells             int64
	MaxLineBytes         int64
	MaxDecompressedBytes int64
}

// ErrNegative is the usage error for a limit below zero.
var ErrNegative = fault.Usagef("the limits --max-cells and --max-*-bytes cannot be negative")

// Validate returns [ErrNegative] if a limit is.
func (l Limits) Validate() error {
	if min(l.MaxCells, l.MaxLineBytes, l.MaxDecompressedBytes) < 0 {
		return ErrNegative
	}
	return nil
}

// Budget holds the reading of one input to its limits, and to the machine's memory.
type Budget struct {
	Limits // with the defaults filled in

	stored    int64 // the size of the input's files
	available int64 // the memory that there was at the start
	// canMove says that the machine sets that bound, and that this is a container which a larger request would take to another.
	canMove func() bool
}

// NewBudget starts the budget of one input.
func NewBudget(l Limits) *Budget {
	l.MaxCells = cmp.Or(l.MaxCells, defaultMaxCells)
	l.MaxLineBytes = cmp.Or(l.MaxLineBytes, defaultMaxLineBytes)
	l.MaxDecompressedBytes = cmp.Or(l.MaxDecompressedBytes, defaultMaxDecompressedBytes)
	machine, process := machineMemory(), processMemory()
	return &Budget{Limits: l, available: min(machine, process), canMove: func() bool { return machine < process && hasContainerLimit() }}
}

// AddFile counts the size of a file that belongs to the input.
func (b *Budget) AddFile(size int64) { b.stored += size }

// StoredBytes returns the size of the input's files.
func (b *Budget) StoredBytes() int64 { return b.stored }

// The bytes of memory that a cell takes while it is read. Parquet is decoded
// straight into the matrix; the other formats are held whole, then copied.
const (
	DirectCell   = 8
	BufferedCell = 16
)

// CheckCells refuses a table of more cells than allowed, before memory is taken for it.
func (b *Budget) CheckCells(rows, columns, bytesPerCell int64) error {
	if columns > 0 && rows > b.MaxCells/columns {
		return fault.Inputf("%d rows by %d columns are more than the limit of %d cells; raise --max-cells if the file is sound", rows, columns, b.MaxCells)
	}
	return b.CheckMemory(float64(rows) * float64(columns) * float64(bytesPerCell))
}

// implausibleRatio is the most bytes of memory that a byte of a sound file is expected to need.
const implausibleRatio = 500

// CheckMemory refuses a file that needs more memory than the process can ever have.
// A container's limit, which is the runtime's too, counts only against a file that
// expands implausibly far: for any other, a retry may get more memory.
func (b *Budget) CheckMemory(bytes float64) error {
	available, isPlausible := b.available, bytes <= implausibleRatio*float64(b.stored)
	if !isPlausible {
		available = min(available, debug.SetMemoryLimit(-1))
	}
	if bytes <= float64(available) {
		return nil
	}
	err := fault.Inputf("its %d bytes need at least %.0f MiB of memory when read, and there are %d MiB; give it more if the file is sound", b.stored, math.Ceil(bytes/(1<<20)), available>>20)
	if isPlausible && b.canMove() {
		return fault.Tag(fault.ErrSmallNode, err)
	}
	return err
}

// CheckDecompressed refuses a file that decompresses to more bytes than allowed.
func (b *Budget) CheckDecompressed(bytes int64) error {
	if bytes > b.MaxDecompressedBytes || bytes < 0 {
		return fault.Inputf("it decompresses to more than the limit of %d bytes; raise --max-decompressed-bytes if the file is sound", b.MaxDecompressedBytes)
	}
	return nil
}

// NewZstdReader returns a decompressor whose window is at most that of zstd --long.
func NewZstdReader(r io.Reader) (io.ReadCloser, error) {
	z, err := zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(1<<27))
	if err != nil {
		return nil, err
	}
	return z.IOReadCloser(), nil
}
