package report

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
)

// group has a correlation of r, within 0.1, and a point for each sample up to 400.
func group(region findings.Region, samples int, r float64) findings.Group {
	g := findings.Group{Region: region, Samples: samples, R: r, Low: r - 0.1, High: r + 0.1, Points: &findings.Points{}}
	rng := rand.New(rand.NewPCG(7, 8))
	for range min(samples, 400) {
		u := rng.NormFloat64()
		g.Points.U, g.Points.V = append(g.Points.U, u), append(g.Points.V, r*u+math.Sqrt(1-r*r)*rng.NormFloat64())
	}
	return g
}

func newFinding(subset int, a, b, context string, shape findings.Shape) Finding {
	return Finding{Subset: subset, Finding: &findings.Finding{
		Test: findings.Test{A: min(a, b), B: max(a, b), Context: context, Shape: shape}, PValue: 1e-6, QValue: 0.002, Verdict: findings.Vanishes,
	}}
}

// alongGene is a link that vanishes where a gene is below -1.
func alongGene(subset int, a, b, gene string) Finding {
	f := newFinding(subset, a, b, gene, findings.Trend)
	f.Given = []string{gene}
	f.Weak = group(findings.Region{Low: math.Inf(-1), High: -1}, 100, 0.02)
	f.Strong = group(findings.Region{Low: 1, High: math.Inf(1)}, 90, 0.6)
	for i := range 5 {
		r := 0.15 * float64(i)
		f.Profile = append(f.Profile, findings.Step{At: float64(i - 2), R: r, Low: r - 0.2, High: r + 0.2})
	}
	return f
}

// acrossLevels is a link that is weak in a column's first level, and strong in its second.
func acrossLevels(subset int, a, b, column string, levels ...string) Finding {
	f := newFinding(subset, a, b, column, findings.Levels)
	f.Kind = findings.Column
	f.Weak, f.Strong = group(findings.Region{Level: levels[0]}, 40, -0.004), group(findings.Region{Level: levels[1]}, 500, 0.7)
	for _, level := range levels[2:] {
		f.Others = append(f.Others, group(findings.Region{Level: level}, 30, 0.3))
	}
	return f
}

// withFindings adds findings, best first, with their families and contexts.
func withFindings(run Run, found ...Finding) Run {
	selection := findings.Selection{Families: []findings.Family{{Pairs: 1000}}}
	for _, f := range found {
		family := findings.Family{Pairs: 1000}
		if family.Kind = f.Kind; f.Kind == findings.Column {
			family.Column = f.Context
		}
		i := slices.IndexFunc(selection.Families, func(known findings.Family) bool { return known.Column == family.Column })
		if i < 0 {
			i, selection.Families = len(selection.Families), append(selection.Families, family)
		}
		selection.Families[i].Findings++
		selection.Findings = append(selection.Findings, *f.Finding)
	}
	run.Families, run.Contexts, run.Findings = selection.Families, selection.ByContext(), found
	return run
}

// findingsRun has a finding of each shape. Its last subset has a supported stratum whose pair is no finding.
func findingsRun(t testing.TB) Run {
	run := strataRun(t)
	run.Subsets[1].ValidatedStrata = 1
	run.Subsets = append(run.Subsets, triangle(t, "immune", [3]string{"CD4", "CD8A", "PTPRC"}, 0.02))

	levels := acrossLevels(1, "ESR1", "GATA3", "subtype", "Luminal", "Basal", "Normal", "Her2")
	levels.Given, levels.ExplainedBy, levels.ZerosLeftOut, levels.HasStratum = []string{"FOXA1"}, []string{"batch", "site"}, 7, true

	gene := alongGene(0, "TP53", "TP53BP1", "MDM2")
	gene.Verdict = findings.Drowned

	indirect := acrossLevels(0, "MDM2", run.Subsets[0].Model.Variables[27].Name, "subtype", "Basal", "Luminal")
	indirect.Indirect, indirect.Verdict, indirect.Weak = true, findings.Reverses, group(indirect.Weak.Region, 40, -0.4)

	middle := alongGene(3, "CD4", "PTPRC", "age")
	middle.Kind, middle.Shape, middle.Verdict, middle.Given, middle.QValue = findings.Column, findings.Middle, findings.Weakens, nil, 0.04
	middle.Weak, middle.Strong.Region = group(findings.Region{Low: -1, High: 1, Outside: true}, 100, 0.25), findings.Region{Low: -1, High: 1}

	run = withFindings(run, levels, gene, indirect, middle)
	run.Families = append(run.Families, findings.Family{Kind: findings.Column, Column: "sex", Pairs: 1000})
	run.Contexts = append(run.Contexts, findings.Tally{Context: "sex", Kind: findings.Column})
	return run
}

// crowdedRun has one subset of 303 genes, with a finding on many of its pairs. The better half is by
// the column "subtype". Then each has a context gene of its own, and the last 50 are by "batch".
func crowdedRun(t testing.TB, count int) Run {
	subset := withTail(triangle(t, "all", [3]string{"A", "B", "C"}, 0.01), 300, rand.New(rand.NewPCG(9, 10)))
	genes := subset.Model.Variables
	subtype, gene, batch := acrossLevels(0, "", "", "subtype", "Basal", "Luminal", "Normal"), alongGene(0, "", "", ""), acrossLevels(0, "", "", "batch", "1", "2")
	var found []Finding
	for j := len(genes) - 1; j > 0; j-- {
		for i := 0; i < j && len(found) < count; i++ {
			f := subtype
			switch {
			case len(found) >= count-50:
				f = batch
			case len(found) >= count/2:
				f = gene
			}
			if f.Finding = new(*f.Finding); f.Kind == findings.Gene {
				f.Context = fmt.Sprint("TF", len(found))
			}
			f.A, f.B = min(genes[i].Name, genes[j].Name), max(genes[i].Name, genes[j].Name)
			found = append(found, f)
		}
	}
	return withFindings(Run{Title: "crowded", Subsets: []Subset{subset}}, found...)
}
