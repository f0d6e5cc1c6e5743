package results

import (
	"io"
	"log/slog"
	"path/filepath"
	"sync"

	"github.com/sggm-step/sggm-step/pkg/internal/output/report"
	"github.com/sggm-step/sggm-step/pkg/internal/store/series"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// Index is a series.Index.
type Index struct {
	Log    *slog.Logger
	warned sync.Once
}

// Page lists the versions.
func (*Index) Page(versions []*workdir.Manifest) workdir.Content {
	return func(w io.Writer) error {
		return report.WriteIndex(w, lists.Map(versions, func(m *workdir.Manifest) report.Version {
			s := m.Summary
			return report.Version{
				Fingerprint: m.Fingerprint, Finished: m.Finished, Input: filepath.Base(m.Input.URI), Genes: s.Genes, Samples: s.Samples,
				Screened: s.Screened, Findings: s.FindingCount, Changes: s.Changes, Earlier: m.Earlier,
			}
		}))
	}
}

// MayReplace warns of a page that is the user's own.
func (x *Index) MayReplace(page []byte) bool {
	if report.IsIndex(page) {
		return true
	}
	x.warned.Do(func() {
		x.Log.Warn("the output's " + series.IndexFile + " is not from sggm-step, so it stays; move it away to get a list of the versions")
	})
	return false
}
