package genesets

import (
	"context"
	"io"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/tabletest"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format"
)

// layoutCase is a file, with ¦ for a tab, its sets as by show, and a part of the warning that it must give, if any.
type layoutCase struct{ text, want, warning string }

func tabbed(text string) string { return strings.ReplaceAll(text, "¦", "\t") }

func show(sets []Set) string {
	var all []string
	for _, set := range sets {
		all = append(all, set.Name+"="+strings.Join(set.Genes, " "))
	}
	return strings.Join(all, "; ")
}

func check(t *testing.T, cases map[string]layoutCase) {
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			sets, warnings, err := readSets(tabbed(c.text))
			if err != nil {
				t.Fatal(err)
			}
			tabletest.Same(t, show(sets), c.want)
			if c.warning != "" {
				tabletest.Mentions(t, warnings, c.warning)
			} else if len(warnings) > 0 {
				t.Errorf("warned: %q", warnings)
			}
		})
	}
}

var gmxCases = map[string]layoutCase{
	"na":             {"A¦B¦C\nna¦na¦na\nAA¦BB¦CC\nDD¦EE¦FF\n", "A=AA DD; B=BB EE; C=CC FF", ""},
	"sentences":      {"A¦B¦C\nup in liver¦from Li 2020¦\nAA¦BB¦CC\nDD¦EE¦FF\n", "A=AA DD; B=BB EE; C=CC FF", ""},
	"named by genes": {"TP53¦MYC¦JUN\nhttp://a¦http://b¦http://c\nBAX¦NPM1¦FOS\nMDM2¦LDHA¦IL6\n", "TP53=BAX MDM2; MYC=NPM1 LDHA; JUN=FOS IL6", ""},
	"holes":          {"A,B,C\nAA,BB,CC\nDD,EE,FF\n,GG,HH\n", "A=AA DD; B=BB EE GG; C=CC FF HH", ""},
	"padded with NA": {"A,B,C,D\nAA,BB,CC,XX\nDD,EE,FF,YY\nGG,NA,NA,ZZ\n", "A=AA DD GG; B=BB EE; C=CC FF; D=XX YY ZZ", ""},
	"#N/A":           {"A,B,C\nAA,BB,CC\nDD,EE,FF\n#N/A,GG,#N/A\n", "A=AA DD; B=BB EE GG; C=CC FF", ""},
	"# header":       {"#one,two,three\nTP53,MYC,JUN\nBAX,NPM1,FOS\n", "one=TP53 BAX; two=MYC NPM1; three=JUN FOS", ""},
	"cell types":     {"T cells,B cells,NK\nCD3D,CD79A,NKG7\nIL7R,MS4A1,GNLY\n", "T cells=CD3D IL7R; B cells=CD79A MS4A1; NK=NKG7 GNLY", ""},
	"pandas":         {",0,1,2\n0,CD3D,CD79A,NKG7\n1,IL7R,MS4A1,GNLY\n", "0=CD3D IL7R; 1=CD79A MS4A1; 2=NKG7 GNLY", ""},
	"write.table":    {"a¦b\n1¦CD3D¦CD79A\n2¦IL7R¦MS4A1\n", "a=CD3D IL7R; b=CD79A MS4A1", ""},
	"numbered":       {"C1,C2,C3\nCD3D,CD79A,NKG7\nIL7R,MS4A1,GNLY\n", "C1=CD3D IL7R; C2=CD79A MS4A1; C3=NKG7 GNLY", ""},
	"capitals":       {"DAMAGE,GROWTH,EARLY\nTP53,MYC,FOS\nBAX,EGFR,JUN\n", "DAMAGE=TP53 BAX; GROWTH=MYC EGFR; EARLY=FOS JUN", ""},
	"two columns":    {"UP,DOWN\nCD3D,CD79A\nIL7R,MS4A1\nCCR7\n", "UP=CD3D IL7R CCR7; DOWN=CD79A MS4A1", ""},
	"Entrez":         {"up,down,flat\n7157,4609,2353\n581,1956,3725\n", "up=7157 581; down=4609 1956; flat=2353 3725", ""},
	"Excel's sep=":   {"sep=;\nup;down\nTP53;MYC\nBAX;EGFR\n", "up=TP53 BAX; down=MYC EGFR", ""},
	"spacers":        {"up,,down\nTP53,,MYC\nBAX,,EGFR\n", "up=TP53 BAX; down=MYC EGFR", ""},
	"one column":     {"DAMAGE\nna\nTP53\nBAX\nMDM2\n", "DAMAGE=TP53 BAX MDM2", ""},
}

