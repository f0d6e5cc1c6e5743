package delimited

import (
	"bufio"
	"bytes"
	"context"
	"io"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/limits"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

// line is a line of a file, or several if a quoted cell spans them.
type line struct {
	text   []byte
	number int
	// cells is set for a row of a worksheet. Its text is then only the first, which shows a comment or a mark.
	cells [][]byte
}

// size is about the number of bytes in the line.
func (l line) size() int {
	size := 0
	for _, cell := range l.cells {
		size += len(cell) + 1
	}
	return max(size, len(l.text))
}

// isBlank reports whether the line holds nothing but spaces, quotes and delimiters.
func (l line) isBlank() bool {
	isFilled := func(text []byte) bool { return len(bytes.TrimLeft(text, " \t,;|\"\u00a0")) > 0 }
	return !isFilled(l.text) && !slices.ContainsFunc(l.cells, isFilled)
}

// lineReader reads lines that end in LF, CRLF or CR, and can take lines back.
type lineReader struct {
	ctx      context.Context
	in       *bufio.Reader
	sheet    Sheet // in place of in
	maxBytes int64
	number   int
	blanks   int // in a row
	ahead    []line
	cells    [][]byte // a buffer for record
	names    nameCounter
	err      error
	// unended is set if the last line has no line end.
	unended bool
}

// newLineReader holds the lines to a budget. allNames says that every cell will be kept as text, and not only the header.
func newLineReader(ctx context.Context, in io.Reader, budget *limits.Budget, allNames bool) *lineReader {
	return &lineReader{ctx: ctx, in: bufio.NewReaderSize(in, 1<<18), maxBytes: budget.MaxLineBytes, names: nameCounter{budget: budget, allNames: allNames}}
}

// next returns the next line, which the caller may keep. At the end, or with l.err set, it returns false.
func (l *lineReader) next() (line, bool) {
	if len(l.ahead) > 0 {
		first := l.ahead[0]
		l.ahead[0], l.ahead = line{}, l.ahead[1:]
		return first, true
	}
	if l.err != nil {
		return line{}, false
	}
	var next line
	var ok bool
	if l.sheet != nil {
		next, ok = l.scanSheet()
	} else {
		next.text, ok = l.scan()
	}
	if !ok {
		return line{}, false
	}
	const maxBlanks = 1 << 21 // twice the rows of a worksheet
	l.number++
	next.number = l.number
	if l.blanks++; !next.isBlank() && !isComment(next.text) {
		l.blanks = 0
	}
	switch {
	case bytes.IndexByte(next.text, 0) >= 0:
		l.err = fault.Inputf("line %d has zero bytes, so the file is damaged, or is of no known format; copy or export it again, or give --encoding if it is text in utf-16le, utf-16be or utf-32", l.number)
	case l.blanks > maxBlanks:
		l.err = fault.Inputf("the %d lines before line %d are all empty or comments; remove them", maxBlanks, l.number)
	case l.number%1024 == 0:
		l.err = l.ctx.Err()
	}
	if l.err == nil {
		l.err = l.names.add(next)
	}
	return next, l.err == nil
}

func (l *lineReader) scan() (text []byte, ok bool) {
	for {
		if _, err := l.in.Peek(1); err != nil {
			if err != io.EOF { // a wrapped end of file is damage
				l.err = err
				return nil, false
			}
			text = bytes.TrimSuffix(text, []byte{0x1a}) // how DOS ends a file
			l.unended = l.unended || len(text) > 0
			return text, len(text) > 0
		}
		window, _ := l.in.Peek(min(l.in.Buffered(), 1<<12))
		end := len(window)
		for _, ending := range []byte{'\n', '\r'} {
			if i := bytes.IndexByte(window[:end], ending); i >= 0 {
				end = i
			}
		}
		if text = append(text, window[:end]...); int64(len(text)) > l.maxBytes {
			l.err = l.tooLong()
			return nil, false
		}
		if end == len(window) {
			_, _ = l.in.Discard(end) // buffered, so it cannot fail
			continue
		}
		if window[end] == '\r' {
			_, _ = l.in.Discard(end)
			after, err := l.in.Peek(3)
			if err != nil && err != io.EOF {
				l.err = err
				return nil, false
			}
			// CR CR LF comes from Python's csv module on Windows.
			if end = bytes.IndexByte(after, '\n'); end < 0 || after[end-1] != '\r' {
				end = 0
			}
		}
		_, _ = l.in.Discard(end + 1)
		return text, true
	}
}

// unread puts lines back, to be read next.
func (l *lineReader) unread(lines ...line) {
	l.ahead = append(lines[:len(lines):len(lines)], l.ahead...)
}

// peek returns the coming lines without consuming them: as many as asked for,
// unless that is more than a few megabytes.
func (l *lineReader) peek(limit int) []line {
	const enoughBytes, enoughLines = 2 << 20, 24
	var lines []line
	for size := 0; len(lines) < limit && (size < enoughBytes || len(lines) < enoughLines && size < 16*enoughBytes); {
		next, ok := l.next()
		if !ok {
			break
		}
		lines, size = append(lines, next), size+next.size()
	}
	l.unread(lines...)
	return lines
}

func (l *lineReader) tooLong() error {
	return fault.Inputf("line %d is longer than the limit of %d bytes; raise --max-line-bytes if the file is sound", l.number+1, l.maxBytes)
}
