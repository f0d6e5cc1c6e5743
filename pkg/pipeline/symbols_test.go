package pipeline

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/tabletest"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"github.com/sggm-step/sggm-step/pkg/sggm"
	"gonum.org/v1/gonum/floats"
)

// probeJob has probes p0_at to p8_at for three triangles, whose first link vanishes by its third gene and by the column side.
// The second triangle's link is between two probes of one gene, and the last probe has no symbol.
func probeJob(t *testing.T) (Job, *expression.Matrix) {
	t.Helper()
	m := triangles(3, 400)
	table, sheet := "probe,symbol\n", "sample,side,dose\n"
	for g, symbol := range probeSymbols {
		m.Genes[g] = fmt.Sprintf("p%d_at", g)
		table += m.Genes[g] + "," + symbol + "\n"
	}
	floats.AddConst(1, m.Gene(4))
	for s, name := range m.Samples {
		sheet += fmt.Sprintf("%s,%v,%g\n", name, m.Gene(2)[s] > 10, m.Gene(2)[s])
	}
	job := quickJob(t, m, "")
	job.Options.Subsets.GeneNames, job.Options.Findings.Contexts = save(t, "probes.csv", table), save(t, "samples.csv", sheet)
	return job, m
}

var probeSymbols = []string{"ESR1", "GATA3", "FOXA1", "CD74", "CD74", "MYC", "KRT5", "KRT14", ""}

// namedProbe matches a probe that has a symbol, where it stands without it.
var namedProbe = regexp.MustCompile(`(^|[^(])p[0-7]_at`)

func TestSymbolsAreShownAndIDsStayTheKeys(t *testing.T) {
	job, _ := probeJob(t)
	s := run(t, job)
	checkHolds(t, strings.Join(linesOf(t, job.Output, "findings", "", "a b context a_symbol b_symbol context_symbol given_symbol caveat"), "\n")+"\n",
		"p0_at p1_at p2_at ESR1 GATA3 FOXA1 FOXA1", "p3_at p4_at p5_at CD74 CD74 MYC MYC same_gene\n", "p6_at p7_at p8_at KRT5 KRT14 p8_at p8_at\n")
	prose := slices.Concat(s.Lines(), columnOf(t, job.Output, "findings", "sentence"), columnOf(t, job.Output, "rewiring", "sentence"), columnOf(t, job.Output, "strata", "condition_symbol"))
	checkHolds(t, strings.Join(prose, "\n"), "CD74 (p3_at) and CD74 (p4_at)", "the two are probes of one gene", "The links of ESR1 change with side", "ESR1 and GATA3 are linked")
	for _, text := range prose {
		if namedProbe.MatchString(text) {
			t.Errorf("an id stands for its symbol: %s", text)
		}
	}
	for table, column := range map[string]string{"edges": "a", "strata": "b", "link_tests": "a", "rewiring": "name"} {
		for _, row := range rowsOf(t, job.Output, table) {
			var g int
			if _, err := fmt.Sscanf(row[column], "p%d_at", &g); err == nil && row[column+"_symbol"] != cmp.Or(probeSymbols[g], row[column]) {
				t.Errorf("%s has the row %v", table, row)
			}
		}
	}
}

func TestAMatrixsOwnSymbolsGiveTheSameResults(t *testing.T) {
	job, m := probeJob(t)
	run(t, job)
	lines := strings.Split(csvOf(m), "\n")
	for i, symbol := range append([]string{"gene_name"}, probeSymbols...) {
		lines[i] = strings.Replace(lines[i], ",", ","+symbol+",", 1)
	}
	own := job
	own.Input, own.Output, own.Options.Subsets.GeneNames = save(t, "own.csv", strings.Join(lines, "\n")), t.TempDir(), ""
	run(t, own)
	for _, file := range []string{"findings.tsv", "rewiring.tsv", workdir.RunNetworkFile} {
		if load(t, own.Output, file) != load(t, job.Output, file) {
			t.Errorf("%s differs", file)
		}
	}
}

