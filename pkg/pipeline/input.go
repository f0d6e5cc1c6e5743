package pipeline

import (
	"cmp"
	"context"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/limits"
	"github.com/sggm-step/sggm-step/pkg/internal/input/table"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/dataset"
	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
)

// InputOptions settle what an input file leaves open, and limit its size. The
// zero value detects everything, and refuses a file that is ambiguous.
type InputOptions struct {
	// GenesIn is "auto", "rows" or "columns".
	GenesIn string `json:"genes_in,omitempty"`
	// IDColumn is the header, or the number from 1, of the column that names the rows; or "none".
	IDColumn string `json:"id_column,omitempty"`
	// IgnoreColumns are not read.
	IgnoreColumns []string `json:"ignore_columns,omitempty"`
	// KeepColumns are read as values although their headers, such as "Length" or "age", say otherwise.
	KeepColumns []string `json:"keep_columns,omitempty"`
	// LongColumns are the gene, sample and value columns of a table in long form.
	LongColumns []string `json:"long_columns,omitempty"`
	// Measure is the one to read where each sample has several columns, such as "LFQ intensity"; or "all", if they are all samples.
	Measure string `json:"measure,omitempty"`
	// LeaveOut names genes or samples that are not read.
	LeaveOut []string `json:"leave_out,omitempty"`
	// SampleColumn is the header of the column that names the samples in a sample sheet.
	SampleColumn string `json:"sample_column,omitempty"`
	// Sheet is the name of a sheet in an xlsx workbook.
	Sheet string `json:"sheet,omitempty"`
	// HeaderRow is the line, from 1, that names the columns.
	HeaderRow int `json:"header_row,omitempty"`
	// Delimiter is "auto", "tab", "comma", "semicolon", "pipe" or "space".
	Delimiter string `json:"delimiter,omitempty"`
	// Decimal is "auto", "point" or "comma".
	Decimal string `json:"decimal,omitempty"`
	// Encoding is "auto", or the name of the encoding of text that is not Unicode, such as "shift_jis".
	Encoding string `json:"encoding,omitempty"`
	// MissingValues are texts that mark a missing value, beyond the usual ones.
	MissingValues []string `json:"missing_values,omitempty"`
	// Duplicates is the rule for genes of one name: "highest" (the default), "first", "mean", "sum" or "error".
	Duplicates string `json:"duplicates,omitempty"`

	// The limits never change a result. Zero means the default.
	MaxCells             int64 `json:"max_cells,omitempty"`
	MaxLineBytes         int64 `json:"max_line_bytes,omitempty"`
	MaxDecompressedBytes int64 `json:"max_decompressed_bytes,omitempty"`
	MaxModelBytes        int64 `json:"max_model_bytes,omitempty"`
}

// Validate returns an error for options that no file could make right.
func (o InputOptions) Validate() error { return table.Options(o).Validate() }

// withoutLimits returns the options that can change a result, each default spelled one way.
func (o InputOptions) withoutLimits() InputOptions {
	o.MaxCells, o.MaxLineBytes, o.MaxDecompressedBytes, o.MaxModelBytes = 0, 0, 0, 0
	for _, choice := range []*string{&o.GenesIn, &o.Delimiter, &o.Decimal, &o.Encoding, &o.Duplicates} {
		if *choice == "auto" || *choice == "highest" {
			*choice = ""
		}
	}
	return o
}

// modelLimit returns the size in bytes of the largest model file that may be read.
func (o InputOptions) modelLimit() int64 { return cmp.Or(o.MaxModelBytes, limits.DefaultMaxModelBytes) }

// read parses a matrix. wanted names the genes that the user asked for.
func (r *Runner) read(ctx context.Context, store storage.Store, uri string, o InputOptions, wanted []string) (*dataset.Dataset, error) {
	return dataset.Reader{Store: store, Options: table.Options(o), Log: r.log(), Threads: r.threads()}.Read(ctx, uri, wanted)
}
