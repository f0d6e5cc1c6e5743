package results

import (
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/replication"
	"github.com/sggm-step/sggm-step/pkg/internal/output/link"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

func (f finding) subject() replication.Subject {
	return replication.Subject{Hypothesis: findings.HypothesisOf(*f.Finding), Subset: f.subsetName, Claim: findings.Claim(*f.Finding), First: findings.OutcomeOf(*f.Finding)}
}

func (r *Results) supportedStrata() []link.Link {
	return slices.DeleteFunc(r.strata(), func(e link.Link) bool { return !e.Supported() })
}

func genesOf(e link.Link) []string { return append([]string{e.A, e.B}, e.Evidence.Neighbours...) }

// SubjectGenes returns the genes that the findings and the supported strata involve.
func (r *Results) SubjectGenes() (genes []string) {
	for _, f := range r.findings {
		genes = append(genes, findings.HypothesisOf(*f.Finding).Genes()...)
	}
	for _, e := range r.supportedStrata() {
		genes = append(genes, genesOf(e)...)
	}
	return lists.Distinct(genes)
}

// Subjects returns the findings and then the supported strata. own is the analysis's own cohort, with the SubjectGenes.
func (r *Results) Subjects(own *replication.Cohort) []replication.Subject {
	subjects := lists.Map(r.findings, finding.subject)
	for i, e := range r.supportedStrata() {
		s := replication.Subject{Hypothesis: findings.StratumHypothesis(e.Edge, e.Evidence.Neighbours, own.Data(genesOf(e))), Subset: e.Subset}
		s.First = own.Show(s.Hypothesis, i < findings.MaxWithPoints)
		s.First.Stratum = e.Stratum
		s.Claim = link.Link{Edge: sggm.Edge{A: e.A, B: e.B, Stratum: e.Stratum}}.Sentence()
		subjects = append(subjects, s)
	}
	return subjects
}
