package results

import (
	"cmp"
	"io"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/evidence"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/delimited"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/parquet"
	"github.com/sggm-step/sggm-step/pkg/internal/output/sentences"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/jsonfile"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// table is written as Parquet and as TSV.
type table struct {
	name  string
	parts iter.Seq[[]frame.Series]
}

// rowsAtOnce is the most rows whose cells are in memory while a table is written.
const rowsAtOnce = 1 << 12

// newTable makes the cells only when they are written. A table without rows still has one part.
func newTable[Row any](name string, rows []Row, fields []field[Row]) table {
	return table{name, func(yield func([]frame.Series) bool) {
		for first := 0; first < max(1, len(rows)); first += rowsAtOnce {
			if !yield(tabulate(rows[first:min(first+rowsAtOnce, len(rows))], fields)) {
				return
			}
		}
	}}
}

// allTables leaves an analysis from an earlier method with the tables and columns that it had.
func (r *Results) allTables() []table {
	scores, strata := scoreFields, stratumFields
	if r.stored.Plan.Method >= workdir.FindingsMethod {
		scores = slices.Concat(scores, modelFields)
		strata = append(slices.Clip(strata), fieldOf("zeros_left_out", func(e sentences.Link) int { return e.Evidence.ZerosLeftOut }))
	}
	var tables []table
	if r.selection != nil {
		scores = append(scores, fieldOf("findings", func(f fitted) int { return f.findings }))
		tables = append(tables, r.findingTable())
	}
	if r.hasRewiring() {
		tables = append(tables, r.rewiringTable(), r.linkTestTable())
	}
	if r.Programmes() != nil {
		tables = append(tables, r.programmeTables()...)
	}
	if r.fitted[0].Filled != nil {
		scores = append(slices.Clip(scores), fieldOf("filled_values", fitted.filled))
	}
	if r.changes != nil {
		tables = append(tables, newTable(workdir.ChangesTable, slices.Concat(r.changes.Rows, r.changes.Rewiring), withSymbols(r, changeFields, linkSymbolFields(r.symbols, genesOfChange, "context")...)))
	}
	return append(tables,
		newTable(workdir.ScoresTable, r.fitted, scores),
		newTable(workdir.EdgesTable, r.edges(), withSymbols(r, edgeFields, linkSymbolFields(r.symbols, genesOfEdge)...)),
		newTable(workdir.StrataTable, r.strata(), withSymbols(r, strata, append(linkSymbolFields(r.symbols, genesOfEdge),
			fieldOf("condition_symbol", func(e sentences.Link) string { return e.Labelled(r.symbols).Condition() }))...)),
		newTable(workdir.LeftOutTable, r.remarks.LeftOut, withSymbols(r, omissionFields,
			symbolField("name", r.symbols, func(o remarks.Omission) []string { return ifGene(o.Name, o.Kind == remarks.Gene) }))))
}

func tableFiles(tables ...table) (files []workdir.Pending) {
	for _, t := range tables {
		files = append(files,
			workdir.Pending{Path: t.name + ".parquet", Content: func(w io.Writer) error { return parquet.WriteTable(w, t.parts) }},
			workdir.Pending{Path: t.name + ".tsv", Content: func(w io.Writer) error { return delimited.WriteTable(w, t.parts) }})
	}
	return files
}

// contrastOf returns the edge's contrast, which on a plain edge has no figures.
func contrastOf(e sentences.Link) sggm.Contrast {
	if e.Contrast == nil {
		return sggm.Contrast{Gain: math.NaN()}
	}
	return *e.Contrast
}

func (f fitted) heldOut() evidence.HeldOut {
	if f.Evidence.HeldOut == nil {
		return evidence.HeldOut{Gain: math.NaN(), Deviation: math.NaN(), Wins: math.NaN()}
	}
	return *f.Evidence.HeldOut
}

func (f fitted) chainSpread() float64 {
	if len(f.ChainScores) < 2 {
		return math.NaN()
	}
	return slices.Max(f.ChainScores) - slices.Min(f.ChainScores)
}

var scoreFields = []field[fitted]{
	fieldOf("subset", func(f fitted) string { return f.subset.Name }),
	fieldOf("genes", func(f fitted) int { return len(f.Model.Variables) }),
	fieldOf("samples", func(f fitted) int { return f.Model.Score.Samples }),
	fieldOf("edges", func(f fitted) int { return len(f.Model.Edges) }),
	fieldOf("strata", func(f fitted) int { return f.countEdges(sentences.Link.Stratified) }),
	fieldOf("score", func(f fitted) float64 { return f.Model.Score.Total }),
	fieldOf("plain_score", func(f fitted) float64 { return f.PlainScore }),
	fieldOf("log_likelihood", func(f fitted) float64 { return f.Model.Score.LogLikelihood }),
	fieldOf("parameters", func(f fitted) int { return f.Model.Score.Parameters }),
	fieldOf("log_z", func(f fitted) float64 { return f.Model.Score.LogZ }),
	fieldOf("supported_strata", func(f fitted) int { return f.countEdges(sentences.Link.Supported) }),
	fieldOf("min_block", func(f fitted) int { return f.MinBlock }),
	fieldOf("chain_spread", fitted.chainSpread),
	fieldOf("held_out_gain", func(f fitted) float64 { return f.heldOut().Gain }),
	fieldOf("held_out_deviation", func(f fitted) float64 { return f.heldOut().Deviation }),
	fieldOf("held_out_wins", func(f fitted) float64 { return f.heldOut().Wins }),
	fieldOf("genes_requested", func(f fitted) int { return cmp.Or(f.subset.Requested, len(f.subset.Genes)) }),
	fieldOf("share_found", func(f fitted) float64 {
		return float64(cmp.Or(f.subset.Found, 1)) / float64(cmp.Or(f.subset.Requested, 1))
	}),
	fieldOf("id", func(f fitted) string { return f.subset.ID }),
	fieldOf("notes", func(f fitted) string { return strings.Join(f.notes(), " ") }),
}

// modelFields say which of a subset's models is for what.
var modelFields = []field[fitted]{
	fieldOf("best_scoring_model", func(f fitted) string { return workdir.ModelFile(f.subset.ID) }),
	fieldOf("plain_model", func(f fitted) string { return workdir.PlainFile(f.subset.ID) }),
	fieldOf("predict_with", func(f fitted) string { return workdir.ValidatedFile(f.subset.ID) }),
	fieldOf("validated_strata", func(f fitted) int { return f.ValidatedStrata }),
}

var endFields = []field[sentences.Link]{
	fieldOf("subset", func(e sentences.Link) string { return e.Subset }),
	fieldOf("a", func(e sentences.Link) string { return e.A }),
	fieldOf("b", func(e sentences.Link) string { return e.B }),
}

func genesOfEdge(e sentences.Link) linkGenes { return linkGenes{a: e.A, b: e.B} }

var linkFields = []field[sentences.Link]{
	fieldOf("partial_correlation", func(e sentences.Link) float64 { return e.PartialCorrelation }),
	fieldOf("stratified", sentences.Link.Stratified),
	fieldOf("posterior", func(e sentences.Link) float64 { return jsonfile.OrNaN(e.Posterior) }),
	fieldOf("stability", func(e sentences.Link) float64 { return jsonfile.OrNaN(e.Evidence.Stability) }),
}

var contrastFields = []field[sentences.Link]{
	fieldOf("condition", sentences.Link.Condition),
	fieldOf("samples_inside", func(e sentences.Link) int { return contrastOf(e).SamplesInside }),
	fieldOf("partial_correlation_inside", func(e sentences.Link) float64 { return jsonfile.OrNaN(contrastOf(e).Inside) }),
	fieldOf("partial_correlation_outside", func(e sentences.Link) float64 { return jsonfile.OrNaN(contrastOf(e).Outside) }),
	fieldOf("gain", func(e sentences.Link) float64 { return contrastOf(e).Gain }),
	fieldOf("p_value", func(e sentences.Link) float64 { return jsonfile.OrNaN(e.Evidence.PValue) }),
	fieldOf("q_value", func(e sentences.Link) float64 { return jsonfile.OrNaN(e.Evidence.QValue) }),
}

func stratumStability(e sentences.Link) float64 { return jsonfile.OrNaN(e.Evidence.StratumStability) }

var edgeFields = slices.Concat(endFields, linkFields)

var stratumFields = slices.Concat(endFields, contrastFields, []field[sentences.Link]{
	fieldOf("stability", stratumStability),
	fieldOf("supported", sentences.Link.Supported),
	fieldOf("partial_correlation_overall", func(e sentences.Link) float64 { return jsonfile.OrNaN(contrastOf(e).Overall) }),
})

var omissionFields = []field[remarks.Omission]{
	fieldOf("kind", func(o remarks.Omission) string { return o.Kind }),
	fieldOf("name", func(o remarks.Omission) string { return o.Name }),
	fieldOf("subset", func(o remarks.Omission) string { return o.Subset }),
	fieldOf("reason", func(o remarks.Omission) string { return o.Reason }),
}
