// Package methods says what a run did, in a paragraph for a paper.
package methods

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// Text is a paragraph with its references. The user's names in it, of files and columns, are set apart.
type Text struct {
	Paragraph  prose.Phrase `json:"paragraph"`
	References []string     `json:"references"`
}

type reference struct{ short, full string }

var (
	nyman     = reference{"Nyman et al. 2014", "Nyman H, Pensar J, Corander J (2014). Stratified Gaussian graphical models. arXiv:1409.2262."}
	bolstad   = reference{"Bolstad et al. 2003", "Bolstad BM, Irizarry RA, Åstrand M, Speed TP (2003). A comparison of normalization methods for high density oligonucleotide array data based on variance and bias. Bioinformatics 19:185-193."}
	chen      = reference{"Chen et al. 2016", "Chen Y, Lun ATL, Smyth GK (2016). From reads to genes to pathways: differential expression analysis of RNA-Seq experiments using Rsubread and the edgeR quasi-likelihood pipeline. F1000Research 5:1438."}
	foygel    = reference{"Foygel and Drton 2010", "Foygel R, Drton M (2010). Extended Bayesian information criteria for Gaussian graphical models. Advances in Neural Information Processing Systems 23:604-612."}
	benjamini = reference{"Benjamini and Hochberg 1995", "Benjamini Y, Hochberg Y (1995). Controlling the false discovery rate: a practical and powerful approach to multiple testing. Journal of the Royal Statistical Society B 57:289-300."}
	andrews   = reference{"Andrews et al. 2024", "Andrews I, Kitagawa T, McCloskey A (2024). Inference on winners. Quarterly Journal of Economics 139:305-358."}
)

// say appends some words. A reference among the arguments is cited. Users' text must go through name.
func (t *Text) say(format string, args ...any) {
	for i, arg := range args {
		if r, is := arg.(reference); is {
			args[i], t.References = r.short, slices.Compact(slices.Sorted(slices.Values(append(t.References, r.full))))
		}
	}
	t.Paragraph.Say(fmt.Sprintf(format, args...))
}

// name appends some names as a list.
func (t *Text) name(names ...string) { t.Paragraph.Names(names, " and ") }

// list appends some clauses as a list.
func (t *Text) list(clauses []func()) {
	for i, clause := range clauses {
		if i > 0 && i == len(clauses)-1 {
			t.say(" and ")
		} else if i > 0 {
			t.say(", ")
		}
		clause()
	}
}

// words returns a clause for list.
func (t *Text) words(format string, args ...any) func() { return func() { t.say(format, args...) } }

// WriteMarkdown writes methods.md.
func (t Text) WriteMarkdown(w io.Writer) error {
	paragraph := slices.Clone(t.Paragraph)
	for i := 1; i < len(paragraph); i += 2 {
		paragraph[i] = codeSpan(paragraph[i])
	}
	_, err := fmt.Fprintf(w, "# Methods\n\n%s\n\n## References\n\n- %s\n", paragraph, strings.Join(t.References, "\n- "))
	return err
}

// codeSpan keeps a name from being read as Markdown or HTML.
func codeSpan(name string) string {
	name, fence := strings.Join(strings.Fields(name), " "), "`"
	for strings.Contains(name, fence) {
		fence += "`"
	}
	if fence != "`" || name == "" {
		name = " " + name + " "
	}
	return fence + name + fence
}
