package table

import (
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/quality"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
)

// Description says how a file was understood.
type Description struct {
	Format      string `json:"format"`
	Compression string `json:"compression,omitempty"`
	Encoding    string `json:"encoding,omitempty"`
	Delimiter   string `json:"delimiter,omitempty"`
	Decimal     string `json:"decimal,omitempty"`
	Sheet       string `json:"sheet,omitempty"`
	HeaderRow   int    `json:"header_row,omitempty"`
	Parts       int    `json:"parts,omitempty"`

	Genes   int `json:"genes"`
	Samples int `json:"samples"`
	Missing int `json:"missing"`

	GenesIn     string   `json:"genes_in"`
	Evidence    []string `json:"evidence"`
	IDColumn    string   `json:"id_column"`
	LongColumns []string `json:"long_columns,omitempty"` // gene, sample, value

	IgnoredColumns []remarks.Omission `json:"ignored_columns"`
	LeftOut        []remarks.Omission `json:"left_out"`
	Warnings       []string           `json:"warnings"`

	// Measure is the one that was read, of several that each sample has.
	Measure string `json:"measure,omitempty"`
	// UnusualSamples are in the matrix, although they are unlike the others.
	UnusualSamples []quality.UnusualSample `json:"-"`

	// Aliases gives a gene's names in the table's other id columns.
	Aliases map[string][]string `json:"-"`
}

// newDescription has empty lists, which JSON shows as [] and not as null.
func newDescription() *Description {
	return &Description{Evidence: []string{}, LeftOut: []remarks.Omission{}, Warnings: []string{}}
}

func (d *Description) addNotes(n *frame.Notes) {
	d.Format, d.Compression, d.Parts = n.Format, n.Compression, n.Parts
	d.Encoding, d.Delimiter, d.Decimal = n.Encoding, n.Delimiter, n.Decimal
	d.Sheet, d.HeaderRow = n.Sheet, n.HeaderRow
	d.LeftOut, d.Warnings = append(d.LeftOut, n.LeftOut...), append(d.Warnings, n.Warnings...)
}
