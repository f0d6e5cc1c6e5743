// Package search finds the stratified graph with the best score.
//
// A plain graph has no strata. A chain is one run of simulated annealing, and the
// walk is the Markov chain of Nyman, Pensar and Corander's paper.
package search

import (
	"runtime"

	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// Options steer a search. The result depends on all of them but Threads, Progress and Warn.
//
// Start from DefaultOptions. The zero value is valid, but it scores by plain BIC
// (gamma 0) and has seed 0, so it admits more edges than the command line does.
type Options struct {
	// Penalty is the extra cost of an edge. Its zero value means none.
	Penalty sggm.Penalty
	// MinBlock is the least number of samples in a block. Zero means
	// max(10, 5% of the samples).
	MinBlock int
	// NoStrata keeps the search to plain decomposable graphs.
	NoStrata bool
	// Impute lets the data have missing values (NaN). The search fills them with draws from a regression on
	// the other variables. Package evidence, given these options, judges the strata by the measured values alone.
	Impute bool
	// Effort scales the number of steps. Zero means 1.
	Effort float64
	// Seed fixes every random choice. Zero is a seed like any other.
	Seed uint64
	// Threads is the most goroutines that work at once. Zero means GOMAXPROCS.
	Threads int
	// Progress, if set, is told the share of the work that is done, from 0 to 1.
	// It is called in the goroutine that called Run, so calls never overlap.
	Progress func(done float64)
	// Warn, if set, is told in a sentence what a function that returns only a model had to give up, such
	// as Strata. Run puts such sentences in its result's Notes.
	Warn func(note string)
}

// DefaultOptions returns the options that the command line uses when no flag is
// given: gamma 0.5, effort 1 and seed 1.
func DefaultOptions() Options {
	return Options{Penalty: sggm.DefaultPenalty(), Effort: 1, Seed: 1}
}

// The default minimum block is the larger of minBlockFloor samples and one sample
// in minBlockOneIn. Without a minimum the likelihood has no limit: a block of a few
// samples can have a correlation near 1 by chance.
const minBlockFloor, minBlockOneIn = 10, 20

// withDefaults replaces the zeros that stand for a default.
func (o Options) withDefaults(samples int) Options {
	if o.MinBlock == 0 {
		o.MinBlock = max(minBlockFloor, (samples+minBlockOneIn-1)/minBlockOneIn)
	}
	if o.Effort == 0 {
		o.Effort = 1
	}
	if o.Threads <= 0 {
		o.Threads = runtime.GOMAXPROCS(0)
	}
	return o
}

// Result is what a search found.
type Result struct {
	// Model is the best stratified graph, fitted jointly, with each edge's posterior.
	Model *sggm.Model
	// Plain is the best graph without strata. It never scores above Model.
	Plain *sggm.Model
	// MinBlock is the minimum block that was in force.
	MinBlock int
	// ChainScores holds the best plain score of each independent chain. Equal
	// scores are a sign of convergence. A graph of more than 64 variables has one chain.
	ChainScores []float64
	// Visited counts the distinct models behind the posterior.
	Visited int
	// Notes are sentences for the user, such as that the samples are too few
	// for strata or that some variables are collinear.
	Notes []string
}
