package sggm

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/sggm-step/sggm-step/pkg/internal/support/charset"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/jsonfile"
)

// ReadModel reads model.json and checks that it holds a decomposable stratified
// graph. Only names, edges and strata are required; unknown keys are ignored.
func ReadModel(r io.Reader) (*Model, error) {
	text, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	text = charset.Decode(text, nil)
	var m Model
	err = json.Unmarshal(text, &m)
	// A later format may not decode at all, so its version is the better message.
	if m.FormatVersion > FormatVersion || m.FormatVersion < 0 {
		err := fault.Inputf("the model has format_version %d, and this release reads up to %d: use a newer release", m.FormatVersion, FormatVersion)
		if m.FormatVersion > FormatVersion {
			err = fault.Tag(ErrNewerFormat, err)
		}
		return nil, err
	}
	if err != nil {
		return nil, describeJSON(text, err)
	}
	m.FormatVersion = FormatVersion
	if _, err := m.structure(); err != nil {
		return nil, err
	}
	return &m, nil
}

// WriteModel writes model.json, which ReadModel reads back whole. A model that
// an analysis stored is written with the same bytes.
func WriteModel(w io.Writer, m *Model) error { return jsonfile.Write(w, m) }

func describeJSON(text []byte, err error) error {
	line := func(offset int64) int { return 1 + bytes.Count(text[:min(int(offset), len(text))], []byte("\n")) }
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fault.Inputf("line %d is not valid JSON (%w): give a complete model.json", line(syntax.Offset), err)
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fault.Inputf("line %d: %q cannot be a JSON %s: see the description of model.json in the manual", line(wrong.Offset), wrong.Field, wrong.Value)
	}
	return fault.Inputf("%w", err)
}

// MarshalJSON writes [low, high], with null for an infinite end.
func (i Interval) MarshalJSON() ([]byte, error) {
	var ends [2]*float64
	if !math.IsInf(i.Low, -1) {
		ends[0] = &i.Low
	}
	if !math.IsInf(i.High, 1) {
		ends[1] = &i.High
	}
	return json.Marshal(ends)
}

// UnmarshalJSON reads what MarshalJSON writes. A bare null is unbounded at both ends.
func (i *Interval) UnmarshalJSON(text []byte) error {
	var ends []*float64
	if err := json.Unmarshal(text, &ends); err != nil || ends != nil && len(ends) != 2 {
		return fmt.Errorf("a stratum has the interval %.60s: write [low, high], with null for no bound", bytes.Join(bytes.Fields(text), nil))
	}
	*i = Interval{math.Inf(-1), math.Inf(1)}
	if ends != nil && ends[0] != nil {
		i.Low = *ends[0]
	}
	if ends != nil && ends[1] != nil {
		i.High = *ends[1]
	}
	return nil
}
