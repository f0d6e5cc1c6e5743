package genesets

import (
	"context"
	"slices"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/tabletest"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format"
)

const cleanSets = "FIRST\tna\tTP53\tMDM2\tEGFR\nZWÖLF\thttp://example.org\tMYC\tKRAS\n"

func readSets(data string) ([]Set, []string, error) {
	return Read(context.Background(), tabletest.OneFile{Data: []byte(data)}, "mine.txt", format.Options{})
}

func genesBySet(t *testing.T, data string) map[string][]string {
	t.Helper()
	sets, _, err := readSets(data)
	if err != nil {
		t.Fatal(err)
	}
	genes := map[string][]string{}
	for _, set := range sets {
		genes[set.Name] = set.Genes
	}
	return genes
}

func TestEverySavingGivesTheCleanSets(t *testing.T) {
	all := tabletest.Resavings(t, cleanSets)
	all["padded by a spreadsheet"] = tabletest.Replaced(cleanSets, "KRAS", "KRAS\t\t")
	all["commas"] = tabletest.Replaced(cleanSets, "\t", ",")
	all["semicolons"] = tabletest.Replaced(cleanSets, "\t", ";")
	all["weights"] = tabletest.Replaced(cleanSets, "MYC", "MYC,1.0")
	all["a gene twice"] = tabletest.Replaced(cleanSets, "EGFR", "EGFR\tTP53")
	all["table"] = "set,gene\nFIRST,TP53\nFIRST,MDM2\nZWÖLF,MYC\nFIRST,EGFR\nZWÖLF,KRAS\n"
	for name, text := range all {
		t.Run(name, func(t *testing.T) {
			tabletest.Same(t, genesBySet(t, text), map[string][]string{"FIRST": {"TP53", "MDM2", "EGFR"}, "ZWÖLF": {"MYC", "KRAS"}})
		})
	}
}

func TestAListIsOneSetNamedAfterItsFile(t *testing.T) {
	all := tabletest.Resavings(t, "TP53\nMDM2\nEGFR\n")
	all["header"], all["one line"] = "gene\nTP53\nMDM2\nEGFR\n", "TP53, MDM2, EGFR\n"
	for name, text := range all {
		t.Run(name, func(t *testing.T) {
			tabletest.Same(t, genesBySet(t, text), map[string][]string{"mine": {"TP53", "MDM2", "EGFR"}})
		})
	}
}

func TestSetsOfOneNameAreAllKept(t *testing.T) {
	tabletest.Same(t, genesBySet(t, tabletest.Replaced(cleanSets, "ZWÖLF", "FIRST"))["FIRST#2"], []string{"MYC", "KRAS"})
}

func TestBadSetsAreRefused(t *testing.T) {
	for text, part := range map[string]string{
		"\n\n":                                   "no genes",
		tabletest.Replaced(cleanSets, "\t", " "): "tabs",
		tabletest.Replaced(cleanSets, "ZWÖLF", ""): "line 2",
		"TP53\t0.5\t0.01\nMDM2\t1.5\t0.2\n":        "header",
	} {
		_, _, err := readSets(text)
		tabletest.Refused(t, err, part)
	}
}

func FuzzGeneSets(f *testing.F) {
	for _, text := range []string{cleanSets, "set,gene\nA,TP53\nB,MYC\n", "gene\nTP53\nMDM2\n", "sep=;\nTP53; MDM2\n"} {
		f.Add(text)
	}
	for _, all := range []map[string]layoutCase{gmxCases, gmtCases, tableCases, listCases, jsonCases} {
		for _, c := range all {
			f.Add(tabbed(c.text))
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		sets, _, err := readSets(text)
		if err != nil {
			tabletest.Refused(t, err)
			if strings.Contains(err.Error(), "runtime error") {
				t.Error(err)
			}
		}
		var names []string
		for _, set := range sets {
			if names = append(names, set.Name); !tabletest.Distinct(set.Genes) || slices.Contains(set.Genes, "") {
				t.Errorf("the genes of %q are %q", set.Name, set.Genes)
			}
		}
		if !tabletest.Distinct(names) {
			t.Errorf("the sets are named %q", names)
		}
	})
}
