package results

import (
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/links/changes"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/replication"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// Version returns those parts of a version that follow from its results. The caller adds its data and its options.
func (r *Results) Version() *changes.Version {
	v := &changes.Version{Fingerprint: r.stored.Plan.Fingerprint, Method: int(r.stored.Plan.Method), InputGenes: r.stored.Preparation.InputGenes}
	for _, f := range r.fitted {
		edges := lists.Map(f.Model.Edges, func(e sggm.Edge) [2]string { return [2]string{e.A, e.B} })
		v.Subsets = append(v.Subsets, changes.Subset{Name: f.subset.Name, Genes: f.Model.Names(), Edges: edges})
	}
	v.Findings = lists.Map(r.findings, func(f finding) changes.Finding {
		return changes.Finding{Target: r.target(f), Q: f.QValue, LeastZ: f.LeastZ}
	})
	v.WhyNoFindings, v.Rewired, v.HasRewiring, v.Programmes = r.WhyNoFindings(), r.Rewired(), r.hasRewiring(), r.Programmes()
	return v
}

// WhyNoFindings says why no link was tested against a context, in words that follow "it", or else returns "".
func (r *Results) WhyNoFindings() string {
	switch {
	case r.stored.Plan.Method < workdir.FindingsMethod:
		return "comes from an earlier method"
	case r.selection == nil:
		return "was run with --no-findings"
	}
	return ""
}

// SetChanges makes the analysis a version. The comparison is nil for the first.
func (r *Results) SetChanges(c *changes.Comparison) { r.isVersion, r.changes = true, c }

func (r *Results) sumUpChanges(s *workdir.Summary) {
	if r.changes == nil {
		s.NewFindings, s.NewRewired = len(r.findings), s.Rewired
		return
	}
	s.Changes, s.Differences, s.NewFindings = r.changes.Headline, slices.Concat(r.changes.Differences, r.changes.Limits), r.changes.Count(changes.New)
	s.NewRewired = r.changes.CountRewired(changes.New)
}

// onAdded makes a column from the earlier finding's test on the added samples.
func onAdded[T string | float64](name string, get func(*replication.Result) T, none T) field[changes.Row] {
	return fieldOf(name+"_added_samples", func(row changes.Row) T {
		if row.Added == nil {
			return none
		}
		return get(row.Added)
	})
}

var changeFields = []field[changes.Row]{
	fieldOf("kind", func(row changes.Row) string {
		switch {
		case row.IsEdge:
			return "edge"
		case row.IsRewiring:
			return "rewiring"
		}
		return "finding"
	}),
	fieldOf("subset", func(row changes.Row) string { return row.Subset }),
	fieldOf("a", func(row changes.Row) string { return row.A }),
	fieldOf("b", func(row changes.Row) string { return row.B }),
	fieldOf("context", func(row changes.Row) string { return row.Context }),
	fieldOf("change", func(row changes.Row) string { return string(row.Change) }),
	onAdded("p_value", func(r *replication.Result) float64 { return r.P }, math.NaN()),
	onAdded("q_value", func(r *replication.Result) float64 { return r.Q }, math.NaN()),
	onAdded("status", func(r *replication.Result) string { return string(r.Status) }, ""),
	onAdded("note", func(r *replication.Result) string { return r.Reason + r.Fallback }, ""),
	fieldOf("in_this", func(row changes.Row) bool { return row.InThis }),
	fieldOf("in_earlier", func(row changes.Row) bool { return row.InEarlier }),
	fieldOf("q_value", func(row changes.Row) float64 { return row.Q }),
	fieldOf("q_value_earlier", func(row changes.Row) float64 { return row.EarlierQ }),
	fieldOf("context_earlier", func(row changes.Row) string { return row.EarlierContext }),
	fieldOf("context_kind", func(row changes.Row) string {
		if row.IsEdge {
			return ""
		}
		return row.Kind().String()
	}),
	fieldOf("note", func(row changes.Row) string { return row.Note }),
}

func genesOfChange(row changes.Row) linkGenes {
	return genesOfTest(findings.Test{A: row.A, B: row.B, Context: row.Context}, row.Kind())
}
