package pipeline

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/genesets"
	"github.com/sggm-step/sggm-step/pkg/internal/input/table"
)

// InspectJob asks how a file is understood.
type InspectJob struct {
	// Input is a local path or an s3:// URI.
	Input        string
	InputOptions InputOptions
	// Genes, and the genes in the file GeneSets, are evidence of the orientation, as they are in a run.
	Genes    []string
	GeneSets string
	// JSON asks Inspect for one JSON object in place of text.
	JSON bool
}

// Inspection says how a file was understood, with a glimpse of its matrix to check that by.
// Its texts are for people, and may be reworded in a later release.
type Inspection struct {
	// Format names the file's format. The fields up to Parts are set where it has such a thing.
	Format      string `json:"format"`
	Compression string `json:"compression,omitempty"`
	Encoding    string `json:"encoding,omitempty"`
	Delimiter   string `json:"delimiter,omitempty"`
	Decimal     string `json:"decimal,omitempty"`
	Sheet       string `json:"sheet,omitempty"`
	HeaderRow   int    `json:"header_row,omitempty"`
	Parts       int    `json:"parts,omitempty"`

	// Genes and Samples are the size of the matrix, and Missing counts its missing values.
	Genes   int `json:"genes"`
	Samples int `json:"samples"`
	Missing int `json:"missing"`

	// GenesIn is "rows" or "columns", and Evidence says why.
	GenesIn  string   `json:"genes_in"`
	Evidence []string `json:"evidence"`
	// IDColumn is the column that names the rows, if one does.
	IDColumn string `json:"id_column"`
	// LongColumns are the gene, sample and value columns of a table in long form.
	LongColumns []string `json:"long_columns,omitempty"`
	// Measure is the one that was read, where each sample has several.
	Measure string `json:"measure,omitempty"`

	IgnoredColumns []Omission `json:"ignored_columns"`
	LeftOut        []Omission `json:"left_out"`
	Warnings       []string   `json:"warnings"`

	// FirstValues[g][s] is the value of FirstGenes[g] in FirstSamples[s], or NaN.
	FirstGenes   []string    `json:"first_genes"`
	FirstSamples []string    `json:"first_samples"`
	FirstValues  [][]float64 `json:"-"`
	// Minimum and Maximum are over the whole matrix.
	Minimum float64 `json:"minimum"`
	Maximum float64 `json:"maximum"`
}

// Inspect writes what InspectResult returns to w, as text or as JSON.
func (r *Runner) Inspect(ctx context.Context, job InspectJob, w io.Writer) error {
	in, err := r.InspectResult(ctx, job)
	if err != nil {
		return err
	}
	if job.JSON {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(in)
	}
	_, err = io.WriteString(w, in.text()+"\n"+in.corner())
	return err
}

// InspectResult reads a matrix as Run would, and returns how it was understood.
func (r *Runner) InspectResult(ctx context.Context, job InspectJob) (*Inspection, error) {
	if err := errors.Join(requiredURI("input", job.Input), job.InputOptions.Validate()); err != nil {
		return nil, err
	}
	opts, wanted := job.InputOptions.forTable(), trimmed(job.Genes)
	var setWarnings []string
	if job.GeneSets != "" {
		sets, warnings, err := genesets.Read(ctx, r.store(), job.GeneSets, opts.Decoding())
		if err != nil {
			return nil, err
		}
		wanted, setWarnings = append(wanted, genesets.AllNames(sets)...), warnings
	}
	m, d, err := table.Read(ctx, r.store(), job.Input, opts, wanted)
	if err != nil {
		return nil, err
	}
	d.Warnings = append(d.Warnings, setWarnings...)
	return newInspection(m, d), nil
}

func newInspection(m *expression.Matrix, d *table.Description) *Inspection {
	const shown = 5
	in := &Inspection{
		Format: d.Format, Compression: d.Compression, Encoding: d.Encoding, Delimiter: d.Delimiter, Decimal: d.Decimal,
		Sheet: d.Sheet, HeaderRow: d.HeaderRow, Parts: d.Parts, Genes: d.Genes, Samples: d.Samples, Missing: d.Missing,
		GenesIn: d.GenesIn, Evidence: append([]string{}, d.Evidence...), IDColumn: d.IDColumn, LongColumns: d.LongColumns, Measure: d.Measure,
		IgnoredColumns: exportOmissions(d.IgnoredColumns), LeftOut: exportOmissions(d.LeftOut), Warnings: append([]string{}, d.Warnings...),
		FirstGenes: slices.Clone(m.Genes[:min(shown, d.Genes)]), FirstSamples: slices.Clone(m.Samples[:min(shown, d.Samples)]),
		Minimum: math.Inf(1), Maximum: math.Inf(-1),
	}
	for g := range in.FirstGenes {
		in.FirstValues = append(in.FirstValues, slices.Clone(m.Gene(g)[:len(in.FirstSamples)]))
	}
	for _, v := range m.Values {
		if !math.IsNaN(v) {
			in.Minimum, in.Maximum = min(in.Minimum, v), max(in.Maximum, v)
		}
	}
	return in
}
