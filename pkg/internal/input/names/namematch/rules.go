package namematch

import (
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/spelling"
)

// Rule is a way in which an id may differ from the name of its sample. Its text follows "matched".
type Rule string

// The rules, from the strictest.
const (
	Exact      Rule = "exactly"
	RNames     Rule = "as R's make.names rewrites names"
	LetterCase Rule = "in another letter case"
	Marks      Rule = "with other spaces or punctuation"
	Zeros      Rule = "with or without leading zeros"
	FileName   Rule = "without the directory and suffix of a file name"
	Accession  Rule = "by the accession that begins a name"
	Barcode    Rule = "as TCGA barcodes of different lengths"
	Affix      Rule = "without a prefix or suffix that one file's names share"
)

// keyRule pairs names that have the same key. If accepts is set, it may reject a pair.
type keyRule struct {
	Rule
	key     func(name string) string
	accepts func(a, b string) bool
}

var keyRules = []keyRule{
	// ER+ and ER- both become ER., so one of the two has to be the rewritten name.
	{RNames, makeName, func(a, b string) bool { return makeName(a) == b || makeName(b) == a }},
	{LetterCase, strings.ToLower, nil},
	{Marks, func(name string) string { return withoutX(foldMarks(name)) }, nil},
	{Zeros, foldName, nil},
	{FileName, fileKey(), nil},
	{FileName, fileKey(processingSteps), nil},
	// WT_R1.fastq and WT_R2.fastq may be two replicates.
	{FileName, fileKey(processingSteps, readSuffix), func(a, b string) bool { return fastq.MatchString(a) != fastq.MatchString(b) }},
	{Accession, accessionOf, func(a, b string) bool {
		return strings.EqualFold(a, accessionOf(a)) || strings.EqualFold(b, accessionOf(b))
	}},
}

func isAlphanumeric(r rune) bool { return unicode.IsLetter(r) || unicode.IsNumber(r) }

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

// makeName returns what R's read.csv makes of a header.
func makeName(name string) string {
	first, _ := utf8.DecodeRuneInString(name)
	if !unicode.IsLetter(first) && (first != '.' || len(name) > 1 && isDigit(name[1])) {
		name = "X" + name
	}
	return strings.Map(func(r rune) rune {
		if isAlphanumeric(r) || r == '_' {
			return r
		}
		return '.'
	}, name)
}

// foldMarks evens out letter case and drops the marks between words. It keeps one between
// two digits, as in 1-1, and those that carry meaning, as in ER+, ER- and <5.
func foldMarks(name string) string {
	runes := []rune(strings.ToLower(name))
	out := make([]rune, 0, len(runes))
	for i, r := range runes {
		if !isAlphanumeric(r) && !unicode.IsSymbol(r) && !strings.ContainsRune("#*'%", r) && !isMinus(runes, i) {
			continue
		}
		if len(out) > 0 && unicode.IsDigit(r) && unicode.IsDigit(out[len(out)-1]) && !unicode.IsDigit(runes[i-1]) {
			out = append(out, '_')
		}
		out = append(out, r)
	}
	return string(out)
}

// isMinus tells a sign, as in ER-, CD4-_1 and "day -1", from a dash between two words.
func isMinus(runes []rune, i int) bool {
	switch {
	case !unicode.Is(unicode.Pd, runes[i]):
		return false
	case i == 0 || i == len(runes)-1:
		return true
	case isAlphanumeric(runes[i-1]):
		return !isAlphanumeric(runes[i+1])
	}
	return unicode.IsDigit(runes[i+1]) || runes[i-1] == '(' || runes[i-1] == '/'
}

// withoutX drops the x that R and janitor put before a leading digit.
func withoutX(folded string) string {
	if len(folded) > 1 && folded[0] == 'x' && isDigit(folded[1]) {
		return folded[1:]
	}
	return folded
}

// withoutZeros drops the zeros that pad a number, but not those that may follow a decimal mark: 0.05 is not 0.5.
func withoutZeros(folded string) string {
	out := make([]byte, 0, len(folded))
	for i := range len(folded) {
		startsNumber := len(out) == 0 || !isDigit(out[len(out)-1]) && out[len(out)-1] != '_'
		if folded[i] != '0' || !startsNumber || i+1 == len(folded) || !isDigit(folded[i+1]) {
			out = append(out, folded[i])
		}
	}
	return string(out)
}

// foldName evens out all that the rules up to Zeros allow. pandas writes 8 as 8.0 in a column with gaps.
func foldName(name string) string {
	if whole, ok := strings.CutSuffix(name, ".0"); ok && spelling.IsDigits(whole) {
		name = whole
	}
	return withoutZeros(withoutX(foldMarks(name)))
}

var (
	extension = regexp.MustCompile(`(?i)(\.(bam|sam|cram|cel|chp|idat|gpr|raw|d|wiff2?|mzml|mzxml|fastq|fq|sra|txt|tsv|csv|tab|sf|h5|rcc|counts?|gtf|bw|(genes|isoforms)\.results))+(\.(gz|bz2|xz|zip|zst))?$`)
	fastq     = regexp.MustCompile(`(?i)\.f(ast)?q(\.\w+)?$`)
	rootedDir = regexp.MustCompile(`^(\.{0,2}/|~/|\w+://)|\\`)
	// processingSteps matches what aligners and counters put between a sample's name and the extension.
	processingSteps = regexp.MustCompile(`(?i)([._-]?(Aligned\.(sortedByCoord\.|toTranscriptome\.)?out|ReadsPerGene\.out)` +
		`|[._-](sort(ed)?|dedup(ed)?|markdups?|rmdup|md|trim(med)?|filtered|merged|aligned|mapped|uniq(ue)?|accepted_hits|star|hisat2|htseq|(feature)?counts?|quant))+$`)
	readSuffix = regexp.MustCompile(`((_S\d+)?(_L\d{3})?[._]R[12]_001|(_S\d+)?_L\d{3}[._]R[12]|[._]R[12])$`)
	accession  = regexp.MustCompile(`(?i)^(GSM\d+|[SED]R[RXS]\d{5,})($|[^a-z0-9#])`)
)

// fileKey returns the key that folds a file name without its directory, its extension and these suffixes.
func fileKey(suffixes ...*regexp.Regexp) func(string) string {
	return func(name string) string { return foldName(stem(name, suffixes...)) }
}

// stem leaves alone a name that does not look like a file's, such as WT/1 or CD4_sorted.
func stem(name string, suffixes ...*regexp.Regexp) string {
	if !strings.ContainsAny(name, `./\`) || !strings.ContainsFunc(name, unicode.IsLetter) {
		return name
	}
	short := extension.ReplaceAllString(name, "")
	if short == name && !rootedDir.MatchString(name) {
		return name
	}
	short = strings.TrimRight(short, `/\`)
	short = short[strings.LastIndexAny(short, `/\`)+1:]
	for _, suffix := range suffixes {
		// After alignment the mates are in one file, so R1 in WT_R1.bam is a replicate.
		if suffix != readSuffix || fastq.MatchString(name) {
			short = suffix.ReplaceAllString(short, "")
		}
	}
	return short
}

// accessionOf returns GSM123 for GSM123_liver.CEL, and "" for a name that begins with no accession.
func accessionOf(name string) string {
	if parts := accession.FindStringSubmatch(stem(name)); parts != nil {
		return strings.ToUpper(parts[1])
	}
	return ""
}