var gmtCases = map[string]layoutCase{
	"regulators":          {"TP53¦na¦BAX¦MDM2\nMYC¦na¦NPM1¦LDHA\nJUN¦na¦FOS¦IL6\nRELA¦na¦TNF¦IL6\n", "TP53=BAX MDM2; MYC=NPM1 LDHA; JUN=FOS IL6; RELA=TNF IL6", ""},
	"no descriptions":     {"TP53¦¦BAX¦MDM2\nMYC¦¦NPM1¦LDHA\nJUN¦¦FOS¦IL6\n", "TP53=BAX MDM2; MYC=NPM1 LDHA; JUN=FOS IL6", ""},
	"name twice":          {"TP53¦TP53¦BAX¦MDM2\nMYC¦MYC¦NPM1¦LDHA\nJUN¦JUN¦FOS¦IL6\n", "TP53=BAX MDM2; MYC=NPM1 LDHA; JUN=FOS IL6", ""},
	"described by ids":    {"TP53¦7157¦BAX¦MDM2\nMYC¦4609¦NPM1¦LDHA\nJUN¦3725¦FOS¦IL6\n", "TP53=BAX MDM2; MYC=NPM1 LDHA; JUN=FOS IL6", ""},
	"described as such":   {"A¦genes¦BAX¦MDM2\nB¦genes¦BAX¦LDHA\nC¦genes¦FOS¦IL6\nD¦genes¦FOS¦TNF\n", "A=BAX MDM2; B=BAX LDHA; C=FOS IL6; D=FOS TNF", ""},
	"thin evidence":       {"TP53¦P53¦BAX¦MDM2\nMYC¦MRTL¦NPM1¦LDHA\nJUN¦AP1¦FOS¦IL6\n", "TP53=BAX MDM2; MYC=NPM1 LDHA; JUN=FOS IL6", "GMX"},
	"named like a header": {"module¦a¦BAX¦MDM2¦ATM\nB¦b¦NPM1¦LDHA¦PGK1\nC¦c¦FOS¦IL6¦TNF\nD¦d¦JUN¦MYC¦KIT\n", "module=BAX MDM2 ATM; B=NPM1 LDHA PGK1; C=FOS IL6 TNF; D=JUN MYC KIT", ""},
	"bracket":             {"[2Fe-2S] cluster¦na¦FDX1¦ISCU\n", "[2Fe-2S] cluster=FDX1 ISCU", ""},
	"metabolites":         {"a b¦c d¦lactic acid¦malic acid\ne f¦g h¦citric acid¦uric acid\ni j¦k l¦oleic acid¦folic acid\n", "a b=lactic acid malic acid; e f=citric acid uric acid; i j=oleic acid folic acid", "GMX"},
}

// sixGenes fills a row's pattern for six genes: $g is the gene, $s its set, and $i the row's number.
func sixGenes(header, row, first, second string) string {
	for i, gene := range strings.Fields("TP53 BAX SESN1 MYC NOP56 ODC1") {
		set := []string{first, second}[i/3]
		header += strings.NewReplacer("$g", gene, "$s", set, "$i", string(rune('1'+i))).Replace(row) + "\n"
	}
	return header
}

func twoSets(header, row, first, second, warning string) layoutCase {
	return layoutCase{sixGenes(header, row, first, second), first + "=TP53 BAX SESN1; " + second + "=MYC NOP56 ODC1", warning}
}

func oneSet(header, row, first, second, warning string) layoutCase {
	return layoutCase{sixGenes(header, row, first, second), "mine=TP53 BAX SESN1 MYC NOP56 ODC1", warning}
}

