package pipeline

import (
	"cmp"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/evidence"
	"github.com/sggm-step/sggm-step/pkg/internal/omission"
	"github.com/sggm-step/sggm-step/pkg/internal/table"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// outputTables are each written as Parquet and as TSV.
var outputTables = []struct {
	name    string
	columns func(*analysis) []table.Column
}{
	{"scores", func(a *analysis) []table.Column { return tabulate(a.fitted, scoreFields) }},
	{"edges", func(a *analysis) []table.Column { return tabulate(a.edges(), edgeFields) }},
	{"strata", func(a *analysis) []table.Column { return tabulate(a.strata(), stratumFields) }},
	{"left_out", func(a *analysis) []table.Column { return tabulate(a.leftOut, omissionFields) }},
}

func tableFiles() (paths []string) {
	for _, t := range outputTables {
		paths = append(paths, t.name+".parquet", t.name+".tsv")
	}
	return paths
}

func (a *analysis) tables() (files []pending) {
	for _, t := range outputTables {
		columns := t.columns(a)
		files = append(files,
			pending{t.name + ".parquet", func(w io.Writer) error { return table.WriteParquet(w, columns) }},
			pending{t.name + ".tsv", func(w io.Writer) error { return table.WriteTSV(w, columns) }})
	}
	return files
}

// A field makes one column of a table from its rows.
type field[Row any] func([]Row) table.Column

func fieldOf[Row any, T string | int | float64 | bool](name string, get func(Row) T) field[Row] {
	return func(rows []Row) table.Column {
		values := make([]T, len(rows))
		for i, row := range rows {
			values[i] = get(row)
		}
		return table.Column{Name: name, Values: values}
	}
}

func tabulate[Row any](rows []Row, fields []field[Row]) (columns []table.Column) {
	for _, f := range fields {
		columns = append(columns, f(rows))
	}
	return columns
}

// orNull turns a figure that was not measured into the NaN that tables write as null.
func orNull(x *float64) float64 {
	if x == nil {
		return math.NaN()
	}
	return *x
}

// edge is an edge of a subset's model with the evidence on it.
type edge struct {
	subset string
	sggm.Edge
	evidence evidence.Edge
}

func (e edge) stratified() bool { return len(e.Stratum) > 0 }

func (e edge) supported() bool { return orNull(e.evidence.QValue) <= evidence.Threshold }

// contrast returns the edge's contrast, which on a plain edge has no figures.
func (e edge) contrast() sggm.Contrast {
	if e.Contrast == nil {
		return sggm.Contrast{Gain: math.NaN()}
	}
	return *e.Contrast
}

func (f fitted) edges() []edge {
	edges := make([]edge, len(f.model.Edges))
	for i, e := range f.model.Edges {
		edges[i] = edge{f.Name, e, f.Evidence.Edges[i]}
	}
	return edges
}

func (a *analysis) edges() (edges []edge) {
	for _, f := range a.fitted {
		edges = append(edges, f.edges()...)
	}
	return edges
}

// strata returns the stratified edges, the best supported first.
func (a *analysis) strata() []edge {
	strata := slices.DeleteFunc(a.edges(), func(e edge) bool { return !e.stratified() })
	untestedLast := func(p *float64) float64 { return *cmp.Or(p, new(2.0)) }
	slices.SortStableFunc(strata, func(x, y edge) int {
		return cmp.Or(
			cmp.Compare(untestedLast(x.evidence.QValue), untestedLast(y.evidence.QValue)),
			cmp.Compare(untestedLast(x.evidence.PValue), untestedLast(y.evidence.PValue)),
			cmp.Compare(y.contrast().Gain, x.contrast().Gain))
	})
	return strata
}

func (f fitted) countEdges(is func(edge) bool) int {
	return len(slices.DeleteFunc(f.edges(), func(e edge) bool { return !is(e) }))
}

func (f fitted) notes() []string { return slices.Concat(f.Notes, f.Evidence.Notes) }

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
	fieldOf("subset", func(f fitted) string { return f.Name }),
	fieldOf("genes", func(f fitted) int { return len(f.model.Variables) }),
	fieldOf("samples", func(f fitted) int { return f.model.Score.Samples }),
	fieldOf("edges", func(f fitted) int { return len(f.model.Edges) }),
	fieldOf("strata", func(f fitted) int { return f.countEdges(edge.stratified) }),
	fieldOf("score", func(f fitted) float64 { return f.model.Score.Total }),
	fieldOf("plain_score", func(f fitted) float64 { return f.PlainScore }),
	fieldOf("log_likelihood", func(f fitted) float64 { return f.model.Score.LogLikelihood }),
	fieldOf("parameters", func(f fitted) int { return f.model.Score.Parameters }),
	fieldOf("log_z", func(f fitted) float64 { return f.model.Score.LogZ }),
	fieldOf("supported_strata", func(f fitted) int { return f.countEdges(edge.supported) }),
	fieldOf("min_block", func(f fitted) int { return f.MinBlock }),
	fieldOf("chain_spread", fitted.chainSpread),
	fieldOf("held_out_gain", func(f fitted) float64 { return f.heldOut().Gain }),
	fieldOf("held_out_deviation", func(f fitted) float64 { return f.heldOut().Deviation }),
	fieldOf("held_out_wins", func(f fitted) float64 { return f.heldOut().Wins }),
	fieldOf("genes_requested", func(f fitted) int { return cmp.Or(f.Requested, len(f.Genes)) }),
	fieldOf("share_found", func(f fitted) float64 { return float64(cmp.Or(f.Found, 1)) / float64(cmp.Or(f.Requested, 1)) }),
	fieldOf("id", func(f fitted) string { return f.ID }),
	fieldOf("notes", func(f fitted) string { return strings.Join(f.notes(), " ") }),
}

