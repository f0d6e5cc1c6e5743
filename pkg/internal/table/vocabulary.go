package table

import (
	"regexp"
	"strings"
)

// role is what a header or an id says that it names.
type role int

const (
	noRole     role = iota
	ofGenes         // gene_id, ENSG00000141510
	ofSamples       // patient, TCGA-A1-A0SD
	ofAnything      // id, name
)

// squeeze reduces a header to its letters and digits in lower case, so that
// Gene ID, gene_id and gene.id are one.
func squeeze(header string) string {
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
	anyHeader = regexp.MustCompile(`^(ids?|names?|identifier|index|rn|rows?|row(names?|ids?|labels?|number)|unnamed0|accession|c0|column0+)$`)

	geneAnnotation = regexp.MustCompile(`^(` +
		`chr|chrom|chromosome|chromosomename|seqnames?|(gene|tx|chrom)?(start|end|stop)(pos|position|bp)?|pos|position|strand|cytoband` +
		`|(gene|transcript|exon|effective|eff)?length|width|gccontent|percentgc|taxid|taxonid|gweight|gorder` +
		`|(gene)?(description|title|type|biotype)|basemean|aveexpr|log2?(fc|foldchange|cpm)|foldchange|lfcse|.*p(val|value|adj)\d*|.*detection(p|score|call)?\d*|qval|qvalue|fdr` +
		`|(row|grand)?(total|sum|mean|average|avg|median|variance|stdev)s?)$`)
	sampleAnnotation = regexp.MustCompile(`^(` +
		`age|ageatdiagnosis|sex|gender|batch|plate|lane|group|class|label|cluster|condition|treatment|replicate|time|timepoint|dose|stage|grade|subtype` +
		`|status|vitalstatus|event|outcome|response|(os|pfs|dfs|rfs|survival)(time|months|days|status|event)|survival|rin|bmi|purity|librarysize|libsize|total)$`)
	valueHeader = regexp.MustCompile(`^(values?|expression|expr|exprs|counts?|tpm|fpkm|rpkm|cpm|abundance|intensity|signal)$`)
	// measureHeader matches the columns that salmon, kallisto, RSEM, StringTie and STAR write for one sample.
	measureHeader = regexp.MustCompile(`^(tpm|fpkm|rpkm|cpm|numreads|(est|expected|raw|read)?counts?|coverage|isopct|scaledestimate|(tpm|fpkm|fpkmuq)?unstranded|stranded(first|second))$`)
	unitInName    = regexp.MustCompile(`(?i)(^|[ _.:-])(?:read)?(count|tpm|fpkm|rpkm|cpm)s?($|[ _.:-])`)
)

// roleOf says what a column with this header holds the ids of.
func roleOf(header string) role {
	switch word := squeeze(header); {
	case geneHeader.MatchString(word):
		return ofGenes
	case sampleHeader.MatchString(word):
		return ofSamples
	case anyHeader.MatchString(word):
		return ofAnything
	}
	return noRole
}

// isGeneAnnotation reports whether a header is one that tables of genes use for something other than a sample.
func isGeneAnnotation(header string) bool { return geneAnnotation.MatchString(squeeze(header)) }

// isSampleAnnotation reports whether a header is one that tables of samples use for something other than a gene.
func isSampleAnnotation(header string) bool { return sampleAnnotation.MatchString(squeeze(header)) }

