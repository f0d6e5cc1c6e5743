package delimited

import (
	"math"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/spelling"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// markEvidence gathers what a table's numbers tell of its decimal mark.
type markEvidence struct {
	point, comma     int    // cells that only this decimal mark explains
	grouped          bool   // a cell that must have a thousands mark
	bare             int    // cells with no mark
	ambiguousPoint   string // a cell like 1.234, which either mark explains
	ambiguousComma   string // a cell like 1,234
	pointAt, commaAt int    // their lines
}

func (e *markEvidence) add(cell string, line int) {
	if !strings.ContainsAny(cell, ",.") {
		if spelling.Classify(cell) == spelling.Number {
			e.bare++
		}
		return
	}
	reads := func(s spelling.Numbers) bool { v, ok := s.Parse([]byte(cell)); return ok && !math.IsNaN(v) }
	point, comma := reads(spelling.Numbers{Grouped: true}), reads(spelling.Numbers{Grouped: true, Comma: true})
	switch {
	case point && comma && strings.Contains(cell, ","):
		if e.ambiguousComma == "" {
			e.ambiguousComma, e.commaAt = cell, line
		}
	case point && comma:
		if e.ambiguousPoint == "" {
			e.ambiguousPoint, e.pointAt = cell, line
		}
	case point:
		e.point++
		e.grouped = e.grouped || strings.Contains(cell, ",")
	case comma:
		e.comma++
		e.grouped = e.grouped || strings.Contains(cell, ".")
	}
}

// decide picks the decimal mark. Semicolons between cells are a sign of decimal commas.
func (e *markEvidence) decide(opts Options, semicolons bool) (spelling.Numbers, error) {
	s := spelling.Numbers{Missing: opts.MissingValues}
	const ambiguous = "line %d: %s may have a decimal mark or a thousands mark, and no other cell tells which; give --decimal point or --decimal comma"
	switch {
	case opts.Decimal != "":
		s.Comma, s.Grouped = opts.Decimal == "comma", true
	case e.point+e.comma > 0:
		s.Comma, s.Grouped = e.comma > e.point, e.grouped
	case e.ambiguousComma != "" && semicolons && e.bare == 0 && e.ambiguousPoint == "":
		s.Comma = true
	case e.ambiguousComma != "":
		return s, fault.Inputf(ambiguous, e.commaAt, prose.Quote(e.ambiguousComma))
	case e.ambiguousPoint != "" && semicolons && e.bare > 0:
		return s, fault.Inputf(ambiguous, e.pointAt, prose.Quote(e.ambiguousPoint))
	}
	return s, nil
}