func TestOptionsNameGenesBySymbolOrID(t *testing.T) {
	job, _ := probeJob(t)
	sets := job
	sets.Options.Subsets.GeneSets, sets.Options.Subsets.Focus = save(t, "sets.gmt", "set\t\tCD74\tmyc\tp8_at\n"), []string{"ESR1"}
	run(t, sets)
	checkColumn(t, job.Output, "scores", "subset", "focus-ESR1", "set")
	checkLines(t, modelOf(t, job.Output, "set").Names(), "p4_at", "p5_at", "p8_at")
	checkHolds(t, warningsOf(t, job.Output), "the id with the highest mean stands for each: CD74 is p4_at")
	checkHolds(t, load(t, job.Output, workdir.MethodsFile), "formed around `ESR1`", "1 gene set of `sets.gmt`, with 3 genes")

	job.Output, job.Options.Subsets.Genes = t.TempDir(), []string{"CD74", "MYC", "KRT5"}
	_, err := new(Runner).Run(t.Context(), job)
	checkFails(t, err, 3, `"CD74" could mean any of p3_at, p4_at`)
	job.Options.Subsets.Genes[0] = "p3_at"
	run(t, job)
	checkHolds(t, load(t, job.Output, workdir.ReportFile), `"isUnasked":true,"count":6,"names":["p0_at"`)

	job.Output, job.Options.Subsets.GeneNames = t.TempDir(), save(t, "other.csv", "id,symbol\nx,TP53\n")
	_, err = new(Runner).Run(t.Context(), job)
	checkFails(t, err, 3, "other.csv lists none of the genes")
}

func TestReplicateMatchesProbesWithSymbols(t *testing.T) {
	job, probes := probeJob(t)
	table := job.Options.Subsets.GeneNames
	bySymbol := triangles(3, 401)
	bySymbol.Samples, bySymbol.Genes = lists.Numbered("t", 401), []string{"ESR1", "GATA3", "FOXA1", "CD74", "OTHER", "MYC", "KRT5", "KRT14", "TP63"}
	want := []string{"p0_at p1_at replicated ESR1", "p3_at p4_at not_testable CD74 CD74 (p3_at) and CD74 (p4_at) are both CD74 in the data", "p6_at p7_at not_testable KRT5 p8_at is not in the data"}
	// The table may be given to either command.
	for _, tables := range [][2]string{{table, ""}, {"", table}} {
		job.Output, job.Options.Subsets.GeneNames, job.Options.Findings.Contexts = t.TempDir(), tables[0], ""
		run(t, job)
		second := NewReplicateJob(job.Output, save(t, "symbols.csv", csvOf(bySymbol)), t.TempDir())
		second.GeneNames = tables[1]
		s := replicate(t, second)
		checkHolds(t, strings.Join(linesOf(t, second.Output, "replication", "finding", "a b status a_symbol reason"), "\n"), want...)
		checkHolds(t, strings.Join(s.Lines(), "\n"), "The link between ESR1 and GATA3")
		checkHolds(t, load(t, second.Output, workdir.MethodsFile), "second cohort of 401 samples (`symbols.csv`)", fmt.Sprintf("%d of %s (%d more could not be tested)", s.Replicated, prose.Count(s.Tested, "single-link finding"), s.Findings-s.Tested))
	}
	back := replicationOf(t, bySymbol, probes)
	back.GeneNames = table
	checkHolds(t, strings.Join(replicated(t, back, "reason"), "\n"), "ESR1 GATA3 FOXA1 replicated")
}

func TestTheRunsNetworkHasEveryFindingOnThePlainGraph(t *testing.T) {
	job, _ := probeJob(t)
	job.Options.Findings.Pairs = allPairs
	run(t, job)
	nodes, edges := tabletest.AsCytoscapeReads(t, load(t, job.Output, workdir.RunNetworkFile))
	checkLines(t, lists.Map(nodes[2:4], func(n map[string]string) string { return n["name"] + "=" + n["shared name"] }), "FOXA1=p2_at", "CD74 (p3_at)=p3_at")
	found, direct, names := rowsOf(t, job.Output, "findings"), map[string]bool{}, map[string]bool{}
	for i, edge := range edges {
		if names[edge["shared name"]] = true; edge["direct"] == "true" {
			direct[edge["a"]+edge["b"]] = true
		}
		for column := range strings.FieldsSeq("a b context condition r_weak r_strong verdict caveat") {
			if i < len(found) && edge[column] != found[i][column] || i >= len(found) && edge["context"]+edge["r_weak"] != "" {
				t.Errorf("the edge %v differs from its row in %s", edge, column)
			}
		}
	}
	plain := parse[sggm.Model](t, load(t, job.Output, workdir.PlainFile("all")))
	if len(found) < 5 || len(names) != len(edges) || len(direct) != len(plain.Edges) || slices.ContainsFunc(plain.Edges, func(e sggm.Edge) bool { return !direct[min(e.A, e.B)+max(e.A, e.B)] }) {
		t.Errorf("%d findings and the plain edges %v gave %v", len(found), plain.Edges, edges)
	}
}

