package main

import (
	"cmp"

	"github.com/spf13/pflag"

	"github.com/sggm-step/sggm-step/pkg/pipeline"
)

// addInputFlags adds the flags that say how to read a matrix. The values in o are their defaults.
func addInputFlags(flags *pflag.FlagSet, o *pipeline.InputOptions) {
	flags.StringVar(&o.GenesIn, "genes-in", cmp.Or(o.GenesIn, "auto"), "auto, rows or columns; auto goes by the format, the ids and the header, never by the shape")
	flags.StringVar(&o.IDColumn, "id-column", o.IDColumn, "the header or number of the `column` that names the rows, or none (default: detected)")
	flags.StringSliceVar(&o.IgnoreColumns, "ignore-columns", o.IgnoreColumns, "`columns` that hold no expression values")
	flags.StringSliceVar(&o.KeepColumns, "keep-columns", o.KeepColumns, "`columns` to read as values although their headers, such as Length or age, say otherwise")
	flags.StringSliceVar(&o.LongColumns, "long-columns", o.LongColumns, "the columns `GENE,SAMPLE,VALUE` of a table in long form (default: detected)")
	flags.StringVar(&o.Measure, "measure", o.Measure, "where each sample has several columns, the `text` that marks those to read, or all (default: detected)")
	flags.StringSliceVar(&o.LeaveOut, "leave-out", o.LeaveOut, "the `names` of genes or samples to leave out")
	flags.StringVar(&o.SampleColumn, "sample-column", o.SampleColumn, "the `header` of the column that names the samples in a sample sheet (default: detected)")
	flags.StringVar(&o.Sheet, "sheet", o.Sheet, "the `name` of the sheet to read from an xlsx workbook")
	flags.IntVar(&o.HeaderRow, "header-row", o.HeaderRow, "the `line`, from 1, that names the columns (default: detected)")
	flags.StringVar(&o.Delimiter, "delimiter", cmp.Or(o.Delimiter, "auto"), "auto, tab, comma, semicolon, pipe or space")
	flags.StringVar(&o.Decimal, "decimal", cmp.Or(o.Decimal, "auto"), "the decimal mark: auto, point or comma")
	flags.StringVar(&o.Encoding, "encoding", cmp.Or(o.Encoding, "auto"), "auto, or the encoding of text that is not Unicode, such as windows-1250 or shift_jis")
	flags.StringSliceVar(&o.MissingValues, "missing-values", o.MissingValues, "`texts` that mark a missing value, beyond NA, NaN, null and the like")
	flags.StringVar(&o.Duplicates, "duplicates", cmp.Or(o.Duplicates, "highest"), "for genes of one name: highest (keep the highest mean), first, mean, sum or error")
	flags.Int64Var(&o.MaxCells, "max-cells", o.MaxCells, "refuse a table of more than `N` cells (default: 4 billion)")
	flags.Int64Var(&o.MaxLineBytes, "max-line-bytes", o.MaxLineBytes, "refuse a line of more than `N` bytes (default: 64 MiB)")
	flags.Int64Var(&o.MaxDecompressedBytes, "max-decompressed-bytes", o.MaxDecompressedBytes, "refuse a file that decompresses to more than `N` bytes (default: 128 GiB)")
}

// addModelLimitFlag adds the limit of the commands that read a model.
func addModelLimitFlag(flags *pflag.FlagSet, o *pipeline.InputOptions) {
	flags.Int64Var(&o.MaxModelBytes, "max-model-bytes", o.MaxModelBytes, "refuse a model file of more than `N` bytes (default: 256 MiB)")
}
