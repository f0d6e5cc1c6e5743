package pipeline

import (
	"fmt"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"
)

func (in *Inspection) text() string {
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
	item("Measure", in.Measure)
	item("Evidence", in.Evidence...)
	item("Ignored", leftOutLines(in.IgnoredColumns)...)
	item("Left out", leftOutLines(in.LeftOut)...)
	item("Warnings", in.Warnings...)
	return out.String()
}

func (in *Inspection) format() string {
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

func leftOutLines(all []Omission) (lines []string) {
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
func (in *Inspection) corner() string {
	var out strings.Builder
	cells := tabwriter.NewWriter(&out, 0, 0, 2, ' ', 0)
	fmt.Fprint(cells, "gene")
	for _, sample := range in.FirstSamples {
		fmt.Fprint(cells, "\t", visible(sample))
	}
	for g, gene := range in.FirstGenes {
		fmt.Fprint(cells, "\n", visible(gene))
		for _, v := range in.FirstValues[g] {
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
