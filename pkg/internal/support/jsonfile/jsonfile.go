// Package jsonfile writes JSON in the layout of every file that an analysis stores,
// and checks the format version of such a file when it is read.
package jsonfile

import (
	"bytes"
	"encoding/json"
	"io"
)

// Write indents, but keeps each list of numbers on one line.
func Write(w io.Writer, value any) error {
	var indented bytes.Buffer
	encoder := json.NewEncoder(&indented)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	if err := encoder.Encode(value); err != nil {
		return err
	}
	text, inList := make([]byte, 0, indented.Len()), false
	for line := range bytes.Lines(indented.Bytes()) {
		bare := bytes.TrimLeft(line, " ")
		// A line is a number or null if it begins like one: a key begins with a quote.
		number := bytes.IndexByte([]byte("-0123456789n"), bare[0]) >= 0 && len(text) > 0
		if number || inList && bare[0] == ']' {
			text, line = text[:len(text)-1], bare
			if number && inList {
				text = append(text, ' ')
			}
		}
		text, inList = append(text, line...), number
	}
	_, err := w.Write(text)
	return err
}