func TestAColumnsNetworksAndTheUsualIntervalsAgreeWithTheFindings(t *testing.T) {
	job, _ := probeJob(t)
	run(t, job)
	fit, plain := parse[workdir.Fit](t, load(t, job.Output, workdir.FitFile("all"))), parse[sggm.Model](t, load(t, job.Output, workdir.PlainFile("all")))
	edge, compared := slices.IndexFunc(plain.Edges, func(e sggm.Edge) bool { return e.A+e.B == "p0_atp1_at" }), 0
	for _, f := range rowsOf(t, job.Output, "findings") {
		number := func(column string) float64 { return parse[float64](t, f[column]) }
		for _, r := range []string{"r_weak", "r_strong"} {
			low, high := math.Atanh(number(r+"_low_usual")), math.Atanh(number(r+"_high_usual"))
			checkNear(t, "the middle of the usual interval", (low+high)/2, math.Atanh(number(r)), 1e-9)
			if number(r+"_low") > number(r+"_low_usual") || number(r+"_high") < number(r+"_high_usual") {
				t.Errorf("the usual interval is the wider in %v", f)
			}
		}
		if i := slices.IndexFunc(fit.Networks, func(n findings.Networks) bool { return n.Column == f["context"] }); i >= 0 && f["a"]+f["b"] == "p0_atp1_at" {
			// The link is strong in the first group of both columns: "false", and "low".
			for g, r := range []string{"r_strong", "r_weak"} {
				checkNear(t, f["context"]+" "+r, float64(int(fit.Networks[i].Groups[g].R[edge])-128)/100, number(r), 0.005)
			}
			compared++
		}
	}
	if compared != 2 {
		t.Errorf("compared %d columns", compared)
	}
}

func TestTheMethodsAndTheReportFollowTheOptions(t *testing.T) {
	job, _ := probeJob(t)
	s := run(t, job)
	checkHolds(t, load(t, job.Output, workdir.MethodsFile), "9 genes in 400 samples (`data.csv`)", "sggm-step "+Version(), "used as given", "annotations `side` and `dose`",
		fmt.Sprintf("%d findings on single links, %d of them flagged", s.FindingCount, s.WithCaveat), fmt.Sprintf("%d were rewired", s.Rewired), "- Nyman H")
	checkHolds(t, load(t, job.Output, workdir.ReportFile), `"value":"data.csv: 9 genes`, `"gene names","value":"probes.csv"`, `"sheet of contexts","value":"samples.csv"`,
		`"rule for genes of one name","value":"highest"`, `missing values in a gene","value":"0.2"`, `equal values in a gene","value":"0.8"`)

	o := &job.Options
	job.Output, o.Findings, o.Search.NoStrata, o.Search.Gamma = t.TempDir(), FindingOptions{Off: true}, true, 0
	o.Preprocess.Transform, o.Preprocess.Normalize, o.Subsets.Top = expression.MethodLog2, expression.MethodQuantile, 6
	run(t, job)
	text := load(t, job.Output, workdir.MethodsFile)
	checkHolds(t, text, "log2(x + 1) and quantile-normalized (Bolstad", "The 6 most variable genes formed one subset", "under the Bayesian information criterion,")
	if extra := regexp.MustCompile("finding|rewired|Stratified|Benjamini|Foygel").FindString(text); extra != "" {
		t.Errorf("the methods speak of %q: %s", extra, text)
	}
}
