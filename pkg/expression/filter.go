package expression

import (
	"context"
	"fmt"
	"math"

	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

// Filter finds the genes that a Gaussian model cannot describe. Apply it before
// quantile normalization, which makes a gene that is zero everywhere vary.
type Filter struct {
	// MaxMissing is the largest share of the samples in which a gene may be missing.
	MaxMissing float64
	// MaxTied, from 0.5 up, is the largest share of a gene's values that may be
	// one and the same. A constant gene fails even at 1.
	MaxTied float64
}

// DefaultFilter returns the filter that the command uses when no flag is given.
func DefaultFilter() Filter { return Filter{MaxMissing: 0.2, MaxTied: 0.8} }

// Reasons returns why each gene fails the filter, and "" for a gene that passes.
func (f Filter) Reasons(ctx context.Context, m *Matrix, threads int) ([]string, error) {
	reasons := make([]string, len(m.Genes))
	return reasons, parallel.For(ctx, len(m.Genes), threads, func(_, g int) error {
		reasons[g] = f.reason(m.Gene(g))
		return nil
	})
}

func (f Filter) reason(values []float64) string {
	// Boyer and Moore's vote finds the value that holds a majority, if one does.
	var leader float64
	var lead, present, tied int
	for _, x := range values {
		switch {
		case math.IsNaN(x):
			continue
		case lead == 0:
			leader, lead = x, 1
		case x == leader:
			lead++
		default:
			lead--
		}
		present++
	}
	for _, x := range values {
		if x == leader {
			tied++
		}
	}
	switch missing := len(values) - present; {
	case present == 0 || float64(missing)/float64(len(values)) > f.MaxMissing:
		return fmt.Sprintf("missing in %d of %d samples", missing, len(values))
	case tied == present:
		return fmt.Sprintf("constant: %.6g in all %d samples", leader, present)
	case float64(tied)/float64(present) > f.MaxTied:
		return fmt.Sprintf("nearly constant: %.6g in %d of %d samples", leader, tied, present)
	}
	return ""
}
