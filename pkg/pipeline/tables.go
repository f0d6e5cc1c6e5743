package pipeline

import (
	"cmp"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/evidence"
	"github.com/sggm-step/sggm-step/pkg/internal/format/delimited"
	"github.com/sggm-step/sggm-step/pkg/internal/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/format/parquet"
	"github.com/sggm-step/sggm-step/pkg/internal/link"
	"github.com/sggm-step/sggm-step/pkg/internal/omission"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// outputTables are each written as Parquet and as TSV.
var outputTables = []struct {
	name    string
	columns func(*analysis) []frame.Series
}{
	{"scores", func(a *analysis) []frame.Series { return tabulate(a.fitted, scoreFields) }},
	{"edges", func(a *analysis) []frame.Series { return tabulate(a.edges(), edgeFields) }},
	{"strata", func(a *analysis) []frame.Series { return tabulate(a.strata(), stratumFields) }},
	{"left_out", func(a *analysis) []frame.Series { return tabulate(a.remarks.LeftOut, omissionFields) }},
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
			pending{t.name + ".parquet", func(w io.Writer) error { return parquet.WriteTable(w, columns) }},
			pending{t.name + ".tsv", func(w io.Writer) error { return delimited.WriteTable(w, columns) }})
	}
	return files
}

// A field makes one column of a table from its rows.
type field[Row any] func([]Row) frame.Series

func fieldOf[Row any, T string | int | float64 | bool](name string, get func(Row) T) field[Row] {
	return func(rows []Row) frame.Series {
		values := make([]T, len(rows))
		for i, row := range rows {
			values[i] = get(row)
		}
		return frame.Series{Name: name, Values: values}
	}
}

func tabulate[Row any](rows []Row, fields []field[Row]) (columns []frame.Series) {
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

// contrastOf returns the edge's contrast, which on a plain edge has no figures.
func contrastOf(e link.Link) sggm.Contrast {
	if e.Contrast == nil {
		return sggm.Contrast{Gain: math.NaN()}
	}
	return *e.Contrast
}

func (a *analysis) edges() (edges []link.Link) {
	for _, f := range a.fitted {
		edges = append(edges, f.edges()...)
	}
	return edges
}

func (f fitted) countEdges(is func(link.Link) bool) int {
	return len(slices.DeleteFunc(f.edges(), func(e link.Link) bool { return !is(e) }))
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
	fieldOf("strata", func(f fitted) int { return f.countEdges(link.Link.Stratified) }),
	fieldOf("score", func(f fitted) float64 { return f.model.Score.Total }),
	fieldOf("plain_score", func(f fitted) float64 { return f.PlainScore }),
	fieldOf("log_likelihood", func(f fitted) float64 { return f.model.Score.LogLikelihood }),
	fieldOf("parameters", func(f fitted) int { return f.model.Score.Parameters }),
	fieldOf("log_z", func(f fitted) float64 { return f.model.Score.LogZ }),
	fieldOf("supported_strata", func(f fitted) int { return f.countEdges(link.Link.Supported) }),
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

var endFields = []field[link.Link]{
	fieldOf("subset", func(e link.Link) string { return e.Subset }),
	fieldOf("a", func(e link.Link) string { return e.A }),
	fieldOf("b", func(e link.Link) string { return e.B }),
}

var linkFields = []field[link.Link]{
	fieldOf("partial_correlation", func(e link.Link) float64 { return e.PartialCorrelation }),
	fieldOf("stratified", link.Link.Stratified),
	fieldOf("posterior", func(e link.Link) float64 { return orNull(e.Posterior) }),
	fieldOf("stability", func(e link.Link) float64 { return orNull(e.Evidence.Stability) }),
}

var contrastFields = []field[link.Link]{
	fieldOf("condition", link.Link.Condition),
	fieldOf("samples_inside", func(e link.Link) int { return contrastOf(e).SamplesInside }),
	fieldOf("partial_correlation_inside", func(e link.Link) float64 { return orNull(contrastOf(e).Inside) }),
	fieldOf("partial_correlation_outside", func(e link.Link) float64 { return orNull(contrastOf(e).Outside) }),
	fieldOf("gain", func(e link.Link) float64 { return contrastOf(e).Gain }),
	fieldOf("p_value", func(e link.Link) float64 { return orNull(e.Evidence.PValue) }),
	fieldOf("q_value", func(e link.Link) float64 { return orNull(e.Evidence.QValue) }),
}

func stratumStability(e link.Link) float64 { return orNull(e.Evidence.StratumStability) }

var edgeFields = slices.Concat(endFields, linkFields)

var stratumFields = slices.Concat(endFields, contrastFields, []field[link.Link]{
	fieldOf("stability", stratumStability),
	fieldOf("supported", link.Link.Supported),
	fieldOf("partial_correlation_overall", func(e link.Link) float64 { return orNull(contrastOf(e).Overall) }),
})

var omissionFields = []field[omission.Omission]{
	fieldOf("kind", func(o omission.Omission) string { return o.Kind }),
	fieldOf("name", func(o omission.Omission) string { return o.Name }),
	fieldOf("subset", func(o omission.Omission) string { return o.Subset }),
	fieldOf("reason", func(o omission.Omission) string { return o.Reason }),
}

func (f fitted) edges() []link.Link { return link.Of(f.Name, f.model, f.Evidence) }

// strata returns the stratified edges, the best supported first.
func (a *analysis) strata() []link.Link {
	strata := slices.DeleteFunc(a.edges(), func(e link.Link) bool { return !e.Stratified() })
	slices.SortStableFunc(strata, link.BestFirst)
	return strata
}
