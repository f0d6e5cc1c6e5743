package limits

import "github.com/sggm-step/sggm-step/pkg/internal/support/fault"

// Names is the size of a table of names, such as gene sets or a sample sheet.
type Names struct {
	Rows, Columns, Cells, TextBytes int64
}

// memory returns about the most bytes that such a table takes until it is understood. A column
// counts as much as a row, because a table may turn out to lie either way.
func (n Names) memory() float64 {
	const perRow, perCell = 256, 32
	return perRow*float64(n.Rows+n.Columns) + perCell*float64(n.Cells) + float64(n.TextBytes)
}

// CheckNames refuses a table of names that needs more memory than there is, or far more than its file can explain.
// Distinct names cannot be packed that tightly, so such a file says the same over and over.
func (b *Budget) CheckNames(n Names) error {
	const alwaysAllowed = 512 << 20
	if limit := max(alwaysAllowed, implausibleRatio*float64(b.stored)); n.memory() > limit {
		return fault.Inputf("its %d bytes unpack to more names than fit the %.0f MiB of memory allowed for a file of that size; "+
			"remove the repeated names, or give it as uncompressed text if it is sound", b.stored, limit/(1<<20))
	}
	return b.CheckMemory(n.memory())
}
