package replication

import (
	"fmt"

	"github.com/sggm-step/sggm-step/pkg/internal/prepare/programmes"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"gonum.org/v1/gonum/stat"
)

// A programme carries over if the genes that the other cohort has give nearly its scores in its own: they must correlate
// by leastLikeness. Below fullLikeness, the result says so.
const leastLikeness, fullLikeness = 0.8, 0.99

func (c *Cohort) programmeGene(name string) []float64 {
	if values := c.ProgrammeGenes[name]; values != nil {
		return values
	}
	return c.Values[name]
}

// Carry returns the cohort that a set of programmes comes from, and another, with the scores of those programmes. The set may be nil.
func Carry(set *programmes.Set, own, other *Cohort) (_, _ *Cohort) {
	own, other = new(*own), new(*other)
	own.programmes, other.programmes = map[string]carried{}, map[string]carried{}
	if set == nil {
		return own, other
	}
	theirs, genes := set.ScoresIn(other.programmeGene)
	partial, _ := set.ScoresIn(func(name string) []float64 {
		if other.programmeGene(name) == nil {
			return nil
		}
		return own.programmeGene(name)
	})
	for i, column := range set.Columns() {
		own.programmes[column.Name] = carried{column: column}
		likeness := 0.0
		if partial != nil {
			likeness = stat.Correlation(column.Numbers, partial[i].Numbers, nil)
		}
		var p carried
		switch part := fmt.Sprintf("%d of its %d genes", genes, len(set.Genes)); {
		case !(likeness >= leastLikeness):
			p.whyNot = fmt.Sprintf("%s cannot be scored, as the data have only %s", column.Name, part)
		case likeness < fullLikeness:
			p.fallbacks = []string{fmt.Sprintf("%s is scored from %s, which follow it with r = %s", column.Name, part, prose.Correlation(likeness))}
			fallthrough
		default:
			p.column = theirs[i]
		}
		other.programmes[column.Name] = p
	}
	return own, other
}

// Scores returns those of a programme that was carried to the cohort, or nil.
func (c *Cohort) Scores(programme string) []float64 { return c.programmes[programme].column.Numbers }
