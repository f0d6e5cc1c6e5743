// Package sggm fits, scores and draws from stratified Gaussian graphical models
// (Nyman, Pensar and Corander, arXiv 1409.2262).
//
// A model is a decomposable graph in which some edges carry a stratum: a region
// of their common neighbours' values where the edge vanishes.
package sggm

import (
	"github.com/sggm-step/sggm-step/pkg/expression"
)

// FormatVersion is the version of model.json that this package writes.
const FormatVersion = 1

// Model is a stratified graph with its parameters, in the units of the
// preprocessed data. Its JSON encoding is model.json.
type Model struct {
	FormatVersion int        `json:"format_version"`
	Variables     []Variable `json:"variables"`
	Edges         []Edge     `json:"edges"`
	Score         Score      `json:"score"`
	// Preprocessing is what was done to the data before the fit, and so defines
	// the model's units. It is nil if nothing was, or if that is not known. A
	// search and Fit leave it to their caller.
	Preprocessing *expression.Recipe `json:"preprocessing,omitempty"`
}

// Names returns the names of the variables.
func (m *Model) Names() []string {
	names := make([]string, len(m.Variables))
	for v, variable := range m.Variables {
		names[v] = variable.Name
	}
	return names
}

// Variable is a node of the graph.
type Variable struct {
	Name     string  `json:"name"`
	Mean     float64 `json:"mean"`
	Variance float64 `json:"variance"`
}

// Edge links two variables everywhere except in its stratum.
type Edge struct {
	A          string  `json:"a"`
	B          string  `json:"b"`
	Covariance float64 `json:"covariance"`
	// PartialCorrelation is the model's correlation of A and B given all other
	// variables, where no edge vanishes.
	PartialCorrelation float64 `json:"partial_correlation"`
	// Posterior is the edge's probability over the models that a search visited.
	// It is nil in a model that did not come from a search.
	Posterior *float64 `json:"posterior,omitempty"`
	// Stratum is the union of boxes in which A and B are conditionally independent.
	Stratum []Box `json:"stratum,omitempty"`
	// Contrast is set on the stratified edges of a fitted model.
	Contrast *Contrast `json:"contrast,omitempty"`
}

// Box bounds some common neighbours of an edge, by name. The others are unbounded.
type Box map[string]Interval

// Interval is the open interval (Low, High). Either end may be infinite.
type Interval struct{ Low, High float64 }

// Contrast compares the samples inside a stratum with those outside it.
type Contrast struct {
	SamplesInside int `json:"samples_inside"`
	// Inside, Outside and Overall are the sample partial correlations of the
	// edge's ends given their common neighbours. Each is nil where its samples
	// are too few, or too alike, to define it.
	Inside  *float64 `json:"partial_correlation_inside"`
	Outside *float64 `json:"partial_correlation_outside"`
	Overall *float64 `json:"partial_correlation_overall"`
	// Gain is what the stratum adds to the score of its clique, fitted on its
	// own: the rise in log-likelihood less the cost of the stratum's boxes.
	Gain float64 `json:"gain"`
}

// Score is a model's penalized maximum log-likelihood, with its parts.
type Score struct {
	Total         float64 `json:"total"`
	LogLikelihood float64 `json:"log_likelihood"` // includes -Samples * LogZ
	LogZ          float64 `json:"log_z"`
	Parameters    int     `json:"parameters"`
	Samples       int     `json:"samples"`
	Penalty
}
