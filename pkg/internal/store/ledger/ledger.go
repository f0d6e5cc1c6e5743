// Package ledger keeps a record of each dataset under a prefix, beside their results. It lets a scheduled run pass
// over the unchanged ones without reading them, and lets a later run announce what one that was cut short could not.
//
// The results stay the truth: a record that is lost or damaged costs a closer look, and at worst one announcement.
package ledger

import (
	"context"
	"encoding/json"
	"errors"
	"io/fs"
	"log/slog"
	"time"

	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/jsonfile"
)

// Record is <output>/_datasets/<name>.json. No dataset's name begins with an underscore.
type Record struct {
	FormatVersion int `json:"format_version"`
	Look
	// Attempt is there from the start of an analysis until its results are found current.
	Attempt *Attempt `json:"attempt,omitempty"`
	// News is what a run last announced. If that run's tally is repeated, it counts again.
	News News `json:"news,omitzero"`
}

// Look is what was last seen of a dataset's results. It holds for as long as both stamps stay the same.
type Look struct {
	// Asked is a stamp of the dataset, the options and their files, and Stored one of the results.
	Asked  string `json:"asked"`
	Stored string `json:"stored"`
	// IsCurrent says that a run would find nothing to do. Only then are there counts.
	IsCurrent bool `json:"current"`
	Findings  int  `json:"findings"`
	Rewired   int  `json:"rewired"`
}

// Attempt is the last time that a dataset was in a batch.
type Attempt struct {
	Run     string          `json:"run"`
	Started time.Time       `json:"started"`
	Job     json.RawMessage `json:"job"`
	// Asked is that stamp of the Look at the start.
	Asked string `json:"asked"`
	// Announced are the versions that are no news.
	Announced []string `json:"announced"`
	Failure   string   `json:"failure,omitempty"`
}

// News counts the results that are new in some versions.
type News struct {
	Run      string `json:"run"`
	Findings int    `json:"findings"`
	Rewired  int    `json:"rewired"`
}

// Folder returns the URI that the records of an output folder begin with.
func Folder(output string) string { return storage.Join(output, "_datasets") + "/" }

// URI returns that of a dataset's record.
func URI(output, name string) string { return Folder(output) + name + ".json" }

// Read returns an empty record if there is none, or none that can be read.
func Read(ctx context.Context, store storage.Store, uri string, log *slog.Logger) (Record, error) {
	text, err := storage.ReadAll(ctx, store, uri)
	var r Record
	if err == nil {
		err = jsonfile.Decode(uri, text, &r)
	}
	if fault.IsLasting(ctx, err) {
		if !errors.Is(err, fs.ErrNotExist) {
			log.Warn("a dataset's record cannot be read, so it is made anew", "cause", err)
		}
		return Record{}, nil
	}
	return r, err
}

// Write stores a record.
func Write(ctx context.Context, store storage.Store, uri string, r Record) error {
	r.FormatVersion = jsonfile.FormatVersion
	return store.Put(ctx, uri, workdir.AsJSON(r))
}
