// Package charset is the one place where the bytes of a user's text become UTF-8.
package charset

import (
	"errors"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"

	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

// Decoder reads text in the encoding that --encoding names. A byte-order mark overrides that, and is dropped.
// If the name is empty or "auto", text without a mark is UTF-8, and any byte that cannot be is Windows-1252.
// guessed, if not nil, is then told what each such byte gave.
func Decoder(name string, guessed func(text string)) (transform.Transformer, error) {
	if name == "" || name == "auto" {
		return transform.Chain(unicode.BOMOverride(transform.Nop), utf8OrWindows{guessed: guessed}), nil
	}
	if strings.EqualFold(name, "utf-32") { // its mark begins as that of UTF-16 does
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewDecoder(), nil
	}
	e, err := htmlindex.Get(name)
	if err != nil {
		e, err = ianaindex.IANA.Encoding(name)
	}
	if err != nil || e == nil {
		return nil, fault.Usagef("--encoding is %q; give a name such as utf-8, utf-16le, windows-1252, macintosh, shift_jis or gbk", name)
	}
	return unicode.BOMOverride(e.NewDecoder()), nil
}

// Decode is Decoder without a name, for text that is in memory.
func Decode(text []byte, guessed func(text string)) []byte {
	decoder, _ := Decoder("", guessed)
	decoded, _, _ := transform.Bytes(decoder, text) // every byte means something, so this cannot fail
	return decoded
}

// utf8OrWindows copies UTF-8, and reads any other byte as Windows-1252. runes.If could join the two, but it takes
// a third longer over a whole table, and it mistakes U+FFFD, or a character at the end of a buffer, for bad bytes.
type utf8OrWindows struct {
	transform.NopResetter
	guessed func(text string)
}

func (t utf8OrWindows) Transform(dst, src []byte, atEOF bool) (nDst, nSrc int, err error) {
	for {
		written, read, err := encoding.UTF8Validator.Transform(dst[nDst:], src[nSrc:], atEOF)
		if nDst, nSrc = nDst+written, nSrc+read; !errors.Is(err, encoding.ErrInvalidUTF8) {
			return nDst, nSrc, err
		}
		r := charmap.Windows1252.DecodeByte(src[nSrc])
		if utf8.RuneLen(r) > len(dst)-nDst {
			return nDst, nSrc, transform.ErrShortDst
		}
		if nDst, nSrc = nDst+utf8.EncodeRune(dst[nDst:], r), nSrc+1; t.guessed != nil {
			t.guessed(string(r))
		}
	}
}
