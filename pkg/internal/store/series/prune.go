package series

import (
	"context"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// split parts the finished versions, oldest first, into those that stay and the others.
// The series' own stays even if newer ones have overtaken it, as its results are yet to be handed on.
func (s Series) split(versions []*workdir.Manifest, keep int) (kept, excess []*workdir.Manifest) {
	for i, m := range versions {
		if keep > 0 && i < len(versions)-keep && m.Fingerprint != s.own {
			excess = append(excess, m)
		} else {
			kept = append(kept, m)
		}
	}
	return kept, excess
}

// prune deletes the finished versions that are not to stay.
func (s Series) prune(ctx context.Context) error {
	o, err := s.readOrder(ctx)
	if err != nil || o.Keep == 0 {
		return err
	}
	versions, err := s.manifests(ctx, o.fingerprints())
	if err != nil {
		return err
	}
	_, excess := s.split(versions, o.Keep)
	for _, m := range excess {
		if m.Fingerprint == o.latest {
			continue
		}
		folder := s.Version(m.Fingerprint)
		spared, err := folder.DeleteFinished(ctx)
		if err != nil {
			return err
		}
		if len(spared) > 0 {
			s.Warn("deleted an old version, but for files that were changed since", "version", folder.URI, "files", prose.SomeOf(spared))
		} else if s.Log != nil {
			s.Log.Info("deleted an old version", "version", folder.URI)
		}
		if err := s.forget(ctx, m.Fingerprint); err != nil {
			return err
		}
	}
	return nil
}

// forget takes a version out of the order, which another run may have changed during the deletion.
func (s Series) forget(ctx context.Context, fingerprint string) error {
	o, err := s.readOrder(ctx)
	if err != nil {
		return err
	}
	o.Requests = slices.DeleteFunc(o.Requests, func(r request) bool { return r.Fingerprint == fingerprint })
	return s.writeOrder(ctx, o)
}
