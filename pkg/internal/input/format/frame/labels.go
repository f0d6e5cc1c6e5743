package frame

import "github.com/sggm-step/sggm-step/pkg/internal/input/format/spelling"

// Labels is a column of text that stores each distinct text once. A null is the empty text.
type Labels struct {
	Texts []string // in order of first appearance
	Codes []int32  // for each row, an index into Texts
	index map[string]int32
}

func (l *Labels) code(text string) int32 {
	code, ok := l.index[text]
	if !ok {
		if l.index == nil {
			l.index = map[string]int32{}
		}
		code = int32(len(l.Texts))
		l.index[text], l.Texts = code, append(l.Texts, text)
	}
	return code
}

// Add appends a row.
func (l *Labels) Add(text string) { l.Codes = append(l.Codes, l.code(text)) }

// AddBytes is [Labels.Add], without a copy of a text that is already known.
func (l *Labels) AddBytes(text []byte) {
	if code, ok := l.index[string(text)]; ok {
		l.Codes = append(l.Codes, code)
		return
	}
	l.Add(string(text))
}

// At returns the text of a row.
func (l *Labels) At(row int) string { return l.Texts[l.Codes[row]] }

// All returns the text of every row.
func (l *Labels) All() []string {
	all := make([]string, len(l.Codes))
	for row := range all {
		all[row] = l.At(row)
	}
	return all
}

// Map returns l with f applied to every text.
func (l *Labels) Map(f func(string) string) *Labels {
	out, codes := &Labels{Codes: l.Codes}, make([]int32, len(l.Texts))
	for i, text := range l.Texts {
		codes[i] = out.code(f(text))
	}
	if len(out.Texts) < len(l.Texts) {
		out.Codes = make([]int32, len(l.Codes))
		for row, code := range l.Codes {
			out.Codes[row] = codes[code]
		}
	}
	return out
}

// NumbersAsLabels returns a column of numbers as text.
func NumbersAsLabels(c Cells, column, rows int) (*Labels, error) {
	values := make([]float64, rows)
	if err := c.Numbers([]int{column}, Vector(values)); err != nil {
		return nil, err
	}
	l := &Labels{}
	for _, v := range values {
		l.Add(spelling.Label(v))
	}
	return l, nil
}

// Find returns the index of a text in l.Texts.
func (l *Labels) Find(text string) (code int32, ok bool) {
	code, ok = l.index[text]
	return code, ok
}
