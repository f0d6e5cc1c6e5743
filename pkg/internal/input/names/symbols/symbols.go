// Package symbols says how genes are shown to people. Ids stay the keys of everything that is stored or computed.
package symbols

import (
	"cmp"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// Table has the symbols of some genes. A nil Table shows every gene by its id.
type Table struct {
	byID map[string]string
	// isSole marks the analysed genes whose symbol no other analysed gene has.
	isSole map[string]bool
}

// New takes the known symbols by id, and the genes that a reader has to tell apart.
func New(byID map[string]string, analysed []string) *Table {
	if len(byID) == 0 {
		return nil
	}
	t, counts := &Table{byID, map[string]bool{}}, map[string]int{}
	analysed = lists.Distinct(analysed)
	for _, id := range analysed {
		counts[t.Symbol(id)]++
	}
	for _, id := range analysed {
		t.isSole[id] = counts[t.Symbol(id)] == 1
	}
	return t
}

// Symbol returns a gene's symbol, or its id if it has none.
func (t *Table) Symbol(id string) string {
	if t == nil {
		return id
	}
	return cmp.Or(t.byID[id], id)
}

// Label names one gene and no other: "CD74", or "CD74 (35016_at)" if the symbol alone could mean another.
func (t *Table) Label(id string) string {
	if symbol := t.Symbol(id); symbol == id || t.isSole[id] {
		return symbol
	}
	return t.byID[id] + " (" + id + ")"
}

// Labels returns the Label of each id. It may return ids itself.
func (t *Table) Labels(ids []string) []string {
	if t == nil || len(ids) == 0 {
		return ids
	}
	return lists.Map(ids, t.Label)
}

// SameGene reports whether two different ids measure one gene, as two probes may. A probe can have several symbols, as in "HBA1 /// HBA2".
func (t *Table) SameGene(a, b string) bool {
	if t == nil || a == b {
		return false
	}
	own := members(t.Symbol(a))
	return slices.ContainsFunc(members(t.Symbol(b)), func(symbol string) bool { return slices.Contains(own, symbol) })
}

func members(symbol string) []string {
	if !strings.ContainsAny(symbol, "/;") {
		return []string{symbol}
	}
	return strings.Fields(strings.NewReplacer("///", " ", ";", " ").Replace(symbol))
}
