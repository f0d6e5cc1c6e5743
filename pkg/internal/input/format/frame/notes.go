package frame

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"unicode/utf8"

	"golang.org/x/text/transform"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/spelling"
	"github.com/sggm-step/sggm-step/pkg/internal/support/charset"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
)

// Notes collects what the user is told about the reading of one input.
// A field that does not apply to the format stays empty.
type Notes struct {
	Format      string
	Compression string
	Encoding    string
	Delimiter   string
	Decimal     string
	Sheet       string
	HeaderRow   int // from 1, in text and workbooks
	Parts       int // the files that were read from a folder

	LeftOut  []remarks.Omission
	Warnings []string

	guessedEncoding bool
}

// Warnf adds a warning, unless it is there already.
func (n *Notes) Warnf(format string, args ...any) {
	if warning := fmt.Sprintf(format, args...); !slices.Contains(n.Warnings, warning) {
		n.Warnings = append(n.Warnings, warning)
	}
}

// LeaveOut records that something was not read. The kind is one of those in package remarks.
func (n *Notes) LeaveOut(kind, name, reason string) {
	n.LeftOut = append(n.LeftOut, remarks.Omission{Kind: kind, Name: name, Reason: reason})
}

// Decoded returns a stream of text as UTF-8. encoding is that of --encoding.
func (n *Notes) Decoded(text *bufio.Reader, encoding string) (io.Reader, error) {
	decoder, err := charset.Decoder(encoding, n.guessed)
	mark, _ := text.Peek(2) // an error will come again
	n.Encoding = cmp.Or(encoding, map[string]string{"\xff\xfe": "UTF-16", "\xfe\xff": "UTF-16"}[string(mark)], "UTF-8")
	return transform.NewReader(text, decoder), err
}

func (n *Notes) guessed(text string) {
	if !n.guessedEncoding {
		n.Encoding, n.guessedEncoding = "Windows-1252", true
		n.Warnf("the text is not UTF-8 and was read as Windows-1252, which gives characters such as %s; if that is wrong, give --encoding", prose.Quote(text))
	}
}

// CleanName turns a cell into the name of a gene, a sample or a column.
func (n *Notes) CleanName(cell string) string {
	if !utf8.ValidString(cell) { // as a binary column of Parquet or Arrow may be
		cell = string(charset.Decode([]byte(cell), n.guessed))
	}
	return spelling.Unprotect(spelling.Tidy(cell))
}
