package genesets

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/spelling"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/vocabulary"
)

func foldedMatcher(pattern string) func(header string) bool {
	re := regexp.MustCompile(pattern)
	return func(header string) bool { return re.MatchString(vocabulary.FoldHeader(header)) }
}

var (
	// isSetHeader matches the headers that name the set column whatever it holds.
	isSetHeader = foldedMatcher(`^((gene)?sets?|gs|pathways?|terms?|signatures?|modules?|category|ont|go)(names?|ids?)?$`)
	// isGroupHeader matches those that name it if its values do group the genes.
	isGroupHeader = foldedMatcher(`module|cluster|community|communities|colou?rs?$|celltype|regulon|geneset|pathway|signature|^(groups?|tf|regulator|program(me)?|leiden|louvain)(names?|ids?|labels?)?$`)
	// isPropertyHeader matches those of columns that say something about each gene, and name no set.
	isPropertyHeader = foldedMatcher(`direction|regulat(ed|ion)|signif|^(sig|de|deg|n|mor)$|expressed|change|trend|chrom|biotype|status|species|organism|evidence|confidence|source|` +
		`score|rank|weight|count|size|tier|level|^(is|has|num)[a-z]|^n[a-z]+s$|flag|note|comment|version|reference|^(gs|db)`)

	// isProperty matches the values of such columns.
	isProperty = regexp.MustCompile(`(?i)^((up|down)(regulated|[-_ .].*)?|(in|de)creased?|pos(itive)?|neg(ative)?|high(er)?|medium|low(er)?|\+|[-+]1|true|false|t|f|yes|no|y|n` +
		`|((not?|non|in)[-_ .]?)?(sig(nificant)?|de|changed?|diff)|n\.?s\.?|unchanged|stable|\*+|chr\w{1,2}|protein[-_ ]coding|[a-z_]*rna|.*pseudogene)$`).MatchString
	// isSetName matches WGCNA's colours, numbered clusters and the terms of databases.
	isSetName = regexp.MustCompile(`^((ME)?(dark|light|midnight|royal)?(turquoise|blue|brown|yellow|green|red|black|pink|magenta|purple|greenyellow|tan|salmon|cyan|gr[ae]y|orange)\d*` +
		`|(?i:(m|me|c|k|mod|module|cl|clust|cluster|set|program|topic|factor)[-_ .]?\d+)|(HALLMARK|KEGG|REACTOME|BIOCARTA|WP|GO[A-Z]{0,2})[_:].+|R-[A-Z]{3}-\d+|(hsa|mmu)\d{5})$`).MatchString
)

// support is how much speaks for a column as the set column.
type support int

const (
	noGroups  support = iota
	property          // it groups the genes, but by something like direction or chromosome
	possible          // it groups the genes, and no more is known
	probable          // its values are like set names, or nothing else explains the table
	announced         // its header says so too
)

// levels counts the distinct entries of a column.
func (t *table) levels(c int) int {
	return countDistinct(slices.DeleteFunc(columnOf(t.rows, c), namesNoSet))
}

// groups returns the distinct entries of a column, what share of the genes are in groups
// of three or more, and whether many genes are in several groups.
func (t *table) groups(c int) (names []string, inLarge float64, overlap bool) {
	sizes, pairs, genes := map[string]int{}, map[[2]string]bool{}, map[string]bool{}
	mayBeList := t.hasGeneLists()
	for _, row := range t.rows {
		name := cellAt(row.Cells, c)
		if namesNoSet(name) {
			continue
		}
		for _, gene := range t.genesIn(row, mayBeList) {
			if pair := [2]string{name, gene}; !pairs[pair] && !spelling.IsMissing(gene) {
				pairs[pair], genes[gene] = true, true
				if sizes[name]++; sizes[name] == 1 {
					names = append(names, name)
				}
			}
		}
	}
	for _, size := range sizes {
		if size >= 3 {
			inLarge += float64(size) / float64(len(pairs))
		}
	}
	return names, inLarge, 10*len(pairs) > 11*len(genes)
}

func (t *table) supportOf(c int) support {
	if c == t.gene || t.holdsMeasurements(c) {
		return noGroups
	}
	header := cellAt(t.header, c)
	names, inLarge, overlap := t.groups(c)
	isRegulator := isTargetHeader(cellAt(t.header, t.gene)) && (isGeneHeader(header) || strings.EqualFold(header, "source"))
	isAnnounced := isSetHeader(header) || isGroupHeader(header) && !isPropertyHeader(header) || isRegulator
	isLikeSets := share(names, isSetName) > 0.5
	switch {
	case len(names) < 2, inLarge < 0.5 && (!isAnnounced && !isLikeSets || 2*len(names) > len(t.rows)), isGeneHeader(header) && !isRegulator:
		return noGroups
	case share(names, isProperty) > 0.5 && !isAnnounced, share(names, isProperty) == 1, isChromosomes(names):
		return property
	case t.isResults() && isColourHeader(header): // of the points in a volcano plot
		return possible
	case isAnnounced:
		return announced
	case vocabulary.IsGeneAnnotation(header) || isPropertyHeader(header) && !isLikeSets:
		return property
	case share(names, spelling.IsDigits) == 1 && !isNumbering(names, t.header == nil || isDefaultHeader(header)):
		return possible
	case isLikeSets, overlap, t.header == nil, isDefaultHeader(header):
		return probable
	case t.isResults() || share(names, isKnownGene) > 0.5 || inLarge < 0.8 || 2*len(filled(columnOf(t.rows, c))) < len(t.rows):
		return possible
	}
	return probable
}

// holdsMeasurements is false for labels that pandas has written as 1.0 and 2.0.
func (t *table) holdsMeasurements(c int) bool {
	return share(filled(columnOf(t.rows, c)), func(cell string) bool { return cell != "-1" && isMeasurement(strings.TrimSuffix(cell, ".0")) }) > 0.2
}

var isColourHeader = foldedMatcher(`^(point|plot)?(col|colou?rs?)$`)

var isStatisticHeader = foldedMatcher(`log2?(fc|fold)|foldchange|p(val|adj)|adjp|qval|fdr|basemean|^(t|stat|p)$`)

// isResults reports whether the table holds the results of a test, so that a list of its genes is what it is for.
func (t *table) isResults() bool { return slices.ContainsFunc(t.header, isStatisticHeader) }

func isChromosomes(names []string) bool {
	isLettered := func(name string) bool { return name == "X" || name == "Y" || name == "MT" }
	return slices.ContainsFunc(names, isLettered) && slices.ContainsFunc(names, spelling.IsDigits) &&
		share(names, func(name string) bool { return isLettered(name) || spelling.IsDigits(name) }) > 0.8
}

// isNumbering reports whether whole numbers are like those of clusters: small, and with few
// gaps. Only 0 and 1 under a header are more likely a flag.
func isNumbering(names []string, isUnheaded bool) bool {
	largest := 0
	for _, name := range names {
		n, _ := strconv.Atoi(name) // the largest int if it is too long
		largest = max(largest, n)
	}
	return isUnheaded || largest > 1 && largest <= 2*len(names)
}
