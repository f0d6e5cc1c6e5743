package table

import (
	"bufio"
	"bytes"
	"context"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/sggm-step/sggm-step/pkg/internal/fault"
)

// encodingNamed returns the encoding that --encoding names, or nil if it is to be detected.
func encodingNamed(name string) (encoding.Encoding, error) {
	if name == "" || name == "auto" {
		return nil, nil
	}
	if e, err := htmlindex.Get(name); err == nil {
		return e, nil
	}
	if e, err := ianaindex.IANA.Encoding(name); err == nil && e != nil {
		return e, nil
	}
	return nil, fault.Usagef("--encoding is %q; give a name such as utf-8, windows-1252, macintosh, shift_jis or gbk", name)
}

// decoded returns in as UTF-8, as far as its first bytes or --encoding tell how.
func (r *reading) decoded(in *bufio.Reader) io.Reader {
	head, _ := in.Peek(sniffed) // an error will come again
	has := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	var zeros [2]int // at even and at odd offsets
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	e, _ := encodingNamed(r.opts.Encoding) // validated before
	switch {
	case has("\xef\xbb\xbf"):
		e, r.notes.Encoding = nil, "UTF-8"
	case has("\xff\xfe\x00\x00") || has("\x00\x00\xfe\xff"):
		e, r.notes.Encoding = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), "UTF-32"
	case has("\xff\xfe") || has("\xfe\xff") || e == nil && zeros[1] > len(head)/4 && zeros[0] <= len(head)/32:
		e, r.notes.Encoding = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "UTF-16"
	case e == nil && zeros[0] > len(head)/4 && zeros[1] <= len(head)/32:
		e, r.notes.Encoding = unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "UTF-16"
	case e != nil:
		r.notes.Encoding = r.opts.Encoding
	default:
		r.notes.Encoding = "UTF-8"
	}
	if e == nil {
		return in
	}
	return e.NewDecoder().Reader(in)
}

// line is a line of a file, or several if a quoted cell spans them.
type line struct {
	text   []byte
	number int
}

// lineReader reads lines that end in LF, CRLF or CR, and can take lines back.
type lineReader struct {
	ctx     context.Context
	in      *bufio.Reader
	longest int64
	number  int
	blanks  int // in a row
	ahead   []line
	cells   [][]byte // room for record
	err     error
	// unended is set if the last line has no line end.
	unended bool
}

func (r *reading) newLineReader(in io.Reader) *lineReader {
	return &lineReader{ctx: r.ctx, in: bufio.NewReaderSize(in, 1<<18), longest: r.budget.MaxLineBytes}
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
	text, ok := l.scan()
	if !ok {
		return line{}, false
	}
	const mostBlanks = 1 << 21 // twice the rows of a worksheet
	l.number++
	if l.blanks++; !isBlank(text) && !isComment(text) {
		l.blanks = 0
	}
	switch {
	case bytes.IndexByte(text, 0) >= 0:
		l.err = fault.Inputf("line %d has zero bytes, so the file is damaged, or is not text or any other known format; copy or export it again", l.number)
	case l.blanks > mostBlanks:
		l.err = fault.Inputf("the %d lines before line %d are all empty or comments; remove them", mostBlanks, l.number)
	case l.number%1024 == 0:
		l.err = l.ctx.Err()
	}
	return line{bytes.TrimPrefix(text, []byte("\ufeff")), l.number}, l.err == nil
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
		if text = append(text, window[:end]...); int64(len(text)) > l.longest {
			l.err = fault.Inputf("line %d is longer than the limit of %d bytes; raise --max-line-bytes if the file is sound", l.number+1, l.longest)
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
func (l *lineReader) peek(most int) []line {
	const enoughBytes, enoughLines = 2 << 20, 24
	var lines []line
	for size := 0; len(lines) < most && (size < enoughBytes || len(lines) < enoughLines && size < 16*enoughBytes); {
		next, ok := l.next()
		if !ok {
			break
		}
		lines, size = append(lines, next), size+len(next.text)
	}
	l.unread(lines...)
	return lines
}

// isBlank reports whether a line holds nothing but spaces, quotes and delimiters.
func isBlank(text []byte) bool {
	return len(bytes.TrimLeft(text, " \t,;|\"\u00a0")) == 0
}
