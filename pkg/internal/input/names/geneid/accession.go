package geneid

import (
	"regexp"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/spelling"
)

const digits = "0123456789"

var (
	otherStableID = regexp.MustCompile(`^([NX][MRP]_\d{5,}|FB(gn|tr)\d{7}|WBGene\d{8}|AT[1-5CM]G\d{5})`)
	isUniProt     = regexp.MustCompile(`^([OPQ]\d[A-Z\d]{3}\d|[A-NR-Z]\d([A-Z][A-Z\d]{2}\d){2})(-\d+)?$`).MatchString
)

// cutStableID cuts an accession of Ensembl, RefSeq, FlyBase, WormBase or TAIR, with its version, from the
// start of s. These cannot be a piece of a longer name, so any mark beside them is a separator.
// Ensembl's are by far the most common, and are matched without a regular expression for speed.
func cutStableID(s string) (id, rest string) {
	rest = s
	if strings.HasPrefix(s, "ENS") {
		number := strings.TrimLeftFunc(s, func(r rune) bool { return 'A' <= r && r <= 'Z' })
		if after := strings.TrimLeft(number, digits); len(number)-len(after) >= 6 {
			rest = after
		}
	} else if len(s) >= len("NM_00001") && strings.IndexByte("NXFWA", s[0]) >= 0 {
		rest = s[len(otherStableID.FindString(s)):]
	}
	if version, ok := strings.CutPrefix(rest, "."); ok && rest != s && version != strings.TrimLeft(version, digits) {
		rest = strings.TrimLeft(version, digits)
	}
	return s[:len(s)-len(rest)], rest
}

func isStableID(s string) bool {
	id, rest := cutStableID(s)
	return id != "" && rest == ""
}

// IsAccession reports whether a name is an id of Entrez, Ensembl, RefSeq, UniProt or the like.
func IsAccession(name string) bool { return databaseOf(name) != "" }

// databaseOf returns a key that the accessions of one database share, or "" for a symbol.
func databaseOf(name string) string {
	switch {
	case spelling.IsDigits(name):
		return "Entrez"
	case isStableID(name):
		return name[:strings.IndexAny(name, digits)]
	case isUniProt(name):
		return "UniProt"
	}
	return ""
}
