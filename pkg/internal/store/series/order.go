package series

import (
	"context"
	"errors"
	"io/fs"
	"slices"
	"time"

	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// order is version-order.json: the versions of a series, in the order in which they were last asked for.
// It lies outside their folders, because asking for an earlier version again must not alter that.
//
// Without a lock, one of two writes at the same moment is lost. A version that is
// missing for that reason takes the last place when it is merged.
type order struct {
	FormatVersion int       `json:"format_version"`
	Requests      []request `json:"versions"`
	// Keep is how many finished versions the last request wants to stay, or 0 for all.
	Keep int `json:"keep,omitempty"`

	// latest is the version that latest.json points at, and the others are what the file holds.
	latest     string
	stored     []request
	storedKeep int
}

type request struct {
	Fingerprint string    `json:"fingerprint"`
	Asked       time.Time `json:"asked,omitzero"`
	// Published says that latest.json has pointed at the version, and Repeated that it was asked for again after that.
	Published bool `json:"published,omitempty"`
	Repeated  bool `json:"repeated,omitempty"`
}

func (o *order) place(fingerprint string) int {
	return slices.IndexFunc(o.Requests, func(r request) bool { return r.Fingerprint == fingerprint })
}

func (o *order) fingerprints() []string {
	return lists.Map(o.Requests, func(r request) string { return r.Fingerprint })
}

// readOrder adds what the file cannot know: where latest.json points, and the versions of releases that kept no order.
func (s Series) readOrder(ctx context.Context) (o *order, err error) {
	o = &order{}
	if _, err = s.ReadJSON(ctx, OrderFile, o); workdir.IsMissingOrCorrupt(err) {
		if !errors.Is(err, fs.ErrNotExist) {
			s.Warn(OrderFile+" is damaged, so the versions are ordered by when they finished", "output", s.URI)
		}
		o.Keep = 0
		o.Requests, err = s.byFinishingTime(ctx)
	} else {
		o.stored, o.storedKeep = slices.Clone(o.Requests), o.Keep
	}
	if err != nil {
		return nil, err
	}
	o.FormatVersion = workdir.FormatVersion
	o.Requests = slices.DeleteFunc(o.Requests, func(r request) bool { return !workdir.IsFingerprint(r.Fingerprint) })
	if o.latest, err = ReadLatest(ctx, s.Folder); err != nil || o.latest == "" {
		return o, err
	}
	if o.stored == nil || o.place(o.latest) < 0 {
		o.ask(o.latest, time.Time{})
	}
	o.Requests[o.place(o.latest)].Published = true
	return o, nil
}

func (s Series) byFinishingTime(ctx context.Context) ([]request, error) {
	_, finished, err := listVersions(ctx, s.Folder)
	if err != nil {
		return nil, err
	}
	manifests, err := s.manifests(ctx, finished)
	slices.SortStableFunc(manifests, func(x, y *workdir.Manifest) int { return x.Finished.Compare(y.Finished) })
	var requests []request
	for _, m := range manifests {
		// The version that it was compared with has been published too, even if its manifest is lost.
		if m.Earlier != "" && !slices.ContainsFunc(manifests, func(other *workdir.Manifest) bool { return other.Fingerprint == m.Earlier }) {
			requests = append(requests, request{Fingerprint: m.Earlier, Published: true})
		}
		requests = append(requests, request{Fingerprint: m.Fingerprint, Published: true})
	}
	return lists.Distinct(requests), err
}

// ask moves a version to the end, or before those that were asked for while it was being prepared.
// Only such a short span is judged by the clock, so a machine whose clock is far off does no harm.
func (o *order) ask(fingerprint string, since time.Time) {
	r := request{Fingerprint: fingerprint}
	if i := o.place(fingerprint); i >= 0 {
		r = o.Requests[i]
		if r.Repeated = r.Published; i == len(o.Requests)-1 {
			o.Requests[i] = r
			return
		}
		o.Requests = slices.Delete(o.Requests, i, i+1)
	}
	r.Asked = since.UTC()
	at := len(o.Requests)
	for !since.IsZero() && at > 0 && o.Requests[at-1].Asked.After(since) && o.Requests[at-1].Asked.Before(time.Now()) {
		at--
	}
	o.Requests = slices.Insert(o.Requests, at, r)
}

// writeOrder does nothing if the file is up to date.
func (s Series) writeOrder(ctx context.Context, o *order) error {
	if slices.Equal(o.Requests, o.stored) && o.Keep == o.storedKeep {
		return nil
	}
	_, err := s.Put(ctx, OrderFile, workdir.Sealed(workdir.AsJSON(o)))
	return err
}
