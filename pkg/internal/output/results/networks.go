package results

import (
	"cmp"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/input/names/symbols"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/output/sentences"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// Cytoscape labels a node with its "name", joins imported tables on "shared name", and takes an edge's type from "interaction".
// What a file leaves out it fills with the ids of the nodes. Those are numbered, because a gene's name need not be a valid one.

func nodeIDs(genes []string) func(gene string) string {
	places := lists.Places(genes)
	return func(gene string) string { return "n" + strconv.Itoa(places[gene]) }
}

// nodeFields name each node. Gephi and yEd show "label".
func nodeFields[Row any](id, name func(string) string, names *symbols.Table, gene func(Row) string) []field[Row] {
	of := func(column string, text func(string) string) field[Row] {
		return fieldOf(column, func(row Row) string { return text(gene(row)) })
	}
	return []field[Row]{of("id", id), of("name", name), fieldOf("shared name", gene), of("symbol", names.Symbol), of("label", names.Label)}
}

// endsFields name each edge, as Cytoscape does: "A (interaction) B".
func endsFields[Row any](id, name func(string) string, names *symbols.Table, ends func(Row) linkGenes, interaction func(Row) string) []field[Row] {
	return append([]field[Row]{
		fieldOf("source", func(row Row) string { return id(ends(row).a) }),
		fieldOf("target", func(row Row) string { return id(ends(row).b) }),
		fieldOf("name", func(row Row) string { return name(ends(row).a) + " (" + interaction(row) + ") " + name(ends(row).b) }),
		fieldOf("shared name", func(row Row) string { return ends(row).a + " (" + interaction(row) + ") " + ends(row).b }),
		fieldOf("interaction", interaction),
		fieldOf("a", func(row Row) string { return ends(row).a }),
		fieldOf("b", func(row Row) string { return ends(row).b }),
	}, linkSymbolFields(names, ends)...)
}

// network writes that of model.json, with the best finding on each edge, if best is not nil.
func (f fitted) network(w io.Writer, best map[genePair]finding, names *symbols.Table) error {
	type link = sentences.Link
	id, byID := nodeIDs(f.Model.Names()), func(gene string) string { return gene }
	nodes := append(nodeFields(id, byID, names, func(v sggm.Variable) string { return v.Name }),
		fieldOf("mean", func(v sggm.Variable) float64 { return v.Mean }),
		fieldOf("variance", func(v sggm.Variable) float64 { return v.Variance }))
	edges := slices.Concat(
		endsFields(id, byID, names, genesOfEdge, func(e link) string { return map[bool]string{false: "plain", true: "stratified"}[e.Stratified()] }),
		linkFields,
		[]field[link]{fieldOf("weight", func(e link) float64 { return math.Abs(e.PartialCorrelation) })},
		only(link.Stratified, append(slices.Clip(contrastFields), fieldOf("stratum_stability", stratumStability), fieldOf("supported", link.Supported))))
	if best != nil {
		on := func(e link) finding { return best[pairOf(e.A, e.B)] }
		edges = append(edges, only(func(e link) bool { return on(e).A != "" }, []field[link]{
			fieldOf("finding_context", func(e link) string { return on(e).Context }),
			fieldOf("finding_condition", func(e link) string { return on(e).condition() }),
			fieldOf("finding_verdict", func(e link) string { return string(on(e).Verdict) }),
			fieldOf("finding_q_value", func(e link) float64 { return on(e).QValue }),
		})...)
	}
	return graph{f.subset.ID, newTable("node", f.Model.Variables, nodes), newTable("edge", f.edges(), edges)}.write(w)
}

// testedLink is a pair that is an edge of some plain graphs. Its partial correlation is that in the first.
type testedLink struct {
	genePair
	r          float64
	subsets    []string
	hasFinding bool
}

// testedLinks returns each edge of the plain graphs once, and an index of them.
func (r *Results) testedLinks() (links []*testedLink, byPair map[genePair]*testedLink) {
	byPair = map[genePair]*testedLink{}
	for _, f := range r.fitted {
		for _, e := range f.Plain.Edges {
			pair := pairOf(e.A, e.B)
			if byPair[pair] == nil {
				byPair[pair] = &testedLink{genePair: pair, r: e.PartialCorrelation}
				links = append(links, byPair[pair])
			}
			byPair[pair].subsets = append(byPair[pair].subsets, f.subset.Name)
		}
	}
	for _, f := range r.findings {
		if l := byPair[f.Pair()]; l != nil {
			l.hasFinding = true
		}
	}
	return links, byPair
}

// runNetwork writes the plain graphs of all subsets as one. It has an edge for each finding, and one for each other link.
func (r *Results) runNetwork(w io.Writer) error {
	var genes []string
	subsets, rewiredBy := map[string][]string{}, map[string][]string{}
	for _, f := range r.fitted {
		for _, gene := range f.Plain.Names() {
			genes, subsets[gene] = append(genes, gene), append(subsets[gene], f.subset.Name)
		}
	}
	for _, row := range r.pooled.Rows {
		if pool := r.pooled.Pools[row.Pool]; row.IsSignificant() && row.Caveats == 0 && !pool.IsSubset {
			rewiredBy[pool.Name] = append(rewiredBy[pool.Name], r.rewiring.Contexts[row.Context].Name)
		}
	}
	genes = lists.Distinct(genes)
	id := nodeIDs(genes)
	nodes := append(nodeFields(id, r.symbols.Label, r.symbols, func(gene string) string { return gene }),
		fieldOf("subsets", func(gene string) string { return strings.Join(subsets[gene], ";") }),
		fieldOf("rewired_by", func(gene string) string { return strings.Join(rewiredBy[gene], ";") }))
	return graph{"network", newTable("node", genes, nodes), r.runEdges(id)}.write(w)
}

// runEdges has the findings, in the order of their table, and then the other links. A row is only its number.
func (r *Results) runEdges(id func(string) string) table {
	others, byPair := r.testedLinks()
	others = slices.DeleteFunc(others, func(l *testedLink) bool { return l.hasFinding })
	isFinding := func(row int) bool { return row < len(r.findings) }
	found := func(row int) finding {
		if isFinding(row) {
			return r.findings[row]
		}
		pair := others[row-len(r.findings)].genePair
		return finding{Finding: &findings.Finding{Test: findings.Test{A: pair[0], B: pair[1]}}}
	}
	link := func(row int) *testedLink { return cmp.Or(byPair[found(row).Pair()], &testedLink{r: math.NaN()}) }
	ends := func(row int) linkGenes { return genesOfTest(found(row).Test, found(row).Kind) }
	interaction := func(row int) string {
		f := found(row)
		return cmp.Or(sentences.ContextLabel(f.Context, f.Kind, r.symbols), "plain")
	}
	fields := append(endsFields(id, r.symbols.Label, r.symbols, ends, interaction),
		fieldOf("partial_correlation", func(row int) float64 { return link(row).r }),
		fieldOf("subsets", func(row int) string { return strings.Join(link(row).subsets, ";") }),
		fieldOf("direct", func(row int) bool { return link(row).subsets != nil }))
	return newTable("edge", lists.Sequence(len(r.findings)+len(others)), append(fields, only(isFinding, []field[int]{
		fieldOf("finding", func(row int) int { return row + 1 }),
		fieldOf("context", func(row int) string { return found(row).Context }),
		fieldOf("context_kind", func(row int) string { return found(row).Kind.String() }),
		symbolField("context", r.symbols, func(row int) []string { return ends(row).context }),
		fieldOf("condition", func(row int) string { return found(row).condition() }),
		fieldOf("condition_strong", func(row int) string { return sentences.Condition(found(row).Strong.Region, found(row).Context) }),
		fieldOf("r_weak", func(row int) float64 { return found(row).Weak.R }),
		fieldOf("r_strong", func(row int) float64 { return found(row).Strong.R }),
		fieldOf("verdict", func(row int) string { return string(found(row).Verdict) }),
		fieldOf("caveat", func(row int) string { return strings.Join(found(row).Caveats().Codes(), ";") }),
		fieldOf("q_value", func(row int) float64 { return found(row).QValue }),
	})...))
}
