package workdir

import (
	"cmp"
	"context"
	"encoding/json"
	"slices"
	"time"

	"github.com/sggm-step/sggm-step/pkg/internal/links/changes"
)

// Manifest is manifest.json, the last file of an analysis.
type Manifest struct {
	Header
	Version string `json:"version"`
	// Commit is that of the source of the program that merged, if its build recorded one.
	Commit string `json:"commit,omitempty"`
	Computation
	Finished time.Time       `json:"finished"`
	Input    Source          `json:"input"`
	Options  json.RawMessage `json:"options"`
	Timings  Timings         `json:"timings"`
	Summary  Summary         `json:"summary"`
	Warnings []string        `json:"warnings"`
	// Crashed names the subsets that a rerun tries again.
	Crashed []string `json:"crashed,omitempty"`
	// Earlier is the fingerprint of the version that this one was compared with.
	Earlier string `json:"earlier_version,omitempty"`
	// Unannounced is that of the comparison.
	Unannounced []changes.Baseline `json:"unannounced,omitempty"`
	// UnderRepair says that a file which the manifest confirms is being made anew, so the analysis must be merged again.
	UnderRepair bool `json:"under_repair,omitempty"`
	// Files are sorted by their paths.
	Files []File `json:"files"`
}

// ReadManifest returns nil if the folder has no manifest that can be read.
func (f Folder) ReadManifest(ctx context.Context) (*Manifest, error) {
	var m Manifest
	if _, err := f.ReadJSON(ctx, ManifestFile, &m); IsMissingOrCorrupt(err) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	m.migrate()
	if !IsFingerprint(m.Earlier) {
		m.Earlier = ""
	}
	return &m, nil
}

// manifestOf is ReadManifest for the manifest of one analysis.
func (f Folder) manifestOf(ctx context.Context, p *Plan) (*Manifest, error) {
	m, err := f.ReadManifest(ctx)
	if m == nil || m.Fingerprint != p.Fingerprint || m.Method != p.Method {
		return nil, err
	}
	return m, nil
}

// file returns the description of the file at a path. A manifest that is nil has none.
func (m *Manifest) file(path string) (File, bool) {
	if m == nil {
		return File{}, false
	}
	i, found := slices.BinarySearchFunc(m.Files, path, func(f File, path string) int { return cmp.Compare(f.Path, path) })
	if !found {
		return File{}, false
	}
	return m.Files[i], true
}

func (m *Manifest) confirms(file File) bool {
	confirmed, _ := m.file(file.Path)
	return confirmed == file
}

// Timings are in seconds. Fit is the sum over the subsets, which may have run at the same time.
type Timings struct {
	Prepare float64 `json:"prepare_seconds"`
	Fit     float64 `json:"fit_seconds"`
	Merge   float64 `json:"merge_seconds"`
}

// Summary has the fields of pipeline.Summary, which documents them.
type Summary struct {
	Output        string `json:"-"`
	Reused        bool   `json:"-"`
	EarlierMethod bool   `json:"-"`

	Genes      int      `json:"genes"`
	Samples    int      `json:"samples"`
	Subjects   int      `json:"subjects,omitempty"`
	Subsets    int      `json:"subsets"`
	Failed     int      `json:"failed"`
	Edges      int      `json:"edges"`
	Strata     int      `json:"strata"`
	Tested     int      `json:"tested"`
	Supported  int      `json:"supported"`
	Score      float64  `json:"score"`
	PlainScore float64  `json:"plain_score"`
	LeftOut    int      `json:"left_out"`
	Warnings   int      `json:"warnings"`
	Filled     int      `json:"filled,omitempty"`
	Findings   []string `json:"findings"`

	Screened     bool     `json:"screened,omitempty"`
	PairsTested  int      `json:"pairs_tested,omitempty"`
	FindingCount int      `json:"finding_count,omitempty"`
	WithCaveat   int      `json:"with_caveat,omitempty"`
	Caveats      []string `json:"caveats,omitempty"`
	TopContexts  []string `json:"top_contexts,omitempty"`
	TopFindings  []string `json:"top_findings,omitempty"`

	NextSteps []string `json:"next_steps,omitempty"`

	Programmes  int      `json:"programmes,omitempty"`
	Rewired     int      `json:"rewired,omitempty"`
	TopRewiring []string `json:"top_rewiring,omitempty"`

	Changes     string   `json:"changes,omitempty"`
	Differences []string `json:"differences,omitempty"`
	NewFindings int      `json:"new_findings,omitempty"`
	NewRewired  int      `json:"new_rewired,omitempty"`
}

// Finish writes the manifest of an analysis, which ends merge. The caller sets what merge
// found out, and all the Files. Finish adds what the earlier stages know.
func (f Folder) Finish(ctx context.Context, a *Analysis, m *Manifest) error {
	m.Header, m.Finished = NewHeader(a.Plan.Fingerprint), cmp.Or(m.Finished, time.Now().UTC().Truncate(time.Second))
	m.Computation, m.Input, m.Options, m.Timings.Prepare = a.Plan.Computation, a.Plan.Input, a.Plan.Options, a.Plan.Seconds
	for _, fit := range a.Fits {
		m.Timings.Fit += fit.Seconds
		if fit.Crashed {
			m.Crashed = append(m.Crashed, fit.Subset)
		}
	}
	slices.SortFunc(m.Files, func(a, b File) int { return cmp.Compare(a.Path, b.Path) })
	return f.writeManifest(ctx, m)
}

func (f Folder) writeManifest(ctx context.Context, m *Manifest) error {
	_, err := f.Put(ctx, ManifestFile, Sealed(AsJSON(m)))
	return err
}
