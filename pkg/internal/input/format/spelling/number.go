// Package spelling reads the text of one cell: as a number, a missing value or a name.
// Every format shares it, since Parquet and Arrow may hold numbers as text too.
package spelling

import (
	"math"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// Numbers says how a table spells its numbers.
type Numbers struct {
	Comma   bool     // the decimal mark is a comma
	Grouped bool     // the other mark separates the thousands
	Missing []string // the user's own spellings of a missing value
}

// IsMissing reports whether s is how R, Python, SQL, SAS or a spreadsheet writes a missing value.
func IsMissing(s string) bool {
	if len(s) > len("#n/a n/a") {
		return false
	}
	switch strings.ToLower(s) {
	case "", "na", "nan", "-nan", "n/a", "n.a.", "#n/a", "#n/a n/a", "#na", "<na>", "null", "none", `\n`, ".", "-", "–", "—", "--", "?", "missing":
		return true
	}
	return false
}

// Parse reads one cell. A missing value is NaN.
func (s Numbers) Parse(cell []byte) (float64, bool) {
	if len(s.Missing) > 0 && slices.Contains(s.Missing, Tidy(string(cell))) {
		return math.NaN(), true
	}
	if v, ok := s.parsePlain(cell); ok {
		return v, true
	}
	if len(cell) == 0 || string(cell) == "NA" {
		return math.NaN(), true
	}
	return s.parseFormatted(string(cell))
}

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// parsePlain reads a number as programs write it. Up to 15 digits and their
// power of ten are both exact in a float64, so their quotient is correctly rounded.
func (s Numbers) parsePlain(cell []byte) (float64, bool) {
	mark := byte('.')
	if s.Comma {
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
	if s.Comma && markAt >= 0 {
		var buf [32]byte
		cell = append(buf[:0], cell...)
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

// parseFormatted reads a number as people and spreadsheets write it.
func (s Numbers) parseFormatted(text string) (float64, bool) {
	text = strings.ReplaceAll(Tidy(text), "−", "-")
	if IsMissing(text) {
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
	case s.Grouped && s.Comma && pointGroups.MatchString(text):
		text = strings.ReplaceAll(text, ".", "")
	case s.Grouped && !s.Comma && commaGroups.MatchString(text):
		text = strings.ReplaceAll(text, ",", "")
	}
	return s.parsePlain([]byte(text))
}

// Refuse explains why a cell is not a number.
func (s Numbers) Refuse(place, column, cell string) error {
	if Classify(cell) == Number {
		mark := "point"
		if s.Comma {
			mark = "comma"
		}
		return fault.Inputf("%s, column %s: %s is not a number with a decimal %s; fix the cell, or give --decimal point or --decimal comma, and the other mark will part the thousands",
			place, prose.Quote(column), prose.Quote(cell), mark)
	}
	return fault.Inputf("%s, column %s: %s is not a number; fix the cell, name it in --missing-values if it marks a missing value, or name the column in --ignore-columns",
		place, prose.Quote(column), prose.Quote(cell))
}

// Label spells a number that serves as an id.
func Label(v float64) string {
	if v != v {
		return ""
	}
	return strconv.FormatFloat(v, 'f', -1, 64)
}

// Decimal returns whole / 10^scale, rounded as the same number would be when read from text.
func Decimal(whole int64, scale int) float64 {
	if scale == 0 || scale > 0 && scale < len(powersOfTen) && whole > -1<<53 && whole < 1<<53 {
		return float64(whole) / powersOfTen[scale]
	}
	v, _ := strconv.ParseFloat(strconv.FormatInt(whole, 10)+"e"+strconv.Itoa(-scale), 64) // out of range gives infinity
	return v
}

// BigDecimal is [Decimal] for a whole number of any size.
func BigDecimal(whole *big.Int, scale int) float64 {
	const maxBits = 1024
	switch {
	case whole.IsInt64():
		return Decimal(whole.Int64(), scale)
	case whole.BitLen() > maxBits:
		return math.Inf(whole.Sign())
	}
	v, _ := strconv.ParseFloat(whole.String()+"e"+strconv.Itoa(-scale), 64) // out of range gives infinity
	return v
}
