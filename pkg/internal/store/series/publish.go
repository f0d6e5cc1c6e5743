package series

import (
	"bytes"
	"context"
	"errors"
	"io/fs"

	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
)

// Index makes index.html.
type Index interface {
	// Page lists some finished versions, which come oldest first.
	Page(versions []*workdir.Manifest) workdir.Content
	// MayReplace reports whether a page that is there is not the user's own.
	MayReplace(page []byte) bool
}

// Publish lists the finished versions in index.html and points latest.json at the newest of them. Then it deletes those that are not to stay. It
// reports whether the version had been published before it was last asked for, and so is no news.
func (s Series) Publish(ctx context.Context, index Index) (repeated bool, err error) {
	repeated, wrote, err := s.publishOnce(ctx, index)
	if err != nil {
		return false, err
	}
	// Another version may have finished meanwhile, so this goes on until a round finds nothing to write. A failure
	// now ends only that check: the version is published, and a rerun would no longer announce it.
	const mostChecks = 3
	for checks := 0; wrote && checks < mostChecks; checks++ {
		if _, wrote, err = s.publishOnce(ctx, index); err != nil {
			s.Warn("could not check "+IndexFile+" and "+LatestFile+" again; if another version finished just now, run it again to have it listed", "error", err)
			break
		}
	}
	if err := s.prune(ctx); err != nil {
		s.Warn("could not delete the old versions; the next run with --keep-versions tries again", "error", err)
	}
	return repeated, nil
}

func (s Series) publishOnce(ctx context.Context, index Index) (repeated, wrote bool, err error) {
	o, place, err := s.ownOrder(ctx)
	if err != nil {
		return false, false, err
	}
	versions, err := s.manifests(ctx, o.fingerprints())
	if err != nil || len(versions) == 0 {
		return false, false, err
	}
	versions, _ = s.split(versions, o.Keep)
	newest := versions[len(versions)-1]
	if newest.Fingerprint != o.latest {
		// Only the order remembers where latest.json pointed.
		if err := s.writeOrder(ctx, o); err != nil {
			return false, false, err
		}
	}
	wroteIndex, err := s.update(ctx, IndexFile, index.Page(versions), index.MayReplace)
	if err != nil {
		return false, false, err
	}
	pointer := Latest{newest.Header, newest.Fingerprint, newest.Finished, newest.Input}
	wrotePointer, err := s.update(ctx, LatestFile, workdir.AsJSON(pointer), func([]byte) bool { return true })
	return o.Requests[place].Repeated, wroteIndex || wrotePointer, err
}

// update writes a file unless it has that content already, and reports whether it did.
func (s Series) update(ctx context.Context, path string, c workdir.Content, mayReplace func([]byte) bool) (bool, error) {
	var text bytes.Buffer
	if err := c(&text); err != nil {
		return false, err
	}
	present, err := storage.ReadAll(ctx, s.Store, s.At(path))
	if !errors.Is(err, fs.ErrNotExist) && (err != nil || bytes.Equal(present, text.Bytes()) || !mayReplace(present)) {
		return false, err
	}
	return true, storage.WriteAll(ctx, s.Store, s.At(path), text.Bytes())
}
