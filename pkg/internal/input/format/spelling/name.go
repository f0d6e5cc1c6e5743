package spelling

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Tidy strips the spaces and invisible marks around a cell, and composes its accents.
func Tidy(s string) string {
	s = strings.TrimFunc(s, func(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' || r == '\u200b' })
	if !utf8.ValidString(s) {
		return s
	}
	return norm.NFC.String(s)
}

// formulaStarts are the characters with which a spreadsheet takes a cell for a formula.
const formulaStarts = "=+-@\t\r"

// LooksLikeFormula reports whether a spreadsheet would run s. It also holds for text that
// is already protected, so that removing one apostrophe always restores the original.
func LooksLikeFormula(s string) bool {
	s = strings.TrimLeft(s, "' ")
	return s != "" && strings.IndexByte(formulaStarts, s[0]) >= 0
}

// Unprotect removes the marks that keep a spreadsheet from running or converting a name: ="x", '=x and 'x'.
func Unprotect(name string) string {
	switch last := len(name) - 1; {
	case last > 2 && strings.HasPrefix(name, `="`) && name[last] == '"' && strings.Count(name, `"`) == 2:
		return name[2:last]
	case last > 0 && name[0] == '\'' && LooksLikeFormula(name):
		return name[1:]
	case last > 0 && name[0] == '\'' && name[last] == '\'':
		return name[1:last]
	}
	return name
}
