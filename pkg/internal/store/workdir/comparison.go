package workdir

import (
	"context"
	"encoding/json"
	"io"

	"github.com/sggm-step/sggm-step/pkg/internal/links/changes"
)

// Comparison is comparison.json: how a version compared with the one before it. A
// repair makes the table changes and the report from it, as that version may be gone by then.
type Comparison struct {
	Header
	// Results is the digest of the findings and edges that were compared.
	Results string `json:"results"`
	// Changes is nil for a first version.
	Changes *changes.Comparison `json:"changes"`
}

// WriteComparison comes before the tables, so that a folder with a table and no such file is known to be from an earlier release.
func (f Folder) WriteComparison(ctx context.Context, c *Comparison) (File, error) {
	return f.Put(ctx, ComparisonFile, Sealed(func(w io.Writer) error { return json.NewEncoder(w).Encode(c) }))
}

// ReadComparison returns nil if the file is missing, damaged or from another analysis.
func (f Folder) ReadComparison(ctx context.Context, fingerprint string) (*Comparison, error) {
	var c Comparison
	if _, err := f.ReadJSON(ctx, ComparisonFile, &c); IsMissingOrCorrupt(err) {
		return nil, nil
	} else if err != nil || c.Fingerprint != fingerprint {
		return nil, err
	}
	return &c, nil
}
