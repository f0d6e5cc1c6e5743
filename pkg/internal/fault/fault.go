// Package fault sorts errors by who can mend them, which decides the exit code
// and whether a workflow retries.
package fault

import (
	"errors"
	"fmt"
)

// Kind says who can mend an error.
type Kind int

// The kinds of error.
const (
	Other     Kind = iota // anything that is not marked
	Usage                 // the flags or options are wrong
	Input                 // a file's content is wrong
	Transient             // the same call may work later
)

type marked struct {
	kind Kind
	err  error
}

func (m *marked) Error() string { return m.err.Error() }
func (m *marked) Unwrap() error { return m.err }

// Usagef formats an error, as fmt.Errorf does, about wrong flags or options.
func Usagef(format string, args ...any) error {
	return &marked{Usage, fmt.Errorf(format, args...)}
}

// Inputf formats an error about bad input. It should name the file, the place and the mend.
func Inputf(format string, args ...any) error {
	return &marked{Input, fmt.Errorf(format, args...)}
}

// Transientf formats an error that is worth a retry.
func Transientf(format string, args ...any) error {
	return &marked{Transient, fmt.Errorf(format, args...)}
}

// KindOf returns the kind of the innermost marked error in err's chain. The
// innermost wins because a failed read stays transient even when a parser
// reports it as a damaged file.
func KindOf(err error) Kind {
	kind := Other
	for {
		var m *marked
		if !errors.As(err, &m) {
			return kind
		}
		kind, err = m.kind, m.err
	}
}
