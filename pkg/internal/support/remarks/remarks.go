// Package remarks collects what the user should know of a run.
package remarks

import (
	"fmt"
	"log/slog"

	"github.com/sggm-step/sggm-step/pkg/internal/support/omission"
)

// List logs warnings as they arise, and keeps them and the omissions for the output.
type List struct {
	Log      *slog.Logger
	Warnings []string
	LeftOut  []omission.Omission
}

// Warn formats a warning, as fmt.Sprintf does.
func (l *List) Warn(format string, args ...any) {
	warning := fmt.Sprintf(format, args...)
	l.Log.Warn(warning)
	l.Warnings = append(l.Warnings, warning)
}

// Omit records that something is left out of all subsets.
func (l *List) Omit(kind, name, reason string) {
	l.LeftOut = append(l.LeftOut, omission.Omission{Kind: kind, Name: name, Reason: reason})
}
