package ledger

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"

	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
)

// Stamp digests some values.
func Stamp(values ...any) (string, error) {
	text, err := json.Marshal(values)
	return fmt.Sprintf("%.16x", sha256.Sum256(text)), err
}

// Versions describes the file at a URI, or else the files below it, without reading any. A store
// that gives no ETags can show no change in that way, so its files never look the same twice.
func Versions(ctx context.Context, store storage.Store, uri string) ([]storage.Entry, error) {
	object, err := store.Open(ctx, uri)
	var entries []storage.Entry
	if errors.Is(err, fs.ErrNotExist) {
		entries, err = store.List(ctx, uri)
	} else if err == nil {
		entries, err = []storage.Entry{{URI: uri, Size: object.Size(), Version: storage.VersionOf(object)}}, object.Close()
	}
	for i := range entries {
		entries[i].Version = cmp.Or(entries[i].Version, rand.Text())
	}
	return entries, err
}
