package vocabulary

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/spelling"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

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

	numberedLabel  = regexp.MustCompile(`^(\D+)\d+$`)
	longNumber     = regexp.MustCompile(`\d{4}$`)
	replicateLabel = regexp.MustCompile(`^(.+)[ _.-]([A-Da-d]|[rR]?\d{1,2})$`)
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

// IsGeneAccession reports whether id looks like ENSG00000141510 or 1007_s_at.
func IsGeneAccession(id string) bool { return geneID.MatchString(id) }

// IsSampleAccession reports whether id looks like GSM100001 or TCGA-A1-A0SD.
func IsSampleAccession(id string) bool { return sampleID.MatchString(id) }

// IsGeneLabel reports whether id is a name that people give genes, such as gene_12.
func IsGeneLabel(id string) bool { return geneWord.MatchString(id) }

// IsSampleLabel reports whether id is a name that people give samples, such as ctrl_1.
func IsSampleLabel(id string) bool { return sampleWord.MatchString(id) }

// IsSummary reports whether id names a row of totals, such as __no_feature.
func IsSummary(id string) bool { return summaryRow.MatchString(id) }

// IsNumberedRun reports whether nearly all ids are one stem and a number, as AML0001 and AML0004 are.
func IsNumberedRun(ids []string) bool {
	if len(ids) < 3 {
		return false
	}
	middle := numberedLabel.FindStringSubmatch(ids[len(ids)/2])
	if middle == nil || placeholder.MatchString(middle[1]) {
		return false
	}
	n, _ := Count(ids, func(id string) bool {
		number, ok := strings.CutPrefix(id, middle[1])
		return ok && spelling.IsDigits(number)
	})
	return 10*n >= 9*len(ids)
}

// HasLongNumbers reports whether most ids end in four digits or more, as locus tags do.
func HasLongNumbers(ids []string) bool {
	_, most := Most(ids, longNumber.MatchString)
	return most
}

// CountsInFives reports whether ids are numbered in steps of five or ten. Genomes are, which leaves room for genes that are found later.
func CountsInFives(ids []string) bool {
	const enough = 8
	n, _ := Count(ids, func(id string) bool { return strings.HasSuffix(id, "0") || strings.HasSuffix(id, "5") })
	return len(ids) >= enough && 10*n >= 9*len(ids) && HasLongNumbers(ids)
}

// AreReplicates reports whether ids read like several groups with the same replicates each, as leaf_a, leaf_b, root_a and root_b do.
func AreReplicates(ids []string) bool {
	groups, tags := map[string]int{}, map[string]int{}
	var parts [][]string
	for _, id := range ids {
		if p := replicateLabel.FindStringSubmatch(id); p != nil && (p[1] != strings.ToUpper(p[1]) || len(p[2]) > 1 || spelling.IsDigits(p[2])) { // not HLA-A
			groups[p[1]]++
			tags[p[2]]++
			parts = append(parts, p)
		}
	}
	n := 0
	for _, p := range parts {
		if groups[p[1]] > 1 && tags[p[2]] > 1 {
			n++
		}
	}
	return n > 0 && 5*n >= 4*len(ids)
}

// IsDecoy reports whether id is that of a reversed sequence or a contaminant, as search engines for proteins mark them.
func IsDecoy(id string) bool {
	return slices.ContainsFunc([]string{"REV__", "CON__", "rev_sp|", "contam_", "DECOY_"}, func(mark string) bool { return strings.HasPrefix(id, mark) })
}

// IsRowNumbers reports whether ids are 0, 1, 2 and so on, or the same from 1.
func IsRowNumbers(ids []string) bool {
	start := 1
	if len(ids) > 0 && ids[0] == "0" {
		start = 0
	}
	for i, id := range ids {
		if id != fmt.Sprint(start+i) {
			return false
		}
	}
	return len(ids) > 0
}

// Count returns how many ids pass a test, and the first that does.
func Count(ids []string, test func(string) bool) (n int, first string) {
	for _, id := range ids {
		if test(id) {
			if n++; n == 1 {
				first = id
			}
		}
	}
	return n, first
}

// Most reports whether more than half of ids pass a test, and returns one that does.
// It looks only at [Some] of them.
func Most(ids []string, test func(string) bool) (string, bool) {
	picked := Some(ids)
	n, first := Count(picked, test)
	return first, 2*n > len(picked)
}

// Some returns no more than 500 of the ids, evenly spread.
func Some(ids []string) (picked []string) {
	for i := 0; i < len(ids); i += 1 + len(ids)/500 {
		picked = append(picked, ids[i])
	}
	return picked
}

// WarnOfDates warns of gene names that a spreadsheet has changed. It does not guess
// what they were: 1-Mar was MARCH1 or MARC1.
func WarnOfDates(genes []string, warnf func(format string, args ...any)) {
	_, numbers := Most(genes, spelling.IsDigits)
	var changed []string
	for _, gene := range genes {
		if strings.ContainsAny(gene, "0123456789") && (spreadsheetDate.MatchString(gene) || !numbers && dateSerial.MatchString(gene)) {
			changed = append(changed, gene)
		}
	}
	if len(changed) > 0 {
		warnf("a spreadsheet seems to have turned gene names into dates or numbers: %s; they are kept as they are, so restore them from the source", prose.QuoteSome(changed))
	}
}