var tableCases = map[string]layoutCase{
	"WGCNA":          twoSets("gene,moduleColor\n", "$g,$s", "blue", "brown", ""),
	"grey":           twoSets("gene,moduleColor,kMEblue\n", "$g,$s,0.$i", "blue", "grey", "unassigned"),
	"label 0":        twoSets("gene,moduleLabel\n", "$g,$s", "1", "0", "unassigned"),
	"colour, label":  twoSets("gene,moduleColor,batch\n", "$g,$s,x$s", "blue", "brown", `"batch" could`),
	"geneInfo":       twoSets("substance,geneSymbol,LocusLinkID,moduleColor,GS\n", "MMT000$i,$g,10$i,$s,0.$i", "blue", "brown", ""),
	"named vector":   twoSets("\"\",\"x\"\n", `"$g","$s"`, "blue", "brown", ""),
	"write.table":    twoSets("\"x\"\n", `"$g" "$s"`, "blue", "brown", ""),
	"row names":      twoSets("module¦kME\n", "$g¦$s¦0.$i", "blue", "brown", ""),
	"Seurat":         twoSets(",p_val,avg_log2FC,pct.1,cluster,gene\n", "$g.1,0,1.$i,1,$s,$g", "0", "1", ""),
	"Seurat, tabs":   twoSets("p_val¦avg_log2FC¦cluster¦gene\n", "$g.1¦0¦1.$i¦$s¦$g", "CD4 T", "B", ""),
	"scanpy":         twoSets(",group,names,scores,pvals\n", "1$i,$s,$g,2.$i,0.0", "0", "1", ""),
	"msigdbr":        twoSets("gs_cat,gs_name,gene_symbol,gs_id\n", "H,$s,$g,M$s", "HALLMARK_A", "HALLMARK_B", ""),
	"first heading":  twoSets("gene_symbol,gs_id,gs_name\n", "$g,$s,HALLMARK_$s", "M1", "M2", ""),
	"decoupler":      twoSets("source,target,weight\n", "$s,$g,1", "E2F1", "STAT1", ""),
	"DoRothEA":       twoSets("tf,confidence,target,mor\n", "$s,A,$g,-1", "E2F1", "STAT1", ""),
	"miRNA targets":  twoSets("miRNA,target\n", "$s,$g", "miR-21", "miR-34a", ""),
	"TERM2GENE":      twoSets("from,to\n", "$s,$g", "hsa04115", "hsa04110", `"from"`),
	"no header":      twoSets("", "$s¦$g", "DAMAGE", "GROWTH", ""),
	"genes first":    twoSets("", "$g,$s", "1", "2", ""),
	"three columns":  twoSets("", "$s¦about $s¦$g", "GO:01", "GO:02", "column 2"),
	"unknown header": twoSets("Gen,Zuordnung\n", "$g,$s", "früh", "spät", `"Zuordnung"`),
	"unknown number": twoSets("gene,k\n", "$g,$s", "1", "2", `"k"`),
	"finer heading":  twoSets("category,pathway,gene\n", "all,$s,$g", "a", "b", ""),
	"no set":         {sixGenes("gene,module\n", "$g,$s", "a", "NA") + "JUN,\n", "a=TP53 BAX SESN1", "no set"},
	"lists in cells": {"cluster,genes\na,\"TP53,BAX,MDM2\"\nb,MYC/JUN/FOS\n", "a=TP53 BAX MDM2; b=MYC JUN FOS", ""},
	"Entrez":         {"a,7157\na,581\na,4193\nb,4609\nb,1956\nb,3845\n", "a=7157 581 4193; b=4609 1956 3845", ""},
}

var listCases = map[string]layoutCase{
	"direction":   oneSet("gene,direction\n", "$g,$s", "left", "right", `"direction" divides them into 2 groups; to get a set for each, head that column "set"`),
	"up and down": oneSet("gene,group\n", "$g,$s", "Up", "Down", `"group"`),
	"chromosome":  oneSet("gene,chromosome\n", "$g,$s", "1", "2", `"chromosome"`),
	"X":           oneSet("gene,where\n", "$g,$s", "1", "X", `"where"`),
	"biotype":     oneSet("gene,kind\n", "$g,$s", "protein_coding", "lncRNA", `"kind"`),
	"significant": oneSet("gene,padj,significant\n", "$g,0.0$i,$s", "TRUE", "FALSE", `"significant"`),
	"flag":        oneSet("gene,hit\n", "$g,$s", "0", "1", `"hit"`),
	"results":     oneSet("gene,logFC,location\n", "$g,1.$i,$s", "nucleus", "membrane", `"location"`),
	"volcano":     oneSet("gene,logFC,color\n", "$g,1.$i,$s", "red", "blue", `"color"`),
	"no groups":   oneSet("gene,logFC,padj\n", "$g,1.$i,$s", "0.01", "0.02", ""),
	"one cluster": oneSet("gene,cluster\n", "$g,$s", "3", "3", ""),
	"no modules":  oneSet("gene,module\n", "$g,$s", "", "", ""),
	"row names":   oneSet(",logFC,padj\n", "$g,1.$i,$s", "0.01", "0.02", ""),
}

