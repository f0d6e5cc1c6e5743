package pipeline

import (
	"fmt"
	"log/slog"

	"github.com/sggm-step/sggm-step/pkg/internal/omission"
)

// remarks logs what the user should know, and keeps it for the output.
type remarks struct {
	log      *slog.Logger
	warnings []string
	leftOut  []omission.Omission
}

func (r *remarks) warn(format string, args ...any) {
	warning := fmt.Sprintf(format, args...)
	r.log.Warn(warning)
	r.warnings = append(r.warnings, warning)
}

func (r *remarks) omit(kind, name, reason string) {
	r.leftOut = append(r.leftOut, omission.Omission{Kind: kind, Name: name, Reason: reason})
}
