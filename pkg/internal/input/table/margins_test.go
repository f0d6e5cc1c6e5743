package table_test

import (
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/tabletest"
	"github.com/sggm-step/sggm-step/pkg/internal/input/table"
)

func TestLinesMayEndEarlyOnlyInColumnsThatAreNotRead(t *testing.T) {
	const noted = "gene,Müller,s2,s3,description,rank\nTP53,1.5,2.25,-3,a guardian,1\nMDM2,0.125,NA,6e-2\nEGFR,7,8.5,9.75,a receptor\n"
	for saving, text := range tabletest.Resavings(t, noted) {
		t.Run(saving, func(t *testing.T) {
			m, d := tabletest.MustRead(t, text, table.Options{IgnoreColumns: []string{"rank"}})
			tabletest.Same(t, m, tabletest.CleanMatrix())
			tabletest.Mentions(t, d.Warnings, "has fewer cells than the header (lines like it: 2)")
		})
	}
	for text, place := range map[string]string{
		noted: "line 3 has 4 cells", tabletest.Replaced(tabletest.CleanText, ",9.75", ""): "line 4 has 3 cells",
		"s1,s2,gene\n1.5,2.5,TP53\n3.5,4.5\n5.5,6.5,EGFR\n":                                             "line 3 has 2 cells",
		"gene,sample,value\nTP53,s1,1.5\nTP53,s2\nMDM2,s1,2.5\nMDM2,s2,3.5\nEGFR,s1,1.5\nEGFR,s2,0.5\n": "line 3 has 2 cells",
	} {
		_, _, err := tabletest.ReadBytes(text, table.Options{})
		tabletest.Refused(t, err, place)
	}
}

func TestLastRowsAreAFooterOnlyIfTheyAreApartAndUndescribed(t *testing.T) {
	const samples = "sample,TP53,MDM2,EGFR,tissue\ns1,1.5,2.5,3.5,lung\ns2,2.5,1.5,4.5,lung\ns3,3.5,2.5,1.5,skin\n"
	for last, want := range map[string]int{"\nlimit,0.1,0.2,0.3,\n": 3, ",,,,\nlimit,0.1,0.2,0.3\n": 3, "s4,0.1,0.2,0.3,\n": 4, "\ns4,0.1,0.2,0.3,skin\n": 4} {
		if m, _ := tabletest.MustRead(t, samples+last, table.Options{}); len(m.Samples) != want {
			t.Errorf("%q gives the samples %v", last, m.Samples)
		}
	}
}

func TestAHeaderThatEndsInIDHoldsNoValuesUnlessItIsAGenes(t *testing.T) {
	m, _ := tabletest.MustRead(t, "sample,plate_id,BID,Bid,TP53,WellID\ns1,1,10,5,7,4\ns2,1,12,6,9,5\ns3,2,9,8,8,6\n", table.Options{})
	tabletest.Same(t, m.Genes, []string{"BID", "Bid", "TP53"})
}
