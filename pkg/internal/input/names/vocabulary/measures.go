package vocabulary

import (
	"regexp"
	"strings"
)

// Measure is what a part of a header, such as the TPM of liver_TPM, says that its column holds.
type Measure int

// The measures. A later one is the better choice where a sample has several.
const (
	NoMeasure Measure = iota
	// Quality describes a measurement, as a standard error or a number of peptides does.
	Quality
	// Abundance is an amount of a gene's product.
	Abundance
	// Preferred is the abundance that its program means for the comparison of samples.
	Preferred
)

var (
	preferredWord = regexp.MustCompile(`^((pg)?(max)?lfq(intensity)?|reporterintensitycorrected)$`)
	abundanceWord = regexp.MustCompile(`^(raw|norm|normali[sz]ed|expected|est|estimated|read|gene|avg|log2?|total|unique|reporter|pg|scaled|processed)*` +
		`(counts?|(num|gene)reads|readspermillion.*|ratio[hm][ml]|tpm|fpkm|fpkmuq|rpkm|cpm|rpm|intensity|intensities|ibaq|signal|abundances?|expression|quantity|estimate|avgbeta|peakarea)` +
		`(normali[sz]ed|scaled|grouped|log2|values?)?$`)
	qualityWord = regexp.MustCompile(`^(` +
		`(bead|array)?(stderr|stdev|stddev|sd|se|sem|cv|error|variance)|(avg)?nbeads|narrays|(min|max)signal|conf(lo|hi)|flags?|calls?|status` +
		`|(detection|adj)?p(val|value)|qvalue|detection|((effective|eff|median)?length)(normalized)?|(sequence)?coverage|cov` +
		`|(n|razor|unique|total|ibaq)*(peptides?|psms?|spectral|msms|precursors?)(counts?)?|(reporterintensity|abundances|ratiohl)count)$`)
)

// MeasureOf says what a part of a header names.
func MeasureOf(part string) Measure {
	const longest = 60
	if len(part) > longest {
		return NoMeasure
	}
	switch word := FoldMeasure(part); {
	case qualityWord.MatchString(word):
		return Quality
	case preferredWord.MatchString(word):
		return Preferred
	case abundanceWord.MatchString(word):
		return Abundance
	}
	return NoMeasure
}

// FoldMeasure is FoldHeader that also drops the marks in names such as "Razor + unique peptides".
func FoldMeasure(part string) string {
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(`+%[],'"|`, r) {
			return -1
		}
		return r
	}, FoldHeader(part))
}
