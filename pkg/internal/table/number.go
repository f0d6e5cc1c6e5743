package table

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/sggm-step/sggm-step/pkg/internal/fault"
)

// numberSyntax says how a table spells its numbers.
type numberSyntax struct {
	comma   bool     // the decimal mark is a comma
	grouped bool     // the other mark parts the thousands
	missing []string // the user's own spellings of a missing value
}

// isMissing reports whether s is how R, Python, SQL, SAS or a spreadsheet writes a missing value.
func isMissing(s string) bool {
	if len(s) > len("#n/a n/a") {
		return false
	}
	switch strings.ToLower(s) {
	case "", "na", "nan", "-nan", "n/a", "n.a.", "#n/a", "#n/a n/a", "#na", "<na>", "null", "none", `\n`, ".", "-", "–", "—", "--", "?", "missing":
		return true
	}
	return false
}

// parse reads one cell. A missing value is NaN.
func (s numberSyntax) parse(cell []byte) (float64, bool) {
	if len(s.missing) > 0 && slices.Contains(s.missing, tidy(string(cell))) {
		return math.NaN(), true
	}
	if v, ok := s.parsePlain(cell); ok {
		return v, true
	}
	if len(cell) == 0 || string(cell) == "NA" {
		return math.NaN(), true
	}
	return s.parseDressed(string(cell))
}

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// parsePlain reads a number as programs write it. Up to 15 digits and their
// power of ten are both exact in a float64, so their quotient is correctly rounded.
func (s numberSyntax) parsePlain(cell []byte) (float64, bool) {
	mark := byte('.')
	if s.comma {
		mark = ','
	}
	var whole uint64
	digits, markAt, simple := 0, -1, true
	for i, b := range cell {
		switch {
		case b-'0' <= 9:
			whole, digits = whole*10+uint64(b-'0'), digits+1
		case b == mark && markAt < 0:
			markAt = i
		case b == '-' && i == 0:
		case b == 'e' || b == 'E' || b == '+' || b == '-':
			simple = false
		default:
			return 0, false
		}
	}
	if digits == 0 {
		return 0, false
	}
	if simple && digits < len(powersOfTen) {
		v := float64(whole)
		if markAt >= 0 {
			v /= powersOfTen[len(cell)-1-markAt]
		}
		if cell[0] == '-' {
			v = -v
		}
		return v, true
	}
	if s.comma && markAt >= 0 {
		var room [32]byte
		cell = append(room[:0], cell...)
		cell[markAt] = '.'
	}
	v, err := strconv.ParseFloat(string(cell), 64)
	return v, err == nil || math.IsInf(v, 0)
}

var (
	spaceGroups = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}([ '’\x{a0}\x{202f}\x{2009}]\d{3})+([.,]\d*)?$`)
	commaGroups = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}((,\d{2})*,\d{3}|(,\d{3})+)(\.\d*)?$`)
	pointGroups = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$`)
)

// parseDressed reads a number as people and spreadsheets write it.
func (s numberSyntax) parseDressed(text string) (float64, bool) {
	if !utf8.ValidString(text) {
		text = fromLegacy(text)
	}
	text = strings.ReplaceAll(tidy(text), "−", "-")
	if isMissing(text) {
		return math.NaN(), true
	}
	switch strings.ToLower(strings.TrimLeft(text, "+-")) {
	case "inf", "infinity", "∞":
		if text[0] == '-' {
			return math.Inf(-1), true
		}
		return math.Inf(1), true // refused later, with its gene and sample
	}
	if text[0] > '9' {
		return 0, false
	}
	switch {
	case spaceGroups.MatchString(text):
		text = strings.Map(func(r rune) rune {
			if unicode.IsSpace(r) || r == '\'' || r == '’' {
				return -1
			}
			return r
		}, text)
	case s.grouped && s.comma && pointGroups.MatchString(text):
		text = strings.ReplaceAll(text, ".", "")
	case s.grouped && !s.comma && commaGroups.MatchString(text):
		text = strings.ReplaceAll(text, ",", "")
	}
	return s.parsePlain([]byte(text))
}

