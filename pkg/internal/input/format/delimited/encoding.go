package delimited

import (
	"bufio"
	"bytes"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

// CheckEncoding returns a usage error unless name is empty, "auto" or a known encoding.
func CheckEncoding(name string) error {
	_, err := encodingNamed(name)
	return err
}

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

// toUTF8 returns in as UTF-8, as far as its first bytes or --encoding tell how.
func toUTF8(in *bufio.Reader, named string, notes *frame.Notes) io.Reader {
	const headBytes = 512
	head, _ := in.Peek(headBytes) // an error will come again
	has := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	var zeros [2]int // at even and at odd offsets
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	e, _ := encodingNamed(named) // validated before
	switch {
	case has("\xef\xbb\xbf"):
		e, notes.Encoding = nil, "UTF-8"
	case has("\xff\xfe\x00\x00") || has("\x00\x00\xfe\xff"):
		e, notes.Encoding = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), "UTF-32"
	case has("\xff\xfe") || has("\xfe\xff") || e == nil && zeros[1] > len(head)/4 && zeros[0] <= len(head)/32:
		e, notes.Encoding = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "UTF-16"
	case e == nil && zeros[0] > len(head)/4 && zeros[1] <= len(head)/32:
		e, notes.Encoding = unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "UTF-16"
	case e != nil:
		notes.Encoding = named
	default:
		notes.Encoding = "UTF-8"
	}
	if e == nil {
		return in
	}
	return e.NewDecoder().Reader(in)
}
