package changes

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"math"

	"github.com/sggm-step/sggm-step/pkg/internal/replication"
)

// Digest identifies the findings and the edges of a version. Q-values count to 6 digits.
func (v *Version) Digest() string {
	hash := sha256.New()
	for _, f := range v.Findings {
		fmt.Fprintf(hash, "%q %q %q %q %.6g\n", f.Subset, f.A, f.B, f.Context, f.Q)
	}
	for _, s := range v.Subsets {
		fmt.Fprintf(hash, "%q %q\n", s.Name, s.Edges)
	}
	return fmt.Sprintf("%x", hash.Sum(nil))
}

// storedRow is the JSON of a Row. It leaves out a number that is NaN, and of Added it keeps what the table and the report show.
type storedRow struct {
	rowFields
	Q        *float64    `json:"q,omitempty"`
	EarlierQ *float64    `json:"earlier_q,omitempty"`
	Added    *storedTest `json:"added,omitempty"`
}

// rowFields is a Row without its methods.
type rowFields Row

type storedTest struct {
	Status   replication.Status `json:"status"`
	Reason   string             `json:"reason,omitempty"`
	Fallback string             `json:"fallback,omitempty"`
	P        *float64           `json:"p,omitempty"`
	Q        *float64           `json:"q,omitempty"`
}

// MarshalJSON implements [json.Marshaler].
func (r Row) MarshalJSON() ([]byte, error) {
	stored := storedRow{rowFields: rowFields(r), Q: unlessNaN(r.Q), EarlierQ: unlessNaN(r.EarlierQ)}
	if t := r.Added; t != nil {
		stored.Added = &storedTest{t.Status, t.Reason, t.Fallback, unlessNaN(t.P), unlessNaN(t.Q)}
	}
	return json.Marshal(stored)
}

// UnmarshalJSON implements [json.Unmarshaler].
func (r *Row) UnmarshalJSON(text []byte) error {
	var stored storedRow
	err := json.Unmarshal(text, &stored)
	*r = Row(stored.rowFields)
	r.Q, r.EarlierQ = orNaN(stored.Q), orNaN(stored.EarlierQ)
	if t := stored.Added; t != nil {
		r.Added = &replication.Result{Status: t.Status, Reason: t.Reason, Fallback: t.Fallback, P: orNaN(t.P), Q: orNaN(t.Q)}
	}
	return err
}

func unlessNaN(x float64) *float64 {
	if math.IsNaN(x) {
		return nil
	}
	return &x
}

func orNaN(x *float64) float64 {
	if x == nil {
		return math.NaN()
	}
	return *x
}
