package results

import (
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/replication"
	"github.com/sggm-step/sggm-step/pkg/internal/links/retest"
	"github.com/sggm-step/sggm-step/pkg/internal/output/sentences"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

func (r *Results) target(f finding) replication.Target {
	return replication.Target{Hypothesis: retest.HypothesisOf(*f.Finding), Subset: f.subsetName, Claim: sentences.Claim(r.labelled(f)), Caveats: f.Caveats(), First: retest.OutcomeOf(*f.Finding)}
}

func (r *Results) supportedStrata() []sentences.Link {
	return slices.DeleteFunc(r.strata(), func(e sentences.Link) bool { return !e.Supported() })
}

func genesOf(e sentences.Link) []string { return append([]string{e.A, e.B}, e.Evidence.Neighbours...) }

// TargetGenes returns the genes that the findings, the supported strata and the rewired rows involve.
func (r *Results) TargetGenes() (genes []string) {
	for _, f := range r.findings {
		genes = append(genes, retest.HypothesisOf(*f.Finding).Genes()...)
	}
	for _, e := range r.supportedStrata() {
		genes = append(genes, genesOf(e)...)
	}
	for _, row := range r.Rewired() {
		genes = append(genes, row.Genes()...)
	}
	return lists.Distinct(genes)
}

// Targets returns the findings and then the supported strata. own is the analysis's own cohort, with the TargetGenes.
func (r *Results) Targets(own *replication.Cohort) []replication.Target {
	targets := lists.Map(r.findings, r.target)
	for i, e := range r.supportedStrata() {
		s := replication.Target{Hypothesis: retest.StratumHypothesis(e.Edge, e.Evidence.Neighbours, own.Data(genesOf(e))), Subset: e.Subset}
		s.First = own.Show(s.Hypothesis, i < findings.MaxWithPoints)
		s.First.Stratum = e.Stratum
		s.Claim = sentences.Link{Edge: sggm.Edge{A: e.A, B: e.B, Stratum: e.Stratum}}.Labelled(r.symbols).Sentence()
		targets = append(targets, s)
	}
	return targets
}
