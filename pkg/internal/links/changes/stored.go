package changes

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"

	"github.com/sggm-step/sggm-step/pkg/internal/links/replication"
	"github.com/sggm-step/sggm-step/pkg/internal/support/jsonfile"
)

// Digest identifies the findings, the rewired rows and the edges of a version. Q-values count to 6 digits.
func (v *Version) Digest() string {
	hash := sha256.New()
	for _, f := range v.Findings {
		fmt.Fprintf(hash, "%q %q %q %q %.6g\n", f.Subset, f.A, f.B, f.Context, f.Q)
	}
	for _, r := range v.Rewired {
		fmt.Fprintf(hash, "%q %q %.6g\n", r.Name, r.Context.Name, r.Q)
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
	stored := storedRow{rowFields: rowFields(r), Q: jsonfile.UnlessNaN(r.Q), EarlierQ: jsonfile.UnlessNaN(r.EarlierQ)}
	if t := r.Added; t != nil {
		stored.Added = &storedTest{t.Status, t.Reason, t.Fallback, jsonfile.UnlessNaN(t.P), jsonfile.UnlessNaN(t.Q)}
	}
	return json.Marshal(stored)
}

// UnmarshalJSON implements [json.Unmarshaler].
func (r *Row) UnmarshalJSON(text []byte) error {
	var stored storedRow
	err := json.Unmarshal(text, &stored)
	*r = Row(stored.rowFields)
	r.Q, r.EarlierQ = jsonfile.OrNaN(stored.Q), jsonfile.OrNaN(stored.EarlierQ)
	if t := stored.Added; t != nil {
		r.Added = &replication.Result{Status: t.Status, Reason: t.Reason, Fallback: t.Fallback, P: jsonfile.OrNaN(t.P), Q: jsonfile.OrNaN(t.Q)}
	}
	return err
}
