package rewiring

import (
	"context"
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/links/caveats"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// Claim is a significant row in a form that other samples can test.
type Claim struct {
	Name     string
	IsSubset bool
	Context  Context
	// Level is the one of a column of labels that was compared with its others.
	Level string
	Links []Link
}

// ClaimOf takes a significant row.
func (t *Table) ClaimOf(r Row) Claim {
	c := Claim{Name: t.Pools[r.Pool].Name, IsSubset: t.Pools[r.Pool].IsSubset, Context: t.Contexts[r.Context], Links: t.LinksOf(r)}
	if c.Context.Levels != nil {
		c.Level = c.Context.Levels[r.Level]
	}
	return c
}

// Outcome is a claim as some samples show it.
type Outcome struct {
	// Links counts those that could be measured. If that is none, all else is empty too.
	Links int
	// Z is a standard normal deviate if no link changes, and positive if they change as the claim says. Only other samples than the claim's own can tell.
	Z float64
	// Along is the change in r between the groups that follows the claim's pattern, as a root mean square with a sign.
	Along float64
	// Strength is the deviate of the pool's own test, which ignores that pattern.
	Strength float64
}

// Retester tests claims in one cohort.
type Retester struct {
	cohort caveats.Cohort
	genes  []gene
	places map[string]int
}

// NewRetester takes data with their gaps.
func NewRetester(ctx context.Context, data statistic.Data, threads int) (r Retester, err error) {
	r = Retester{cohort: caveats.Cohort{Data: data}, places: lists.Places(data.Genes.Names)}
	r.genes, err = prepareGenes(ctx, r.cohort, threads)
	return r, err
}

// Along returns the test of claims against one context, which has these zeros if it is a gene. For a column of labels it compares one
// level with the others. Goroutines may share the test.
func (r Retester) Along(column expression.Covariate, zeros []bool, level string) func(Claim) Outcome {
	d := newDesign(column, zeros, r.cohort.Data.Subjects)
	if d.levels != nil {
		d.contrasts = d.contrastOf(level)
	}
	v := newView(r.cohort, r.genes, d)
	return func(c Claim) Outcome { return r.test(v, c) }
}

// contrastOf returns the contrast of a level with the others, or none if there is no such pair of groups.
func (d design) contrastOf(name string) []contrast {
	level := slices.Index(d.names, name)
	if level < 0 || len(d.names) < 2 {
		return nil
	}
	return []contrast{d.levelContrast(level)}
}

func (r Retester) test(v *view, c Claim) Outcome {
	var ends [][2]int32
	var pattern []float64
	for _, l := range c.Links {
		a, hasA := r.places[l.A]
		if b, hasB := r.places[l.B]; hasA && hasB {
			ends, pattern = append(ends, [2]int32{int32(a), int32(b)}), append(pattern, l.Z())
		}
	}
	scratch := regress.NewScratch()
	defer scratch.Close()
	p, _ := v.best(ends, scratch)
	if len(p.slopes) == 0 {
		return Outcome{}
	}
	own := v.contrasts[0]
	terms := make([]float64, len(own.weights))
	var along, squares float64
	for _, s := range p.slopes {
		z := pattern[s.place]
		weights, spread := s.weights(own, scratch)
		floats.AddScaled(terms, z/(s.unit*spread), floats.MulTo(scratch.Vector(len(terms)), s.pulls, weights))
		along, squares = along+z*s.z*s.unit, squares+z*z
	}
	return Outcome{
		Links: len(p.slopes), Z: statistic.SumDeviate(terms, v.subjects) / math.Sqrt(p.inflation),
		Along:    own.gap * along / math.Sqrt(max(squares, math.SmallestNonzeroFloat64)*float64(len(p.slopes))),
		Strength: -distuv.UnitNormal.Quantile(min(p.pValue(), 1-1e-9)),
	}
}
