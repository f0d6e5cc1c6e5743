package format

import (
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/delimited"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/limits"
	"github.com/sggm-step/sggm-step/pkg/internal/support/charset"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

// Options settle what a file leaves open about its cells. The zero value detects everything.
type Options struct {
	Limits limits.Limits
	// Options apply to text and workbooks, and MissingValues and AsText to every format.
	delimited.Options
	// Sheet names the sheet of a workbook.
	Sheet string

	// Encoding is that of text, as [charset.Decoder] takes it.
	Encoding string
}

// Validate returns a usage error for an unknown encoding, or a negative number.
func (o Options) Validate() error {
	if _, err := charset.Decoder(o.Encoding, nil); err != nil {
		return err
	}
	if o.HeaderRow < 0 {
		return fault.Usagef("--header-row is %d; rows count from 1", o.HeaderRow)
	}
	return o.Limits.Validate()
}

// purpose tells what a table with these options was given as.
func (o Options) purpose() purpose {
	if o.AsText {
		return forTextTable
	}
	return forMatrix
}
