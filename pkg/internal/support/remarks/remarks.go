// Package remarks collects what the user should know of a run: the warnings, and what was left out and why.
package remarks

import (
	"fmt"
	"log/slog"
)

// List logs warnings as they arise, and keeps them and the omissions for the output.
type List struct {
	Log      *slog.Logger
	Warnings []string
	LeftOut  []Omission
}

// Warn formats a warning, as fmt.Sprintf does.
func (l *List) Warn(format string, args ...any) {
	warning := fmt.Sprintf(format, args...)
	l.Log.Warn(warning)
	l.Warnings = append(l.Warnings, warning)
}

// Omit records that something is left out of all subsets.
func (l *List) Omit(kind, name, reason string) {
	l.LeftOut = append(l.LeftOut, Omission{Kind: kind, Name: name, Reason: reason})
}
