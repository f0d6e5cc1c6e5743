package table

import (
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/delimited"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/limits"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/vocabulary"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

// noIDColumn is the value of [Options.IDColumn] that says the table has no ids.
const noIDColumn = "none"

// Options settle what a file leaves open. The zero value detects everything.
// pipeline.InputOptions has the same fields. It documents them, and checks each on its own.
type Options struct {
	GenesIn       string
	IDColumn      string
	IgnoreColumns []string
	KeepColumns   []string
	LongColumns   []string
	Measure       string
	LeaveOut      []string
	SampleColumn  string
	Sheet         string
	HeaderRow     int
	Delimiter     string
	Decimal       string
	Encoding      string
	MissingValues []string
	Duplicates    string

	MaxCells             int64
	MaxLineBytes         int64
	MaxDecompressedBytes int64
	MaxModelBytes        int64
}

// Validate returns a usage error for a value that no file could make right.
func (o Options) Validate() error {
	if long := o.LongColumns; len(long) > 0 {
		if len(long) != 3 || long[0] == long[1] || long[0] == long[2] || long[1] == long[2] {
			return fault.Usagef("--long-columns needs three different column names: GENE,SAMPLE,VALUE")
		}
		if o.IDColumn != "" {
			return fault.Usagef("--long-columns already names the ids; leave out --id-column")
		}
	}
	for _, name := range o.IgnoreColumns {
		if name == o.IDColumn || slices.Contains(o.KeepColumns, name) || slices.Contains(o.LongColumns, name) {
			return fault.Usagef("--ignore-columns names %q, which another flag asks to read", name)
		}
	}
	if err := o.Decoding().Validate(); err != nil {
		return err
	}
	if o.MaxModelBytes < 0 {
		return limits.ErrNegative
	}
	return nil
}

// Decoding returns the options that concern a file's cells, and not their meaning.
func (o Options) Decoding() format.Options {
	return format.Options{
		Limits: limits.Limits{MaxCells: o.MaxCells, MaxLineBytes: o.MaxLineBytes, MaxDecompressedBytes: o.MaxDecompressedBytes},
		Sheet:  o.Sheet, Encoding: o.Encoding,
		Options: delimited.Options{HeaderRow: o.HeaderRow, Delimiter: o.Delimiter, Decimal: o.Decimal, MissingValues: o.MissingValues, Headers: o.headers()},
	}
}

// names reports whether a flag names the column.
func (o Options) names(column string) bool {
	return column != "" && (column == o.IDColumn || slices.Contains(o.IgnoreColumns, column) || slices.Contains(o.LongColumns, column))
}

// headers tells the reader of text what the flags and the vocabulary say about column names.
func (o Options) headers() delimited.Headers {
	h := delimited.Headers{
		IsID: vocabulary.IsIDHeader,
		NotValues: func(header string) bool {
			return slices.Contains(o.IgnoreColumns, header) || vocabulary.IsIDOrGeneAnnotation(header)
		},
		MayBeLabels: func(header string) bool { return o.names(header) || vocabulary.IsSampleAnnotation(header) },
	}
	if len(o.LongColumns) > 0 {
		h.OnlyValues = func(header string) bool { return header == o.LongColumns[2] }
	}
	return h
}
