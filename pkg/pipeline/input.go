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
	GenesIn       string   `json:"genes_in,omitempty" flag:"genes-in" zero:"auto" oneof:"auto,rows,columns" help:"auto, rows or columns; auto goes by the format, the ids and the header, never by the shape"`
	IDColumn      string   `json:"id_column,omitempty" flag:"id-column" help:"the header or number of the [column] that names the rows, or none (default: detected)"`
	IgnoreColumns []string `json:"ignore_columns,omitempty" flag:"ignore-columns" help:"[columns] that hold no expression values"`
	KeepColumns   []string `json:"keep_columns,omitempty" flag:"keep-columns" help:"[columns] or rows to read as values although their names, such as Length or age, say otherwise"`
	LongColumns   []string `json:"long_columns,omitempty" flag:"long-columns" help:"the columns [GENE,SAMPLE,VALUE] of a table in long form (default: detected)"`
	Measure       string   `json:"measure,omitempty" flag:"measure" help:"where each sample has several columns, the [text] that marks those to read, or all (default: detected)"`
	LeaveOut      []string `json:"leave_out,omitempty" flag:"leave-out" help:"the [names] of genes or samples to leave out"`
	SampleColumn  string   `json:"sample_column,omitempty" flag:"sample-column" help:"the [header] of the column that names the samples in a sample sheet (default: detected)"`
	Sheet         string   `json:"sheet,omitempty" flag:"sheet" help:"the [name] of the sheet to read from an xlsx workbook"`
	HeaderRow     int      `json:"header_row,omitempty" flag:"header-row" help:"the [line], from 1, that names the columns (default: detected)"`
	Delimiter     string   `json:"delimiter,omitempty" flag:"delimiter" zero:"auto" oneof:"auto,tab,comma,semicolon,pipe,space" help:"auto, tab, comma, semicolon, pipe or space"`
	Decimal       string   `json:"decimal,omitempty" flag:"decimal" zero:"auto" oneof:"auto,point,comma" help:"the decimal mark: auto, point or comma"`
	Encoding      string   `json:"encoding,omitempty" flag:"encoding" zero:"auto" help:"auto, or the encoding of other text than UTF-8 and Windows-1252, such as windows-1250 or shift_jis"`
	MissingValues []string `json:"missing_values,omitempty" flag:"missing-values" help:"[texts] that mark a missing value, beyond NA, NaN, null and the like"`
	Duplicates    string   `json:"duplicates,omitempty" flag:"duplicates" zero:"highest" oneof:"highest,first,mean,sum,error" report:"rule for genes of one name" help:"for genes of one name: highest (keep the highest mean), first, mean, sum or error"`

	// The limits never change a result. Zero means the default.
	MaxCells             int64 `json:"max_cells,omitempty" flag:"max-cells" kind:"limit" help:"refuse a table of more than [N] cells (default: 4 billion)"`
	MaxLineBytes         int64 `json:"max_line_bytes,omitempty" flag:"max-line-bytes" kind:"limit" help:"refuse a line of more than [N] bytes (default: 64 MiB)"`
	MaxDecompressedBytes int64 `json:"max_decompressed_bytes,omitempty" flag:"max-decompressed-bytes" kind:"limit" help:"refuse a file that decompresses to more than [N] bytes (default: 128 GiB)"`
	MaxModelBytes        int64 `json:"max_model_bytes,omitempty" flag:"max-model-bytes" kind:"limit" group:"model" help:"refuse a model file of more than [N] bytes (default: 256 MiB)"`
}

// Validate returns an error for options that no file could make right.
func (o InputOptions) Validate() error { return cmp.Or(checkDeclared(&o), o.forTable().Validate()) }

// forTable returns the options as the readers take them.
func (o InputOptions) forTable() table.Options { return table.Options(o.withEmptyDefaults()) }

// modelLimit returns the size in bytes of the largest model file that may be read.
func (o InputOptions) modelLimit() int64 { return cmp.Or(o.MaxModelBytes, limits.DefaultMaxModelBytes) }

// read parses a matrix. wanted names the genes that the user asked for.
func (r *Runner) read(ctx context.Context, store storage.Store, uri string, o InputOptions, wanted []string) (*dataset.Dataset, error) {
	return dataset.Reader{Store: store, Options: o.forTable(), Log: r.log(), Threads: r.threads()}.Read(ctx, uri, wanted)
}
