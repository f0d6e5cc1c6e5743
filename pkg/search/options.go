// Package search finds the stratified graph with the best score.
package search

import "github.com/sggm-step/sggm-step/pkg/sggm"

// Options steer a search. The result depends on all of them but Threads and Progress.
type Options struct {
	Penalty sggm.Penalty
	// MinBlock is the least number of samples in a block. Zero means
	// max(10, 5% of the samples).
	MinBlock int
	// NoStrata keeps the search to plain decomposable graphs.
	NoStrata bool
	// Effort scales the number of steps. Zero means 1.
	Effort float64
	Seed   uint64
	// Threads is the most goroutines that work at once. Zero means GOMAXPROCS.
	Threads int
	// Progress, if set, is told the share of the work that is done, from 0 to 1.
	// Calls never overlap.
	Progress func(done float64)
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
