package sggm

import (
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

// Errors for errors.Is. The packages search, evidence and pipeline return them too.
var (
	// ErrUsage matches an error about options or arguments, which no data could make right.
	ErrUsage = fault.ErrUsage
	// ErrInput matches an error about the data or the model.
	ErrInput = fault.ErrInput
	// ErrNewerFormat matches the ErrInput about a file from a later release.
	ErrNewerFormat = fault.ErrNewerFormat
)
