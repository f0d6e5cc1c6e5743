package expression

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// Covariate is a column of a sample sheet, with an entry for each sample of a
// matrix, in the matrix's order. It has either Numbers or Labels.
type Covariate struct {
	Name string
	// Numbers are quantities, such as ages. NaN is missing.
	Numbers []float64
	// Labels are levels, such as batches. The empty text is missing.
	Labels []string
}

// Has reports whether the covariate has a value for a sample.
func (c Covariate) Has(sample int) bool {
	if c.Numbers != nil {
		return finite(c.Numbers[sample])
	}
	return c.Labels[sample] != ""
}

// Levels returns the distinct labels, sorted.
func (c Covariate) Levels() []string { return slices.Compact(slices.Sorted(slices.Values(c.Labels))) }

// ForSamples returns the covariate of the samples for which keep is true.
func (c Covariate) ForSamples(keep []bool) Covariate {
	if c.Numbers != nil {
		return Covariate{Name: c.Name, Numbers: lists.Keep(c.Numbers, keep)}
	}
	return Covariate{Name: c.Name, Labels: lists.Keep(c.Labels, keep)}
}

func (c Covariate) validate(samples []string) error {
	if c.Numbers != nil && c.Labels != nil || len(c.Numbers)+len(c.Labels) != len(samples) {
		return fault.Inputf("the covariate %q has %d numbers and %d labels: give either a number or a label for each of the %d samples", c.Name, len(c.Numbers), len(c.Labels), len(samples))
	}
	for s, sample := range samples {
		if !c.Has(s) {
			return fault.Inputf("sample %q has no value of the covariate %q: give one, or leave out the sample", sample, c.Name)
		}
	}
	return nil
}

// learnTerms returns the covariate's terms, with their means.
func (c Covariate) learnTerms() []Term {
	terms := []Term{{Column: c.Name}}
	if c.Numbers == nil {
		terms = nil
		for _, level := range c.Levels() {
			terms = append(terms, Term{Column: c.Name, Level: level})
		}
	}
	for i, term := range terms {
		values := c.centred(term)
		terms[i].Mean = stat.Mean(values, nil)
		if floats.Min(values) == floats.Max(values) {
			terms[i].Mean = values[0] // exactly, or rounding would pass for variation
		}
	}
	return terms
}

// centred returns the values of one of the covariate's terms, less the term's mean.
func (c Covariate) centred(t Term) []float64 {
	values := make([]float64, len(c.Numbers)+len(c.Labels))
	copy(values, c.Numbers)
	for s, label := range c.Labels {
		if label == t.Level {
			values[s] = 1
		}
	}
	floats.AddConst(-t.Mean, values)
	return values
}

// predictors returns each term's centred values in some samples. Covariates without a term are ignored.
func predictors(terms []Term, covariates []Covariate, samples []string) ([][]float64, error) {
	values := make([][]float64, len(terms))
	checked := map[string]bool{}
	for i, term := range terms {
		c := slices.IndexFunc(covariates, func(c Covariate) bool { return c.Name == term.Column })
		if c < 0 {
			return nil, fault.Usagef("the training data were adjusted for %q: give that covariate for these samples too", term.Column)
		}
		if !checked[term.Column] {
			checked[term.Column] = true
			if err := covariates[c].fits(terms, term.Level != "", samples); err != nil {
				return nil, err
			}
		}
		values[i] = covariates[c].centred(term)
	}
	return values, nil
}

// fits checks that the terms cover every value of the covariate.
func (c Covariate) fits(terms []Term, hasLevels bool, samples []string) error {
	if err := c.validate(samples); err != nil {
		return err
	}
	switch {
	case hasLevels && len(c.Numbers) > 0:
		return fault.Inputf("the covariate %q holds numbers, and the training data had labels: give it as labels", c.Name)
	case !hasLevels && len(c.Labels) > 0:
		return fault.Inputf("the covariate %q holds text, and the training data had a quantity: give only numbers there", c.Name)
	}
	for _, level := range c.Levels() {
		if !slices.ContainsFunc(terms, func(t Term) bool { return t.Column == c.Name && t.Level == level }) {
			return fault.Inputf("the covariate %q holds %q, which the training data did not, so its effect is unknown: leave out those samples, or fit a model that includes them", c.Name, level)
		}
	}
	return nil
}
