package format

import (
	"fmt"
	"io"
	"path"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/arrow"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/delimited"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/parquet"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

// Format is a format in which a matrix can be written.
type Format string

// The formats of [WriteMatrix].
const (
	Parquet Format = "parquet"
	Arrow   Format = "arrow"
	CSV     Format = "csv"
	TSV     Format = "tsv"
)

// ByExtension returns the format that the extension of uri asks for.
func ByExtension(uri string) (Format, error) {
	switch strings.ToLower(path.Ext(uri)) {
	case ".parquet", ".pq":
		return Parquet, nil
	case ".arrow", ".feather", ".ipc":
		return Arrow, nil
	case ".csv":
		return CSV, nil
	case ".tsv", ".txt":
		return TSV, nil
	}
	return "", fault.Usagef("%s: the extension picks the format; end the name in .parquet, .arrow, .csv or .tsv", uri)
}

// WriteMatrix writes m with genes in rows and their ids first. The same matrix always gives the same bytes.
func WriteMatrix(w io.Writer, format Format, m *expression.Matrix) error {
	if len(m.Values) != len(m.Genes)*len(m.Samples) {
		return fmt.Errorf("a matrix of %d genes by %d samples has %d values", len(m.Genes), len(m.Samples), len(m.Values))
	}
	id := frame.FreeName("gene", m.Samples)
	switch format {
	case Parquet:
		return parquet.WriteMatrix(w, id, m)
	case Arrow:
		return arrow.WriteMatrix(w, id, m)
	case CSV:
		return delimited.WriteMatrix(w, ',', id, m)
	case TSV:
		return delimited.WriteMatrix(w, '\t', id, m)
	}
	return fmt.Errorf("unknown format %q", format)
}