var jsonCases = map[string]layoutCase{
	"MSigDB":   {`{"Z":{"pmid":"1","geneSymbols":["TP53","BAX"],"externalDetailsURL":[],"x":{"y":[[1]]}},"A":{"geneSymbols":["MYC"]}}`, "Z=TP53 BAX; A=MYC", ""},
	"plain":    {"{\n  \"Z\": [\n    \"TP53\",\n    null\n  ]\n  ,\n  \"A\": \"MYC\"\n}\n", "Z=TP53; A=MYC", ""},
	"numbers":  {`{ "A": [7157, 581.0] }`, "A=7157 581", ""},
	"array":    {`["TP53", "BAX"]`, "mine=TP53 BAX", ""},
	"Entrez":   {`[7157, 581]`, "mine=7157 581", ""},
	"repeated": {`{"A":["TP53"],"A":["MYC"]}`, "A=TP53; A#2=MYC", "more than once"},
	"empty":    {`{"A":["TP53"],"B":{}}`, "A=TP53; B=", "no genes"},
}

func TestGMX(t *testing.T)                  { check(t, gmxCases) }
func TestGMTIsNotTakenForGMX(t *testing.T)  { check(t, gmtCases) }
func TestTablesOfSets(t *testing.T)         { check(t, tableCases) }
func TestResultsRemainOneList(t *testing.T) { check(t, listCases) }
func TestJSON(t *testing.T)                 { check(t, jsonCases) }

func TestTheFileNameOnlyBreaksATie(t *testing.T) {
	for name, want := range map[string]string{"thin evidence": "TP53=MYC JUN; P53=MRTL AP1; BAX=NPM1 FOS; MDM2=LDHA IL6", "regulators": gmtCases["regulators"].want} {
		sets, _, err := Read(context.Background(), tabletest.OneFile{Data: []byte(tabbed(gmtCases[name].text))}, "mine.gmx", format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		tabletest.Same(t, show(sets), want)
	}
}

func TestGMXInAWorkbook(t *testing.T) {
	book := excelize.NewFile()
	for cell, row := range map[string][]any{"A1": {"Signatures"}, "A3": {"up", "down"}, "A4": {"TP53", "MYC"}, "A5": {"BAX", "JUN"}, "B6": {"FOS"}} {
		if err := book.SetSheetRow("Sheet1", cell, &row); err != nil {
			t.Fatal(err)
		}
	}
	data := tabletest.Written(t, func(w io.Writer) error { return book.Write(w) })
	check(t, map[string]layoutCase{"xlsx": {string(data), "up=TP53 BAX; down=MYC JUN FOS", ""}})
}

func TestOtherFilesGetAdviceForGeneSets(t *testing.T) {
	for text, parts := range map[string][]string{
		"{\n\"A\": [\"TP53\",\n]}":                   {"line 3", "not valid", "geneSymbols"},
		`{"A": ["TP53"`:                              {"cut short"},
		`{'A': ['TP53']}`:                            {"line 1", "not valid"},
		`{"A": {"size": 3}}`:                         {`"A" has no member "geneSymbols"`},
		`[{"gene": "TP53"}]`:                         {"column 3", "other than names"},
		`{"A": [0.5]}`:                               {"0.5"},
		`{"name": "x", "version": 2}`:                {"without a list of genes"},
		`{"A": ["TP53"]} {"B": ["MYC"]}`:             {"more follows"},
		`{"gene": ["A", "B"], "module": ["x", "x"]}`: {"CSV"},
		"\x89HDF\r\n\x1a\n":                          {"HDF5", "GMT"},
		"X\n\x00\x00\x00\x03":                        {".rds", "GMT"},
		"<?xml version=\"1.0\"?>\n<MSIGDB>":          {"XML", "GMT"},
		"SQLite format 3\x00":                        {"SQLite", "GMT"},
		"PAR1\x15\x04":                               {"Parquet", "GMT"},
		"FEA1\x00\x00":                               {"Feather", "GMT"},
	} {
		_, _, err := readSets(text)
		tabletest.Refused(t, err, parts...)
	}
}

func TestJSONKeepsToTheLimits(t *testing.T) {
	var opts format.Options
	opts.Limits.MaxCells = 4
	_, _, err := Read(context.Background(), tabletest.OneFile{Data: []byte(`["A","B","C","D","E"]`)}, "mine.json", opts)
	tabletest.Refused(t, err, "more than 4 names")
}
