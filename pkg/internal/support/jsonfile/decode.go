package jsonfile

import (
	"encoding/json"
	"errors"
	"regexp"

	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

// FormatVersion is the newest format_version that Decode reads.
const FormatVersion = 1

// ErrUnreadable marks a file that is there, but is not what this release can read.
var ErrUnreadable = errors.New("cannot be read")

// firstVersion matches how the files of version 1 begin. It spares a large one two passes.
var firstVersion = regexp.MustCompile(`^\{\s*"format_version": ?1,`)

// Decode fills value from the text of a stored file, which its errors call name.
func Decode(name string, text []byte, value any) error {
	var h struct {
		FormatVersion int `json:"format_version"`
	}
	var err error
	if firstVersion.Match(text[:min(len(text), 32)]) {
		h.FormatVersion = 1
	} else {
		err = json.Unmarshal(text, &h)
	}
	switch {
	case h.FormatVersion > FormatVersion:
		return fault.Tag(fault.ErrNewerFormat, fault.Inputf("%s %w: it has format_version %d, and this release reads up to %d; use a newer release", name, ErrUnreadable, h.FormatVersion, FormatVersion))
	case err == nil && h.FormatVersion < 1:
		err = errors.New("it has no format_version")
	case err == nil:
		err = json.Unmarshal(text, value)
	}
	if err != nil {
		return fault.Inputf("%s %w (%w): it is damaged, or not from sggm-step; run the analysis again with --overwrite", name, ErrUnreadable, err)
	}
	return nil
}
