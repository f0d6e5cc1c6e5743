package delimited

import (
	"bufio"
	"context"
	"io"
	"iter"
	"math"
	"runtime"
	"strconv"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/spelling"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

// WriteTable writes a result table, which comes in one or more parts with the same columns, as tab-separated text.
// Missing numbers are NA, and text that a spreadsheet would run as a formula gets a leading apostrophe.
func WriteTable(w io.Writer, parts iter.Seq[[]frame.Series]) error {
	out, first := bufio.NewWriter(w), -1
	var line []byte
	for columns := range parts {
		rows, err := frame.CountRows(columns)
		if err != nil {
			return err
		}
		for row := first; row < rows; row++ {
			line = line[:0]
			for i, c := range columns {
				if i > 0 {
					line = append(line, '\t')
				}
				line = appendCell(line, c, row)
			}
			line = append(line, '\n')
			if _, err := out.Write(line); err != nil {
				return err
			}
		}
		first = 0
	}
	return out.Flush()
}

// appendCell appends a cell of c, or for row -1 its name.
func appendCell(line []byte, c frame.Series, row int) []byte {
	if row < 0 {
		return appendText(line, c.Name, '\t')
	}
	switch v := c.Values.(type) {
	case []string:
		return appendText(line, v[row], '\t')
	case []int:
		return strconv.AppendInt(line, int64(v[row]), 10)
	case []float64:
		return appendNumber(line, v[row])
	case []bool:
		return strconv.AppendBool(line, v[row])
	}
	return line
}

func appendText(line []byte, s string, delimiter byte) []byte {
	if spelling.LooksLikeFormula(s) {
		s = "'" + s
	}
	if !strings.ContainsAny(s, "\"\r\n"+string(delimiter)) && !strings.HasPrefix(s, "#") {
		return append(line, s...)
	}
	line = append(line, '"')
	line = append(line, strings.ReplaceAll(s, `"`, `""`)...)
	return append(line, '"')
}

// appendNumber appends the shortest text that reads back as v.
func appendNumber(line []byte, v float64) []byte {
	switch size := math.Abs(v); {
	case math.IsNaN(v):
		return append(line, "NA"...)
	case math.IsInf(v, 1):
		return append(line, "Inf"...)
	case size == 0 || size >= 1e-4 && size < 1e15:
		return strconv.AppendFloat(line, v, 'f', -1, 64)
	}
	return strconv.AppendFloat(line, v, 'e', -1, 64)
}

// WriteMatrix writes m with genes in rows, and their ids in a first column named id.
// It formats a run of genes on each core, and writes the runs in order.
func WriteMatrix(w io.Writer, delimiter byte, id string, m *expression.Matrix) error {
	header := appendText(nil, id, delimiter)
	for _, sample := range m.Samples {
		header = appendText(append(header, delimiter), sample, delimiter)
	}
	if _, err := w.Write(append(header, '\n')); err != nil {
		return err
	}
	const cellsInRun = 1 << 16
	run := max(1, cellsInRun/max(1, len(m.Samples)))
	texts := make([][]byte, runtime.GOMAXPROCS(0))
	for first := 0; first < len(m.Genes); first += run * len(texts) {
		err := parallel.For(context.Background(), len(texts), len(texts), func(_, i int) error {
			texts[i] = appendGenes(texts[i][:0], m, first+i*run, min(first+(i+1)*run, len(m.Genes)), delimiter)
			return nil
		})
		if err != nil {
			return err
		}
		for _, text := range texts {
			if _, err := w.Write(text); err != nil {
				return err
			}
		}
	}
	return nil
}

// appendGenes appends a line for each gene of m from first up to end.
func appendGenes(text []byte, m *expression.Matrix, first, end int, delimiter byte) []byte {
	for g := first; g < end; g++ {
		text = appendText(text, m.Genes[g], delimiter)
		for _, v := range m.Gene(g) {
			text = appendNumber(append(text, delimiter), v)
		}
		text = append(text, '\n')
	}
	return text
}
