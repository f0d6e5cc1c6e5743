// Package fault sorts errors by who can fix them, which decides the exit code
// and whether a workflow retries.
package fault

import (
	"context"
	"errors"
	"fmt"
)

// Kind says who can fix an error.
type Kind int

// The kinds of error.
const (
	Other     Kind = iota // anything that is not marked
	Usage                 // the flags or options are wrong
	Input                 // a file's content is wrong
	Transient             // the same call may work later
)

// The errors that errors.Is matches with each kind. The public packages export them.
var (
	ErrUsage     = errors.New("wrong options")
	ErrInput     = errors.New("bad input")
	ErrTransient = errors.New("temporary failure")
)

// These narrow a kind down. [Tag] attaches them.
var (
	ErrNewerFormat = errors.New("written by a newer release")
	ErrOutputTaken = errors.New("the output folder holds something else")
	ErrUnfinished  = errors.New("an earlier stage is not finished")
	ErrSmallNode   = errors.New("a container with more memory would get a larger machine")
)

var errorOf = map[Kind]error{Usage: ErrUsage, Input: ErrInput, Transient: ErrTransient}

type marked struct {
	kind Kind
	err  error
}

func (m *marked) Error() string { return m.err.Error() }
func (m *marked) Unwrap() error { return m.err }

// Is agrees with KindOf, so an error has one kind however often it was marked.
func (m *marked) Is(target error) bool { return target == errorOf[KindOf(m)] }

// Usagef formats an error, as fmt.Errorf does, about wrong flags or options.
func Usagef(format string, args ...any) error {
	return &marked{Usage, fmt.Errorf(format, args...)}
}

// Inputf formats an error about bad input. It should name the file, the place and the fix.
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

type tagged struct {
	error
	tag error
}

func (t *tagged) Unwrap() error        { return t.error }
func (t *tagged) Is(target error) bool { return target == t.tag }

// Tag returns an error with the message and the kind of err that errors.Is also matches with tag.
func Tag(tag, err error) error { return &tagged{err, tag} }

// IsLasting reports whether a retry would meet the same error.
func IsLasting(ctx context.Context, err error) bool {
	return err != nil && ctx.Err() == nil && KindOf(err) != Transient
}
