package workdir

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
)

// A file that confirms others has no file to confirm it in time. So it is sealed: its JSON
// object ends with a digest of all the bytes before. Files of earlier releases have no seal.

const sealStart = ",\n \"self_sha256\": \""

var errAltered = errors.New("it was altered after it was written")

func sealOf(body []byte) []byte {
	return fmt.Appendf(nil, "%s%x\"\n}\n", sealStart, sha256.Sum256(body))
}

// Sealed adds a seal to c, which writes a JSON object with at least one member.
func Sealed(c Content) Content {
	return func(w io.Writer) error {
		var text bytes.Buffer
		if err := c(&text); err != nil {
			return err
		}
		body := bytes.TrimSpace(text.Bytes()[:bytes.LastIndexByte(text.Bytes(), '}')])
		if _, err := w.Write(body); err != nil {
			return err
		}
		_, err := w.Write(sealOf(body))
		return err
	}
}

// seal is what a file's seal says of it.
type seal int

const (
	noSeal seal = iota
	intactSeal
	brokenSeal
)

func checkSeal(text []byte) seal {
	at := bytes.LastIndex(text, []byte(sealStart))
	switch {
	case at < 0:
		return noSeal
	case bytes.Equal(text[at:], sealOf(text[:at])):
		return intactSeal
	}
	return brokenSeal
}

// isAltered judges a file by its seal or, if it has none, by the manifest of its analysis, which may be nil.
func isAltered(file File, s seal, m *Manifest) bool {
	if s != noSeal {
		return s == brokenSeal
	}
	confirmed, isNamed := m.file(file.Path)
	return isNamed && confirmed != file
}
