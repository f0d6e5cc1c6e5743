package genesets

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/tabletest"
)

// savedEveryWay writes the sets in each layout.
func savedEveryWay(sets []Set) map[string]string {
	var gmt, pairs string
	var members, msigdb, names []string
	longest := 0
	for _, set := range sets {
		gmt += set.Name + "\tna\t" + strings.Join(set.Genes, "\t") + "\n"
		list := `["` + strings.Join(set.Genes, `", "`) + `"]`
		members, msigdb = append(members, `"`+set.Name+`": `+list), append(msigdb, `"`+set.Name+`":{"collection":"H","geneSymbols":`+list+"}")
		for _, gene := range set.Genes {
			pairs += gene + "," + set.Name + "\n"
		}
		names, longest = append(names, set.Name), max(longest, len(set.Genes))
	}
	var columns string
	for i := range longest {
		var cells []string
		for _, set := range sets {
			cells = append(cells, cellAt(set.Genes, i))
		}
		columns += strings.Join(cells, "\t") + "\n"
	}
	header := strings.Join(names, "\t") + "\n"
	return map[string]string{
		"GMT": gmt, "GMX": header + strings.Repeat("na\t", len(sets)) + "\n" + columns, "columns": header + columns,
		"JSON": "{\n" + strings.Join(members, ",\n") + "\n}\n", "MSigDB": "{" + strings.Join(msigdb, ",") + "}\n",
		"table": "gene,cluster\n" + pairs, "unknown header": "id,assigned\n" + pairs, "no header": pairs,
	}
}

func TestRandomSetsReadAlikeInEveryLayout(t *testing.T) {
	random := rand.New(rand.NewPCG(12, 1))
	for range 300 {
		name := []string{"HALLMARK_PATH_%d", "cluster %d", "M%d", "%d"}[random.IntN(4)]
		gene := []string{"ZNF%d", "Zfp%d", "ENSG%011d", "71%d"}[random.IntN(4)]
		sets := make([]Set, 2+random.IntN(7))
		for i := range sets {
			sets[i].Name = fmt.Sprintf(name, i+1)
			for _, g := range random.Perm(200)[:3+random.IntN(10)] {
				sets[i].Genes = append(sets[i].Genes, fmt.Sprintf(gene, g))
			}
		}
		for layout, text := range savedEveryWay(sets) {
			if got, _, err := readSets(text); err != nil || show(got) != show(sets) {
				t.Fatalf("%s:\n%s\ngave %s, %v", layout, text, show(got), err)
			}
		}
	}
}

func TestEveryLayoutSurvivesResaving(t *testing.T) {
	sets := []Set{{Name: "First set", Genes: []string{"TP53", "MDM2", "BAX"}}, {Name: "zwölf", Genes: []string{"MYC", "KRAS", "EGFR", "JUN"}}}
	for layout, text := range savedEveryWay(sets) {
		for saving, data := range tabletest.Resavings(t, text) {
			if saving == "title" && text[0] == '{' { // JSON has no place for a title
				continue
			}
			if got, _, err := readSets(data); err != nil || show(got) != show(sets) {
				t.Errorf("%s, %s: got %s, %v", layout, saving, show(got), err)
			}
		}
	}
}
