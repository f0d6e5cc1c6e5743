package charset

import (
	"bytes"
	"errors"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"

	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

func TestTextReadsAlikeInEveryEncoding(t *testing.T) {
	western := strings.Repeat("gène,Größe – 5 €\n", 700) // longer than any buffer
	for _, c := range []struct {
		text      string
		as        encoding.Encoding
		name      string
		isGuessed bool
	}{
		{western + "β \uFFFD", unicode.UTF8, "", false},
		{western, unicode.UTF8BOM, "", false},
		{western, unicode.UTF8BOM, "windows-1252", false},
		{western, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "auto", false},
		{western, unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "", false},
		{western, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "utf-16le", false},
		{western, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), "UTF-32", false},
		{western + "é", charmap.Windows1252, "", true},
		{western, charmap.Windows1252, "windows-1252", false},
		{"遺伝子", japanese.ShiftJIS, "shift_jis", false},
	} {
		stored, err := c.as.NewEncoder().String(c.text)
		if err != nil {
			t.Fatal(err)
		}
		for _, in := range []io.Reader{strings.NewReader(stored), iotest.OneByteReader(strings.NewReader(stored))} {
			isGuessed := false
			decoder, err := Decoder(c.name, func(string) { isGuessed = true })
			if err != nil {
				t.Fatal(err)
			}
			if got, err := io.ReadAll(transform.NewReader(in, decoder)); err != nil || string(got) != c.text || isGuessed != c.isGuessed {
				t.Errorf("%v, named %q: got %.30q, guessed %t, and the error %v", c.as, c.name, got, isGuessed, err)
			}
		}
	}
	if _, err := Decoder("klingon", nil); !errors.Is(err, fault.ErrUsage) {
		t.Errorf("an unknown name gives %v", err)
	}
}

func FuzzDecode(f *testing.F) {
	for _, seed := range []string{"é\xe9", "\xff\xfea", "\xef\xbb\xbf\x81", "\xef\xbf\xbd\xc3"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		got := Decode(text, nil)
		if !utf8.Valid(got) || utf8.Valid(text) && string(got) != strings.TrimPrefix(string(text), "\ufeff") {
			t.Errorf("%q became %q", text, got)
		}
	})
}

func TestNoCharacterIsCutAtTheEndOfABuffer(t *testing.T) {
	pieces := [][2]string{{"a", "a"}, {"é", "é"}, {"€", "€"}, {"😀", "😀"}, {"\uFFFD,", "\uFFFD,"}, {"\xe9,", "é,"}, {"\x80,", "€,"}}
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 1))
		var stored, want []byte
		for range rng.IntN(9000) {
			piece := pieces[rng.IntN(1+int(seed)%len(pieces))]
			stored, want = append(stored, piece[0]...), append(want, piece[1]...)
		}
		decoder, _ := Decoder("", nil)
		streamed, err := io.ReadAll(transform.NewReader(bytes.NewReader(stored), decoder))
		if err != nil || !bytes.Equal(streamed, want) || !bytes.Equal(Decode(stored, nil), want) {
			t.Fatalf("seed %d: %d bytes came out wrong, with the error %v", seed, len(stored), err)
		}
	}
}
