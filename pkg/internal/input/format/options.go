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
	// MissingValues are further spellings of a missing value, in any format.
	MissingValues []string
	// AsText says that the table need not hold numbers, as a sample sheet need not.
	AsText bool
	// Sheet names the sheet of a workbook.
	Sheet string

	// Encoding is that of text, as [charset.Decoder] takes it.
	Encoding string
	// These apply to text and workbooks. [delimited.Options] describes them.
	HeaderRow int
	Delimiter string
	Decimal   string
	Headers   delimited.Headers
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
		return forSampleSheet
	}
	return forMatrix
}

func (o Options) text() delimited.Options {
	return delimited.Options{
		HeaderRow: o.HeaderRow, Delimiter: o.Delimiter, Decimal: o.Decimal,
		MissingValues: o.MissingValues, AsText: o.AsText, Headers: o.Headers,
	}
}
