package results

import (
	"maps"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/input/names/symbols"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/output/sentences"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// Symbols returns the table by which the genes are shown.
func (r *Results) Symbols() *symbols.Table { return r.symbols }

// AddSymbols gives those genes a symbol that have none.
func (r *Results) AddSymbols(byID map[string]string) {
	all := map[string]string{}
	maps.Copy(all, byID)
	maps.Copy(all, r.stored.Preparation.Symbols)
	r.stored.Preparation.Symbols = all
	r.showGenes()
}

func (r *Results) showGenes() {
	r.symbols = r.stored.Symbols()
	r.rewiring = sentences.NewRewiring(r.pooled, r.stored.Programmes, r.symbols)
}

// symbolField is the column that has the symbols of the genes in another, joined by ";". A gene without one keeps its id.
func symbolField[Row any](column string, names *symbols.Table, genes func(Row) []string) field[Row] {
	return fieldOf(column+"_symbol", func(row Row) string { return strings.Join(lists.Map(genes(row), names.Symbol), ";") })
}

// linkSymbolFields are those of the columns a and b and, if asked for, of context and given.
func linkSymbolFields[Row any](names *symbols.Table, link func(Row) linkGenes, columns ...string) []field[Row] {
	return lists.Map(append([]string{"a", "b"}, columns...), func(column string) field[Row] {
		return symbolField(column, names, func(row Row) []string {
			switch l := link(row); column {
			case "a":
				return []string{l.a}
			case "b":
				return []string{l.b}
			case "given":
				return l.given
			default:
				return l.context
			}
		})
	})
}

type linkGenes struct {
	a, b           string
	context, given []string
}

func genesOfTest(t findings.Test, kind findings.Kind) linkGenes {
	return linkGenes{t.A, t.B, ifGene(t.Context, kind == findings.Gene), t.Given}
}

func ifGene(name string, isGene bool) []string {
	if !isGene {
		return nil
	}
	return []string{name}
}

// withSymbols adds some columns to those of an analysis whose method has them.
func withSymbols[Row any](r *Results, fields []field[Row], more ...field[Row]) []field[Row] {
	if r.stored.Plan.Method < workdir.SymbolsMethod {
		return fields
	}
	return slices.Concat(fields, more)
}