// refuse explains why a cell is not a number.
func (s numberSyntax) refuse(place, column, cell string) error {
	if classify(cell) == aNumber {
		mark := "point"
		if s.comma {
			mark = "comma"
		}
		return fault.Inputf("%s, column %s: %s is not a number with a decimal %s; mend the cell, or give --decimal point or --decimal comma, and the other mark will part the thousands",
			place, quote(column), quote(cell), mark)
	}
	return fault.Inputf("%s, column %s: %s is not a number; mend the cell, name it in --missing-values if it marks a missing value, or name the column in --ignore-columns",
		place, quote(column), quote(cell))
}

type cellClass int

const (
	aGap cellClass = iota
	aNumber
	aWord
)

// classify says what a cell holds, under either decimal mark.
func classify(cell string) cellClass {
	v, ok := numberSyntax{grouped: true}.parse([]byte(cell))
	if !ok && strings.ContainsAny(cell, ",.") {
		v, ok = numberSyntax{grouped: true, comma: true}.parse([]byte(cell))
	}
	switch {
	case !ok:
		return aWord
	case math.IsNaN(v):
		return aGap
	}
	return aNumber
}

// classify is the function of that name, with the user's own missing values.
func (s numberSyntax) classify(cell string) cellClass {
	if slices.Contains(s.missing, cell) {
		return aGap
	}
	return classify(cell)
}

// tally counts what the cells of a row or a column hold.
type tally [3]int

// numeric reports whether the cells are meant as numbers. A few words among them
// do not change that: they are faults to report, not a reason to drop the lot.
func (t tally) numeric() bool { return t[aNumber] >= t[aWord] }

// markEvidence gathers what a table's numbers tell of its decimal mark.
type markEvidence struct {
	point, comma     int    // cells that only this decimal mark explains
	grouped          bool   // a cell that must have thousands parted
	bare             int    // cells with no mark
	openPoint        string // a cell like 1.234, which either mark explains
	openComma        string // a cell like 1,234
	pointAt, commaAt int    // their lines
}

func (e *markEvidence) add(cell string, line int) {
	if !strings.ContainsAny(cell, ",.") {
		if classify(cell) == aNumber {
			e.bare++
		}
		return
	}
	reads := func(s numberSyntax) bool { v, ok := s.parse([]byte(cell)); return ok && !math.IsNaN(v) }
	point, comma := reads(numberSyntax{grouped: true}), reads(numberSyntax{grouped: true, comma: true})
	switch {
	case point && comma && strings.Contains(cell, ","):
		if e.openComma == "" {
			e.openComma, e.commaAt = cell, line
		}
	case point && comma:
		if e.openPoint == "" {
			e.openPoint, e.pointAt = cell, line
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
func (e *markEvidence) decide(opts Options, semicolons bool) (numberSyntax, error) {
	s := numberSyntax{missing: opts.MissingValues}
	const open = "line %d: %s may have a decimal mark or a thousands mark, and no other cell tells which; give --decimal point or --decimal comma"
	switch {
	case opts.Decimal != "":
		s.comma, s.grouped = opts.Decimal == "comma", true
	case e.point+e.comma > 0:
		s.comma, s.grouped = e.comma > e.point, e.grouped
	case e.openComma != "" && semicolons && e.bare == 0 && e.openPoint == "":
		s.comma = true
	case e.openComma != "":
		return s, fault.Inputf(open, e.commaAt, quote(e.openComma))
	case e.openPoint != "" && semicolons && e.bare > 0:
		return s, fault.Inputf(open, e.pointAt, quote(e.openPoint))
	}
	return s, nil
}

// tidy strips the spaces and invisible marks around a cell, and composes its accents.
func tidy(s string) string {
	s = strings.TrimFunc(s, func(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' })
	if !utf8.ValidString(s) {
		return s
	}
	return norm.NFC.String(s)
}
