package pipeline

import (
	"errors"

	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

// Errors for errors.Is. An error of this package matches at most one of the first
// three, and may match one of the others too. A missing file is an ErrInput that
// also matches fs.ErrNotExist, and a call whose context ended returns that context's error.
var (
	// ErrUsage matches an error about the job's options or its output folder.
	ErrUsage = fault.ErrUsage
	// ErrInput matches an error about a file's content.
	ErrInput = fault.ErrInput
	// ErrTransient matches a failure, such as an S3 outage, after which the same call may work.
	ErrTransient = fault.ErrTransient

	// ErrOutputTaken matches the ErrUsage about an output folder that holds another
	// analysis, or a file with the name of a result. Job.Overwrite replaces either.
	ErrOutputTaken = fault.ErrOutputTaken
	// ErrUnfinished matches the ErrInput of Fit or Merge when an earlier stage has work left.
	ErrUnfinished = fault.ErrUnfinished
	// ErrNewerFormat matches the ErrInput about a model or a plan from a later release.
	ErrNewerFormat = fault.ErrNewerFormat
)

// ExitCode returns the command's exit code for an error of this package: 0 for
// nil, 2 for wrong options, 3 for bad input, 75 for a failure that is worth a
// retry, and 1 for anything else. Input that is too large for the machine gives
// 71 in a container with a memory limit, which a workflow then raises.
func ExitCode(err error) int {
	if err == nil {
		return 0
	}
	if errors.Is(err, fault.ErrSmallNode) {
		return 71
	}
	switch fault.KindOf(err) {
	case fault.Usage:
		return 2
	case fault.Input:
		return 3
	case fault.Transient:
		return 75
	default:
		return 1
	}
}
