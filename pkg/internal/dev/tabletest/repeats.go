package tabletest

import (
	"bytes"
	"compress/gzip"
	"io"
	"slices"
	"strings"
	"testing"
)

// Repeating returns a gzip file of a head and then a text at least so many times, without ever holding all of that.
func Repeating(t testing.TB, head, text string, times int) []byte {
	t.Helper()
	member := func(text string) []byte {
		return Written(t, func(w io.Writer) error {
			z := gzip.NewWriter(w)
			if _, err := io.WriteString(z, text); err != nil {
				return err
			}
			return z.Close()
		})
	}
	const members = 100
	return slices.Concat(member(head), bytes.Repeat(member(strings.Repeat(text, (times+members-1)/members)), members))
}
