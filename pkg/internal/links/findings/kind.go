package findings

import (
	"fmt"
	"slices"
)

// Kind says what sort of thing a context is.
type Kind uint8

// The kinds of context.
const (
	Gene Kind = iota
	// Column is one of a sample sheet.
	Column
	// Programme is a leading principal component of the genes.
	Programme
)

var kindNames = []string{Gene: "gene", Column: "column", Programme: "programme"}

// String returns the kind's name in the tables.
func (k Kind) String() string { return kindNames[k] }

// MarshalText implements [encoding.TextMarshaler].
func (k Kind) MarshalText() ([]byte, error) { return []byte(k.String()), nil }

// UnmarshalText implements [encoding.TextUnmarshaler].
func (k *Kind) UnmarshalText(text []byte) error {
	i := slices.Index(kindNames, string(text))
	if i < 0 {
		return fmt.Errorf("%q is no kind of context", text)
	}
	*k = Kind(i)
	return nil
}
