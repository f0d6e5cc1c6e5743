package pipeline

import (
	"fmt"
	"log/slog"
	"strings"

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

// someOf joins the first few names, and counts the others.
func someOf(names []string) string {
	const most = 5
	if len(names) <= most+1 {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
}

// count returns "1 gene" or "2 genes".
func count(n int, noun string) string {
	switch {
	case n == 1:
		return "1 " + noun
	case noun == "stratum":
		return fmt.Sprintf("%d strata", n)
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
