package delimited

import (
	"bytes"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/spelling"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

// delimiter separates the cells of a line. A space stands for any run of spaces and tabs.
type delimiter byte

// delimiters are in order of preference.
var delimiters = []delimiter{'\t', ';', ',', '|', ' '}

func (d delimiter) String() string {
	return map[delimiter]string{'\t': "tab", ';': "semicolon", ',': "comma", '|': "pipe", ' ': "space"}[d]
}

// index returns where the first cell of text ends.
func (d delimiter) index(text []byte) int {
	for i, b := range text {
		if b == byte(d) || d == ' ' && b == '\t' {
			return i
		}
	}
	return len(text)
}

func (d delimiter) skipPadding(text []byte) []byte {
	for len(text) > 0 && (text[0] == ' ' || text[0] == '\t' && d != '\t') {
		text = text[1:]
	}
	return text
}

// split appends the cells of text to buf[:0], and reports whether the last has an open quote.
func (d delimiter) split(buf [][]byte, text []byte) (cells [][]byte, open bool) {
	cells = buf[:0]
	for {
		text = d.skipPadding(text)
		if d == ' ' && len(text) == 0 && len(cells) > 0 {
			return cells, false
		}
		end := d.index(text)
		cell := text[:end]
		if end > 0 && text[0] == '"' {
			if quoted, after, ok := d.unquote(text); ok {
				cell, end = quoted, after
			} else if bytes.Count(cell, []byte{'"'})%2 == 1 || bytes.HasSuffix(cell, []byte(`""`)) {
				return append(cells, text), true
			}
		}
		for len(cell) > 0 && cell[len(cell)-1] == ' ' {
			cell = cell[:len(cell)-1]
		}
		if cells = append(cells, cell); end == len(text) {
			return cells, false
		}
		text = text[end+1:]
	}
}

// unquote reads the quoted cell with which text begins, and returns where it
// ends. A quote inside is doubled, or follows a backslash as R writes it.
func (d delimiter) unquote(text []byte) (cell []byte, end int, ok bool) {
	for at, escaped := 1, false; ; escaped = true {
		i := bytes.IndexByte(text[at:], '"')
		if i < 0 {
			return nil, 0, false
		}
		at += i + 1
		rest := text[at:]
		if d != ' ' {
			rest = d.skipPadding(rest)
		}
		switch afterBackslash := text[at-2] == '\\'; {
		case d.index(rest[:min(1, len(rest))]) == 0:
			if cell = text[1 : at-1]; escaped {
				cell = []byte(quoteEscapes.Replace(string(cell)))
			}
			return cell, len(text) - len(rest), true
		case afterBackslash && !bytes.HasPrefix(text[at:], []byte(`""`)):
		case text[at] == '"':
			at++
		default:
			return nil, 0, false
		}
	}
}

var quoteEscapes = strings.NewReplacer(`""`, `"`, `\"`, `"`)

// cells appends those of a line to buf[:0].
func (d delimiter) cells(buf [][]byte, l line) [][]byte {
	if l.cells != nil {
		return append(buf[:0], l.cells...)
	}
	buf, _ = d.split(buf, l.text)
	return buf
}

// strings returns the cells of a line, tidied.
func (d delimiter) strings(l line) []string {
	cells := d.cells(nil, l)
	texts := make([]string, len(cells))
	for i, cell := range cells {
		texts[i] = spelling.Tidy(string(cell))
	}
	return texts
}

// record returns the next line, joined with those after it while a quoted cell is open.
// A stray quote must not swallow rows, so the cell may span only a few lines, with few delimiters.
func (l *lineReader) record(d delimiter) (line, bool) {
	const maxLines = 32
	first, ok := l.next()
	if !ok || first.cells != nil || bytes.IndexByte(first.text, '"') < 0 || isComment(first.text) {
		return first, ok
	}
	cells, open := d.split(l.cells, first.text)
	l.cells = cells
	if !open {
		return first, true
	}
	at := len(cells) - 1
	for n := 1; open && n < maxLines; n++ {
		more, ok := l.next()
		if !ok {
			break
		}
		if first.text = slices.Concat(first.text, []byte{'\n'}, more.text); int64(len(first.text)) > l.maxBytes {
			break
		}
		if cells, open = d.split(cells, first.text); len(cells)-1 > at {
			if swallowsRows(cells[at], d) {
				open = true
				break
			}
			at, n = len(cells)-1, 0
		}
	}
	if open || swallowsRows(cells[at], d) {
		if l.err == nil {
			l.err = fault.Inputf("line %d opens a quote that it does not close; fix the line, or copy the file again if it is cut short", first.number)
		}
		l.ahead = nil
		return line{}, false
	}
	return first, true
}

// swallowsRows reports whether a cell that spans lines has, on the first of them, the numbers of a row.
func swallowsRows(cell []byte, d delimiter) bool {
	first, _, spans := bytes.Cut(cell, []byte{'\n'})
	if !spans {
		return false
	}
	parts := bytes.Split(first, []byte{byte(d)})
	return len(parts) > 1 && spelling.Classify(string(parts[len(parts)-1])) == spelling.Number
}

func isComment(text []byte) bool { return len(text) > 0 && text[0] == '#' }

// chooseDelimiter takes --delimiter, or Excel's sep= line, or else the delimiter
// that splits the most lines alike and finds the most numbers in them.
func chooseDelimiter(lines *lineReader, named string) delimiter {
	coming := lines.peek(200)
	var declared []byte
	if len(coming) > 0 {
		declared, _ = bytes.CutPrefix(bytes.Trim(coming[0].text, `"`), []byte("sep="))
		if len(declared) == 1 && len(coming[0].text) > 1 {
			lines.next()
		} else {
			declared = nil
		}
	}
	best, bestScore := delimiter(','), 0
	for _, d := range delimiters {
		if d.String() == named || named == "" && declared != nil && declared[0] == byte(d) {
			return d
		}
		// Text has spaces between its words, so spaces must do far better to count.
		if score := d.score(coming); score > bestScore && (d != ' ' || score > 3*bestScore) {
			best, bestScore = d, score
		}
	}
	return best
}

func (d delimiter) score(lines []line) int {
	const maxCells = 64 // in a line, that are looked at
	byWidth, best := map[int]int{}, 0
	var cells [][]byte
	for _, l := range lines {
		if cells, _ = d.split(cells, l.text); len(cells) < 2 || isComment(l.text) || l.isBlank() {
			continue
		}
		numbers := 0
		for _, cell := range cells[max(0, len(cells)-maxCells):] {
			if spelling.Classify(string(cell)) == spelling.Number {
				numbers++
			}
		}
		byWidth[len(cells)] += 1 + 2*numbers
		best = max(best, byWidth[len(cells)])
	}
	return best
}
