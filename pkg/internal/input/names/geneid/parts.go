package geneid

import (
	"regexp"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/spelling"
)

const (
	// separators may stand between a stable id and a symbol.
	separators = "-_:./ "
	// parY ends the name of GENCODE's second copy of a gene that lies on both X and Y.
	parY = "_PAR_Y"
)

var (
	// bracketed matches TP53 (7157), and mangled matches what R's make.names makes of it.
	bracketed = regexp.MustCompile(`^(.+?)( *)[(\[]((?:[^()\[\]]|\([^()]*\))+)[)\]]$`)
	mangled   = regexp.MustCompile(`^(.+)\.\.(\d+)\.$`)
	// isQualifier matches what says which form of a protein was measured, as in AKT (pS473) and AKT (total).
	isQualifier = regexp.MustCompile(`^([a-z]+$|[pP]?-?([STY]|Ser|Thr|Tyr) ?\d+($|[/,_ ])|(?i:phospho|cleaved|total))`).MatchString
	// filler matches the tags of databases, biotypes and the regions of a transcript.
	filler = regexp.MustCompile(`^(sp|tr|gi|gb|ref|emb|lcl|at|gene|transcript|[uU]nknown|chr[\dXYM]+|(UTR[35]|CDS):.*|TEC|antisense|ribozyme|artifact` +
		`|[a-zM][a-z_]*RNA|protein_coding.*|.*pseudogene|(IG|TR)_\w+_gene|[a-z_]+_(transcript|intron|intronic|decay|overlapping))$`)
)

// partsOf returns the names within a composite id, such as TP53 and 7157 for "TP53 (7157)".
// It returns nil for a plain name, which may well hold marks: HLA-A, AKT_pS473, l(2)gl.
func partsOf(id string) []string {
	if !strings.ContainsAny(id, "|;/([_:.- ") {
		return nil
	}
	var parts []string
	for member := range strings.SplitSeq(strings.ReplaceAll(id, "///", ";"), ";") {
		fields := strings.Split(member, "|")
		// In the names of GENCODE's FASTA files, a number is the length of the sequence.
		hasLength := len(fields) > 4 && strings.HasPrefix(member, "ENS")
		for _, field := range fields {
			if field = strings.TrimSpace(field); !hasLength || !spelling.IsDigits(field) {
				parts = append(parts, splitPair(strings.Replace(field, parY, "", 1))...)
			}
		}
	}
	if len(parts) == 1 && parts[0] == id {
		return nil
	}
	return slices.DeleteFunc(parts, func(part string) bool {
		return spelling.IsMissing(part) || strings.Contains(part, " ") || strings.Trim(part, "-") == "" || isFiller(part)
	})
}

func isFiller(part string) bool {
	isPlainUpper := part != "TEC" && !strings.ContainsFunc(part, func(r rune) bool { return r >= 'a' || r == ':' })
	return !isPlainUpper && filler.MatchString(part)
}

// splitPair separates a symbol from the accession beside it, or from a name in brackets.
func splitPair(field string) []string {
	if strings.HasSuffix(field, ")") || strings.HasSuffix(field, "]") {
		if found := bracketed.FindStringSubmatch(field); found != nil {
			outer, isSpaced, inner := found[1], found[2] != "", strings.TrimSpace(found[3])
			isEntrez := spelling.IsDigits(inner) && len(inner) > 1 && len(outer) > 2
			if isStableID(outer) || isStableID(inner) || isEntrez || isSpaced && !isQualifier(inner) {
				return []string{outer, inner}
			}
		}
	}
	if strings.HasSuffix(field, ".") {
		if found := mangled.FindStringSubmatch(field); found != nil {
			return found[1:]
		}
	}
	if id, rest := cutStableID(field); id != "" {
		switch other := strings.TrimLeft(rest, separators); {
		case other == rest || other == "":
			return []string{field}
		case spelling.IsDigits(other) && len(other) < 3: // a copy's number, as in ENSG00000141510.16_2
			return []string{id}
		default:
			return []string{id, other}
		}
	}
	for i := 1; i < len(field); i++ {
		if strings.IndexByte(separators, field[i]) >= 0 && isStableID(field[i+1:]) {
			return []string{strings.TrimRight(field[:i], separators), field[i+1:]}
		}
	}
	return []string{field}
}
