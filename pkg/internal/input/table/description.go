package table

import (
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/quality"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
)

// Description says how a file was understood. pipeline.Inspection documents its fields.
type Description struct {
	frame.Notes
	Genes, Samples, Missing    int
	GenesIn, IDColumn, Measure string
	Evidence, LongColumns      []string
	IgnoredColumns             []remarks.Omission
	// UnusualSamples are in the matrix, although they are unlike the others.
	UnusualSamples []quality.UnusualSample
	// Aliases gives a gene's names in the table's other id columns.
	Aliases map[string][]string
	// Symbols gives its entry in the one of those columns that holds gene symbols, if there is one.
	Symbols map[string]string
}
