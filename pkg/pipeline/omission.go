package pipeline

import "github.com/sggm-step/sggm-step/pkg/internal/support/remarks"

// Omission is a part of the input that was left out.
type Omission struct {
	// Kind is "gene" or "sample", or "row" or "column" of the input file.
	Kind string `json:"kind"`
	Name string `json:"name"`
	// Reason is for people, and may be reworded in a later release.
	Reason string `json:"reason"`
}

// exportOmissions never returns nil, so that JSON has a list.
func exportOmissions(all []remarks.Omission) []Omission {
	exported := make([]Omission, len(all))
	for i, o := range all {
		exported[i] = Omission{o.Kind, o.Name, o.Reason}
	}
	return exported
}
