// Package vocabulary knows the words and ids that biologists put in tables: the headers of id and
// annotation columns, accessions, and well-known genes. It judges names only, and reads no files.
package vocabulary

import (
	"regexp"
	"strings"
)

// Role is what a header or an id says that it names.
type Role int

// The roles.
const (
	NoRole  Role = iota
	Genes        // gene_id, ENSG00000141510
	Samples      // patient, TCGA-A1-A0SD
	AnyIDs       // id, name
)

// FoldHeader reduces a header to its letters and digits in lower case, so that
// Gene ID, gene_id and gene.id are one.
func FoldHeader(header string) string {
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(" _.-:#/()", r) {
			return -1
		}
		return r
	}, strings.ToLower(header))
}

const idWords = `(ids?|names?|identifiers?|accession|acc|number|no|code|barcode|label|ref)`

var (
	geneHeader = regexp.MustCompile(`^(` +
		`(hugo|hgnc|mgi|official|external|ensembl|entrez|ncbi|refseq|uniprot|affy|original|pr)*` +
		`(genes?|symbols?|genesymbols?|probes?|probesets?|transcripts?|tx|features?|proteins?|mirna|antibody|orf|locus|locustag|target|tracking|metabolite|analyte|ensg)(stable)?` +
		idWords + `?(version)?` +
		`|(hugo|hgnc|ensembl|entrez|refseq|uniprot|ilmn)` + idWords + `?|idref|compositeelementref|hybridizationref|proteingroups?|majorityproteinids)$`)
	sampleHeader = regexp.MustCompile(`^(` +
		`(bcr|tumou?r|geo|cell|depmap)?(samples?|patients?|subjects?|participants?|individual|donor|specimen|case|barcodes?|cellline|aliquot|library|biosample|animal|mouse|student)` +
		idWords + `?|(cell|run|model|depmap|geo|obs|array)` + idWords + `|gsm|run|cell)$`)
	subjectHeader = regexp.MustCompile(`^(bcr)?(patient|subject|subj|participant|individual|donor|specimen|person|animal|mouse|case)` + idWords + `?$`)
	endsInID      = regexp.MustCompile(`([a-z]{2}I[Dd]|[ _.](?i:id))s?$`)
	anyHeader     = regexp.MustCompile(`^(ids?|names?|identifier|index|rn|rows?|row(names?|ids?|labels?|number)|unnamed0|accession|c0|column0+)$`)

	geneAnnotation = regexp.MustCompile(`^(` +
		`chr|chrom|chromosome|chromosomename|seqnames?|(gene|tx|chrom)?(start|end|stop)(pos|position|bp)?|pos|position|strand|cytoband` +
		`|(gene|transcript|exon|effective|eff)?length|width|gccontent|percentgc|taxid|taxonid|gweight|gorder` +
		`|(gene)?(description|title|type|biotype)|basemean|aveexpr|log2?(fc|foldchange|cpm)|foldchange|lfcse|.*p(val|value|adj)\d*|.*detection(p|score|call)?\d*|qval|qvalue|fdr` +
		`|n(proteotypic|all)?sequences|numberof(proteins|peptides)|molweight(\[kda\])?|sequencelengths?` +
		`|(row|grand)?(total|sum|mean|average|avg|median|variance|stdev)s?)$`)
	sampleAnnotation = regexp.MustCompile(`^(` +
		`age|ageatdiagnosis|sex|gender|batch|plate|lane|group|class|label|cluster|condition|treatment|replicate|time|timepoint|dose|stage|grade|subtype` +
		`|status|vitalstatus|event|outcome|response|(os|pfs|dfs|rfs|survival)(time|months|days|status|event)|survival|rin|bmi|purity|librarysize|libsize|total)$`)
	valueHeader = regexp.MustCompile(`^(values?|expression|expr|exprs|counts?|tpm|fpkm|rpkm|cpm|abundance|intensity|signal)$`)
	// measureHeader matches the columns that salmon, kallisto, RSEM, StringTie and STAR write for one sample.
	measureHeader = regexp.MustCompile(`^(tpm|fpkm|rpkm|cpm|numreads|(est|expected|raw|read)?counts?|coverage|isopct|scaledestimate|(tpm|fpkm|fpkmuq)?unstranded|stranded(first|second))$`)
	unitInName    = regexp.MustCompile(`(?i)(^|[ _.:-])(?:read)?(count|tpm|fpkm|rpkm|cpm)s?($|[ _.:-])`)
)

// RoleOf says what a column with this header holds the ids of.
func RoleOf(header string) Role {
	switch word := FoldHeader(header); {
	case geneHeader.MatchString(word):
		return Genes
	case sampleHeader.MatchString(word):
		return Samples
	case anyHeader.MatchString(word):
		return AnyIDs
	}
	return NoRole
}

// IsGeneAnnotation reports whether a header is one that tables of genes use for something other than a sample.
func IsGeneAnnotation(header string) bool { return geneAnnotation.MatchString(FoldHeader(header)) }

// IsSampleAnnotation reports whether a header is one that tables of samples use for something other than a gene.
func IsSampleAnnotation(header string) bool { return sampleAnnotation.MatchString(FoldHeader(header)) }

// IsSubjectHeader reports whether a header names patients, donors or specimens.
func IsSubjectHeader(header string) bool { return subjectHeader.MatchString(FoldHeader(header)) }

// IsIDHeader reports whether a header says that its column holds ids of any kind.
func IsIDHeader(header string) bool { return RoleOf(header) != NoRole }

// EndsInID reports whether the last word of a header is ID, as in LocusLinkID or plate_id, and unlike in the gene BID.
func EndsInID(header string) bool { return endsInID.MatchString(header) }

// IsIDOrGeneAnnotation reports whether a header rules out that its column holds a sample's values.
func IsIDOrGeneAnnotation(header string) bool {
	return IsIDHeader(header) || EndsInID(header) || IsGeneAnnotation(header)
}

// IsValueHeader reports whether a header is one that long tables put over their values.
func IsValueHeader(header string) bool { return valueHeader.MatchString(FoldHeader(header)) }

// IsMeasureHeader reports whether a header names one of the measures that a quantifier writes for a single sample.
func IsMeasureHeader(header string) bool { return measureHeader.MatchString(FoldHeader(header)) }

// UnitIn returns the unit in a header such as liver_TPM, in lower case, or the empty string.
func UnitIn(header string) string {
	if found := unitInName.FindStringSubmatch(header); found != nil {
		return strings.ToLower(found[2])
	}
	return ""
}
