package expression

import (
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

// Errors for errors.Is. They are the same values as in the package sggm.
var (
	// ErrUsage matches an error about options or arguments, which no data could make right.
	ErrUsage = fault.ErrUsage
	// ErrInput matches an error about the matrix, the covariates or a stored recipe.
	ErrInput = fault.ErrInput
)
