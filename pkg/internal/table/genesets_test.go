package table

import (
	"context"
	"testing"
)

const cleanSets = "FIRST\tna\tTP53\tMDM2\tEGFR\nZWÖLF\thttp://example.org\tMYC\tKRAS\n"

func readSets(data string) ([]GeneSet, []string, error) {
	return ReadGeneSets(context.Background(), oneFile{data: []byte(data)}, "mine.txt", Options{})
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
	all := resavings(t, cleanSets)
	all["padded by a spreadsheet"] = replaced(cleanSets, "KRAS", "KRAS\t\t")
	all["commas"] = replaced(cleanSets, "\t", ",")
	all["semicolons"] = replaced(cleanSets, "\t", ";")
	all["weights"] = replaced(cleanSets, "MYC", "MYC,1.0")
	all["a gene twice"] = replaced(cleanSets, "EGFR", "EGFR\tTP53")
	all["table"] = "set,gene\nFIRST,TP53\nFIRST,MDM2\nZWÖLF,MYC\nFIRST,EGFR\nZWÖLF,KRAS\n"
	for name, text := range all {
		t.Run(name, func(t *testing.T) {
			same(t, genesBySet(t, text), map[string][]string{"FIRST": {"TP53", "MDM2", "EGFR"}, "ZWÖLF": {"MYC", "KRAS"}})
		})
	}
}

func TestAListIsOneSetNamedAfterItsFile(t *testing.T) {
	all := resavings(t, "TP53\nMDM2\nEGFR\n")
	all["header"], all["one line"] = "gene\nTP53\nMDM2\nEGFR\n", "TP53, MDM2, EGFR\n"
	for name, text := range all {
		t.Run(name, func(t *testing.T) {
			same(t, genesBySet(t, text), map[string][]string{"mine": {"TP53", "MDM2", "EGFR"}})
		})
	}
}

func TestSetsOfOneNameAreAllKept(t *testing.T) {
	same(t, genesBySet(t, replaced(cleanSets, "ZWÖLF", "FIRST"))["FIRST#2"], []string{"MYC", "KRAS"})
}

func TestBadSetsAreRefused(t *testing.T) {
	for text, part := range map[string]string{
		"\n\n":                              "no genes",
		replaced(cleanSets, "\t", " "):      "tabs",
		replaced(cleanSets, "ZWÖLF", ""):    "line 2",
		"TP53\t0.5\t0.01\nMDM2\t1.5\t0.2\n": "header",
	} {
		_, _, err := readSets(text)
		refused(t, err, part)
	}
}
