// Package series keeps the versions of an analysis in order, in the folder above theirs, and points latest.json at the newest.
package series

import (
	"context"
	"slices"
	"time"

	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

// Series is the folder above the versions of an analysis, as one of them sees it.
// Versions are in the order in which they were last asked for, however they finish.
type Series struct {
	workdir.Folder
	own string
}

// Of returns the series of the analysis in f, if that is versioned. A versioned folder that was copied elsewhere has none.
func Of(f workdir.Folder, p *workdir.Plan) (Series, bool) {
	return Series{workdir.Folder{Store: f.Store, URI: storage.Parent(f.URI), Log: f.Log}, p.Fingerprint}, p.Versioned && f.Name() == p.Fingerprint
}

// Ask makes the version the newest of those that were asked for by the given time.
// Once it is published, all but keep finished versions are deleted, unless that is 0.
func (s Series) Ask(ctx context.Context, since time.Time, keep int) error {
	o, err := s.readOrder(ctx)
	if err != nil {
		return err
	}
	o.ask(s.own, since)
	o.Keep = keep
	return s.writeOrder(ctx, o)
}

// AskIfReplaced is Ask for a version that latest.json once pointed at, and no longer does. It leaves
// any other in its place, as its merge may only be tried again after a later version has finished.
func (s Series) AskIfReplaced(ctx context.Context) error {
	o, err := s.readOrder(ctx)
	if err != nil {
		return err
	}
	if i := o.place(s.own); i < 0 || !o.Requests[i].Published || o.latest == s.own {
		return nil
	}
	o.ask(s.own, time.Now())
	return s.writeOrder(ctx, o)
}

// ownOrder returns the order with the version in it, and its place.
func (s Series) ownOrder(ctx context.Context) (*order, int, error) {
	o, err := s.readOrder(ctx)
	if err != nil {
		return nil, 0, err
	}
	if o.place(s.own) < 0 {
		o.ask(s.own, time.Now())
	}
	return o, o.place(s.own), nil
}

// Earlier returns the fingerprint of the version to compare with: the last finished one before this or, if all are
// gone, the last that was published. It is "" for a first version. passed are the published ones in between, which cannot be read.
//
// A version that wasCompared before has been asked for again since. So it passes over those that followed it.
func (s Series) Earlier(ctx context.Context, wasCompared bool) (earlier string, passed []string, err error) {
	o, place, err := s.ownOrder(ctx)
	if err != nil {
		return "", nil, err
	}
	// A version that was planned before there was an order keeps the place that it is compared in.
	if err := s.writeOrder(ctx, o); err != nil {
		return "", nil, err
	}
	for _, r := range slices.Backward(o.Requests[:place]) {
		finished, err := s.manifests(ctx, []string{r.Fingerprint})
		follows := false
		if err == nil && len(finished) > 0 && wasCompared {
			follows, err = s.followsOwn(ctx, finished[0])
		}
		if err != nil || len(finished) > 0 && !follows {
			return r.Fingerprint, passed, err
		}
		if r.Published && !follows {
			passed = append(passed, r.Fingerprint)
		}
	}
	if len(passed) > 0 {
		return passed[0], nil, nil
	}
	return "", nil, nil
}

// followsOwn reports whether a version was compared with the series' own, or with one that was, and so on.
func (s Series) followsOwn(ctx context.Context, m *workdir.Manifest) (bool, error) {
	for seen := map[string]bool{}; m.Earlier != s.own; {
		if !workdir.IsFingerprint(m.Earlier) || seen[m.Earlier] {
			return false, nil
		}
		seen[m.Earlier] = true
		before, err := s.manifests(ctx, []string{m.Earlier})
		if err != nil || len(before) == 0 {
			return false, err
		}
		m = before[0]
	}
	return true, nil
}

// manifests returns those of some versions that are finished, and can be read.
func (s Series) manifests(ctx context.Context, versions []string) ([]*workdir.Manifest, error) {
	all := make([]*workdir.Manifest, len(versions))
	err := parallel.For(ctx, len(versions), workdir.Transfers, func(_, i int) error {
		m, err := s.Version(versions[i]).ReadManifest(ctx)
		if m != nil && m.Fingerprint == versions[i] {
			m.Files, m.Unannounced, all[i] = nil, nil, m
		}
		// Another version may be damaged or archived, which must not cost an analysis its own results.
		// Where that changes what is compared, [Series.Earlier] names it as passed.
		if versions[i] != s.own && fault.IsLasting(ctx, err) {
			return nil
		}
		return err
	})
	return slices.DeleteFunc(all, func(m *workdir.Manifest) bool { return m == nil }), err
}

// The files beside the folders of versions.
const (
	LatestFile = "latest.json"
	IndexFile  = "index.html"
	OrderFile  = "version-order.json"
)
