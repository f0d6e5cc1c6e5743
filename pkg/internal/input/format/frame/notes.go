package frame

import (
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/spelling"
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

// LeaveOut records that something was not read. The kind is one of those in package omission.
func (n *Notes) LeaveOut(kind, name, reason string) {
	n.LeftOut = append(n.LeftOut, remarks.Omission{Kind: kind, Name: name, Reason: reason})
}

// CleanName turns a cell into the name of a gene, a sample or a column. A cell
// that is not UTF-8 is read as Windows-1252, and the first one gives a warning.
func (n *Notes) CleanName(cell string) string {
	if !utf8.ValidString(cell) {
		cell = spelling.FromWindows1252(cell)
		if !n.guessedEncoding {
			n.Encoding, n.guessedEncoding = "Windows-1252", true
			n.Warnf("the text is not UTF-8 and was read as Windows-1252, which gives %s; if that is wrong, give --encoding", prose.Quote(cell))
		}
	}
	return spelling.Unprotect(spelling.Tidy(cell))
}
