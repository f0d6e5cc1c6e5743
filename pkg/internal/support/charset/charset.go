// Package charset is the one place where the bytes of a user's text become UTF-8.
package charset

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/runes"
	"golang.org/x/text/transform"

	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

// Decoder reads text in the encoding that --encoding names. A byte-order mark overrides that, and is dropped.
// If the name is empty or "auto", text without a mark is UTF-8, and any byte that cannot be is Windows-1252.
// guessed is then told what such bytes gave.
func Decoder(name string, guessed func(text string)) (transform.Transformer, error) {
	if name == "" || name == "auto" {
		notUTF8 := runes.Predicate(func(r rune) bool { return r == utf8.RuneError })
		// runes.If corrupts a character that is cut in two. So the validator copies, which cuts none, and the chain hands on only 4 kB at a time.
		mixed := runes.If(notUTF8, windows{charmap.Windows1252.NewDecoder(), guessed}, encoding.UTF8Validator)
		return transform.Chain(unicode.BOMOverride(transform.Nop), mixed), nil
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

// windows is the decoder of Windows-1252, with a word on what it did.
type windows struct {
	*encoding.Decoder
	guessed func(text string)
}

func (w windows) Transform(dst, src []byte, atEOF bool) (nDst, nSrc int, err error) {
	if utf8.Valid(src) { // the replacement character itself, which runes.If cannot tell from a bad byte
		return encoding.UTF8Validator.Transform(dst, src, atEOF)
	}
	nDst, nSrc, err = w.Decoder.Transform(dst, src, atEOF)
	if nDst > 0 && w.guessed != nil {
		w.guessed(string(dst[:nDst]))
	}
	return nDst, nSrc, err
}