var (
	// geneID matches the accessions of gene, transcript, protein and probe databases.
	geneID = regexp.MustCompile(`^(ENS[A-Z]{0,4}[GTP]\d{6,}|.+_(at|st)$|AFFX-|ILMN_\d+|A_\d+_P\d+|[NX][MRP]_\d{5,}|FB(gn|tr)\d+|WBGene\d+` +
		`|AT[1-5CM]G\d{5}|Y[A-P][LR]\d{3}[WC]|cg\d{8}|([a-z]{3}-)?(mi[Rr]|let)-\d|LOC\d{5,}|LINC\d{5}|Rv\d{4}c?$|b\d{4}$|CG\d{4,5}$|uc\d{3}[a-z]{3}` +
		`|[A-Za-z][\w.-]*\|\d+$|[A-Z][\w.-]* \(\d+\)$|[A-Z0-9]+_RS\d{5}$|MSTRG\.\d|XLOC_\d|TRINITY_|(HGNC|MGI):\d|sp\|)`)
	// sampleID matches the accessions of sample archives and consortia, and the names of raw data files.
	sampleID = regexp.MustCompile(`^(TCGA[-._]\w\w[-._]|TARGET[-._]\d|GTEX[-._]|GSM\d{3,}|[SED]R[RXS]\d{5,}|SAM(N|EA|D)\d+|ACH-\d{6}|MB[-.]\d{4}|C3[LN][-.]\d{5}` +
		`|(HG|NA)\d{5}$|(.+[_:])?[ACGT]{14,}([-._]\d+)?$|.+\.(?i:bam|sam|cram|cel|fastq|fq)(\.gz)?$)`)
	// sampleWord and geneWord match names that people give.
	sampleWord = regexp.MustCompile(`(?i)(^|[^a-z])(samples?|patients?|subj|subject|donor|case|rep(licate)?|ctrl|control|wt|ko|mock|(un)?treated|tumou?r|normal|mouse|day)([^a-z]|$)|^s_?\d+$`)
	geneWord   = regexp.MustCompile(`(?i)^(g|gene|probe|protein|feature|transcript)[ _.-]?(\d+|[a-z])$`)

	numberedLabel = regexp.MustCompile(`^(\D+)\d+$`)
	// placeholder matches the stems that programs number unnamed columns with, and those of gene families.
	placeholder = regexp.MustCompile(`(?i)^(x|v|var|col|column|_c|f|row|rp[ls]|il|cd|cxcl|ccl|krt|znf|mmp|hox[a-d]|irf|stat|wnt|fgf|sox|tlr)[ _.]?$`)

	// spreadsheetDate matches what spreadsheets make of symbols such as SEPT2, MARCH1 and DEC1, and of clone ids such as 2310009E13.
	spreadsheetDate = regexp.MustCompile(`(?i)^(\d{1,2}[-./ ] ?` + month + `\.?([-/ ]\d{2,4})?|` + month + `[-/ ]\d{2}` +
		`|\d{4}-\d\d-\d\d([ T]00:00:00)?|\d{1,2}[/.]\d{1,2}[/.](\d\d|\d{4})|\d[.,]\d+E\+\d+)$`)
	// dateSerial matches the numbers as which a workbook stores the dates from 2000 to 2036.
	dateSerial = regexp.MustCompile(`^(3[6-9]|4\d)\d{3}$`)

	// summaryRow matches the rows that HTSeq, STAR and spreadsheets add below or above the genes.
	summaryRow = regexp.MustCompile(`^(_{0,2}(no_feature|ambiguous|too_low_aQual|not_aligned|alignment_not_unique)|N_(unmapped|multimapping|noFeature|ambiguous)` +
		`|(?i:(grand )?totals?|sum|mean|average|median)|EWEIGHT)$`)
)

const month = `(jan|feb|mar|mär|mrz|apr|may|jun|jul|aug|sept?|oct|okt|nov|dec|dez)`

// wellKnownGenes are symbols that most panels and all whole transcriptomes of
// human, mouse or rat include a few of. None is a likely name for a sample.
var wellKnownGenes = func() map[string]bool {
	set := map[string]bool{}
	for symbol := range strings.FieldsSeq(`A1BG A2M AAAS ABCB1 ABL1 ACTA2 ACTB AKT AKT1 AKT2 ALB ALK APC APOE APP ARID1A ATF4 ATM AURKA AXIN2 B2M BAD BAK1 BAX
		BCL2 BCL2L1 BCL6 BIRC5 BRAF BRCA1 BRCA2 CASP3 CASP8 CAV1 CCL2 CCL5 CCNA2 CCNB1 CCND1 CCNE1 CD274 CD3E CD44 CD68 CD8A CDC20 CDH1 CDH2
		CDK1 CDK2 CDK4 CDK6 CDKN1A CDKN1B CDKN2A CHEK1 CHEK2 COL1A1 CREB1 CTLA4 CTNNB1 CXCL10 CXCL8 CXCR4 DNMT1 DNMT3A E2F1 EEF1A1 EGFR EGR1 EPCAM ERBB2 ERBB3
		ESR1 EZH2 FASN FGFR1 FGFR2 FLT3 FN1 FOS FOXA1 FOXM1 FOXO3 FOXP3 GAPDH GATA3 GFAP GSK3B GZMB HIF1A HMOX1 HPRT1 HRAS HSP90AA1 ICAM1 IDH1 IFNG IGF1 IGF1R
		IL10 IL1B IL6 IRF1 ISG15 JAK1 JAK2 JUN KIT KLF4 KRAS KRT18 KRT5 LDHA MALAT1 MAP2K1 MAPK1 MAPK3 MCL1 MDM2 MKI67 MLH1 MMP2 MMP9 MSH2 MTOR MX1 MYC MYCN
		NF1 NFKB1 NFKBIA NOTCH1 NPM1 NRAS PARP1 PCNA PDCD1 PDGFRA PECAM1 PGK1 PGR PIK3CA PLK1 POU5F1 PPARG PTEN PTGS2 PTPRC RAD51 RAF1 RB1 RELA RPLP0 RUNX1
		SMAD3 SMAD4 SNAI1 SOD2 SOX2 SOX9 SPP1 SRC STAT1 STAT3 STK11 TBP TERT TGFB1 TLR4 TNF TOP2A TP53 TRP53 TSC2 TUBB TWIST1 VEGFA VHL VIM XBP1 XIAP XIST YAP1 ZEB1`) {
		set[symbol] = true
	}
	return set
}()
