package pipeline

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/genesets"
	"github.com/sggm-step/sggm-step/pkg/internal/omission"
	"github.com/sggm-step/sggm-step/pkg/internal/table"
)

// InspectJob asks how a file is understood.
type InspectJob struct {
	// Input is a local path or an s3:// URI.
	Input        string
	InputOptions InputOptions
	// Genes, and the genes in the file GeneSets, are evidence of the orientation, as they are in a run.
	Genes    []string
	GeneSets string
	// JSON asks for one JSON object in place of text.
	JSON bool
}

// inspection is the description of a file, and a glimpse of its matrix to check it by.
type inspection struct {
	*table.Description
	FirstGenes   []string `json:"first_genes"`
	FirstSamples []string `json:"first_samples"`
	Minimum      float64  `json:"minimum"`
	Maximum      float64  `json:"maximum"`
}

// Inspect reads a matrix as Run would, and writes to w how it was understood.
func (r *Runner) Inspect(ctx context.Context, job InspectJob, w io.Writer) error {
	if err := requiredURI("input", job.Input); err != nil {
		return err
	}
	opts, wanted := table.Options(job.InputOptions), trimmed(job.Genes)
	var setWarnings []string
	if job.GeneSets != "" {
		sets, warnings, err := genesets.Read(ctx, r.store(), job.GeneSets, opts.Decoding())
		if err != nil {
			return err
		}
		for _, set := range sets {
			wanted = append(wanted, set.Genes...)
		}
		setWarnings = warnings
	}
	m, d, err := table.Read(ctx, r.store(), job.Input, opts, wanted)
	if err != nil {
		return err
	}
	d.Warnings = append(d.Warnings, setWarnings...)

	const shown = 5
	in := inspection{d, m.Genes[:min(shown, d.Genes)], m.Samples[:min(shown, d.Samples)], math.Inf(1), math.Inf(-1)}
	for _, v := range m.Values {
		if !math.IsNaN(v) {
			in.Minimum, in.Maximum = min(in.Minimum, v), max(in.Maximum, v)
		}
	}
	if job.JSON {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(in)
	}
	_, err = io.WriteString(w, in.text()+"\n"+in.corner(m))
	return err
}

func (in inspection) text() string {
	var out strings.Builder
	item := func(label string, lines ...string) {
		for _, line := range lines {
			if line != "" {
				fmt.Fprintf(&out, "%-13s%s\n", label, visible(line))
				label = ""
			}
		}
	}
	item("Format", in.format())
	item("Matrix", fmt.Sprintf("%d genes by %d samples", in.Genes, in.Samples))
	item("Values", fmt.Sprintf("from %.6g to %.6g; %d missing (%.2g%%)",
		in.Minimum, in.Maximum, in.Missing, 100*float64(in.Missing)/float64(in.Genes*in.Samples)))
	switch long := in.LongColumns; {
	case long != nil:
		item("Long form", fmt.Sprintf("genes in %q, samples in %q, values in %q", long[0], long[1], long[2]))
	case in.IDColumn == "":
		item("Ids", "none; the rows are numbered")
		item("Genes in", in.GenesIn)
	default:
		item("Ids", in.IDColumn)
		item("Genes in", in.GenesIn)
	}
	item("Evidence", in.Evidence...)
	item("Ignored", leftOutLines(in.IgnoredColumns)...)
	item("Left out", leftOutLines(in.LeftOut)...)
	item("Warnings", in.Warnings...)
	return out.String()
}

func (in inspection) format() string {
	parts := []string{in.Format}
	for _, p := range []struct{ form, value string }{
		{"%s parts", strconv.Itoa(in.Parts)}, {"sheet %q", in.Sheet}, {"%s-compressed", in.Compression}, {"%s", in.Encoding},
		{"%s-separated", in.Delimiter}, {"decimal %s", in.Decimal}, {"header in row %s", strconv.Itoa(in.HeaderRow)},
	} {
		if p.value != "" && p.value != "0" {
			parts = append(parts, fmt.Sprintf(p.form, p.value))
		}
	}
	return strings.Join(parts, ", ")
}

func leftOutLines(all []omission.Omission) (lines []string) {
	const most = 20
	for _, l := range all[:min(most, len(all))] {
		lines = append(lines, fmt.Sprintf("%s %q: %s", l.Kind, l.Name, l.Reason))
	}
	if len(all) > most {
		lines = append(lines, fmt.Sprintf("and %d more, which --json lists", len(all)-most))
	}
	return lines
}

// corner shows the first genes in the first samples.
func (in inspection) corner(m *expression.Matrix) string {
	var out strings.Builder
	cells := tabwriter.NewWriter(&out, 0, 0, 2, ' ', 0)
	fmt.Fprint(cells, "gene")
	for _, sample := range in.FirstSamples {
		fmt.Fprint(cells, "\t", visible(sample))
	}
	for g, gene := range in.FirstGenes {
		fmt.Fprint(cells, "\n", visible(gene))
		for _, v := range m.Gene(g)[:len(in.FirstSamples)] {
			fmt.Fprint(cells, "\t", strings.Replace(fmt.Sprintf("%.6g", v), "NaN", "NA", 1))
		}
	}
	fmt.Fprintln(cells)
	_ = cells.Flush() // a strings.Builder cannot fail
	return out.String()
}

// visible keeps a name from moving a terminal's cursor.
func visible(s string) string {
	if strings.ContainsFunc(s, unicode.IsControl) {
		return strconv.Quote(s)
	}
	return s
}