var endFields = []field[edge]{
	fieldOf("subset", func(e edge) string { return e.subset }),
	fieldOf("a", func(e edge) string { return e.A }),
	fieldOf("b", func(e edge) string { return e.B }),
}

var linkFields = []field[edge]{
	fieldOf("partial_correlation", func(e edge) float64 { return e.PartialCorrelation }),
	fieldOf("stratified", edge.stratified),
	fieldOf("posterior", func(e edge) float64 { return orNull(e.Posterior) }),
	fieldOf("stability", func(e edge) float64 { return orNull(e.evidence.Stability) }),
}

var contrastFields = []field[edge]{
	fieldOf("condition", edge.Condition),
	fieldOf("samples_inside", func(e edge) int { return e.contrast().SamplesInside }),
	fieldOf("partial_correlation_inside", func(e edge) float64 { return orNull(e.contrast().Inside) }),
	fieldOf("partial_correlation_outside", func(e edge) float64 { return orNull(e.contrast().Outside) }),
	fieldOf("gain", func(e edge) float64 { return e.contrast().Gain }),
	fieldOf("p_value", func(e edge) float64 { return orNull(e.evidence.PValue) }),
	fieldOf("q_value", func(e edge) float64 { return orNull(e.evidence.QValue) }),
}

func stratumStability(e edge) float64 { return orNull(e.evidence.StratumStability) }

var edgeFields = slices.Concat(endFields, linkFields)

var stratumFields = slices.Concat(endFields, contrastFields, []field[edge]{
	fieldOf("stability", stratumStability),
	fieldOf("supported", edge.supported),
	fieldOf("partial_correlation_overall", func(e edge) float64 { return orNull(e.contrast().Overall) }),
})

var omissionFields = []field[omission.Omission]{
	fieldOf("kind", func(o omission.Omission) string { return o.Kind }),
	fieldOf("name", func(o omission.Omission) string { return o.Name }),
	fieldOf("subset", func(o omission.Omission) string { return o.Subset }),
	fieldOf("reason", func(o omission.Omission) string { return o.Reason }),
}
