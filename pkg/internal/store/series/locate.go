package series

import (
	"context"
	"errors"
	"io/fs"
	"slices"
	"strings"
	"time"

	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// Latest is latest.json, which points at the versioned analysis that was last asked for.
type Latest struct {
	workdir.Header
	// Path is the analysis's folder, from that of latest.json.
	Path     string         `json:"path"`
	Finished time.Time      `json:"finished"`
	Input    workdir.Source `json:"input"`
}

// ReadLatest returns the fingerprint that latest.json points at, or "" if there is none.
func ReadLatest(ctx context.Context, f workdir.Folder) (string, error) {
	var l Latest
	if _, err := f.ReadJSON(ctx, LatestFile, &l); err != nil && !workdir.IsMissingOrCorrupt(err) {
		return "", err
	}
	if !workdir.IsFingerprint(l.Fingerprint) || l.Path != l.Fingerprint {
		return "", nil
	}
	return l.Fingerprint, nil
}

// LocateFinished returns the folder of the finished analysis at f, with its plan. That is f itself or else the latest version below it.
func LocateFinished(ctx context.Context, f workdir.Folder) (workdir.Folder, *workdir.Plan, error) {
	p, err := f.ReadPlan(ctx)
	if errors.Is(err, fs.ErrNotExist) {
		var latest string
		if latest, err = ReadLatest(ctx, f); err == nil && latest == "" {
			return f, nil, fault.Tag(fault.ErrUnfinished, fault.Inputf("%s holds no finished analysis, as it has neither %s nor %s: give the --output of a run", f.URI, workdir.PlanFile, LatestFile))
		} else if err == nil {
			f = f.Version(latest)
			p, err = f.ReadPlan(ctx)
		}
	}
	if err != nil {
		return f, nil, err
	}
	m, err := f.ReadManifest(ctx)
	if err == nil && (m == nil || m.Fingerprint != p.Fingerprint) {
		err = fault.Tag(fault.ErrUnfinished, fault.Inputf("the analysis in %s is not finished, as it has no %s: run it to its end first", f.URI, workdir.ManifestFile))
	}
	return f, p, err
}

// Locate returns the folder of the analysis at f, with its plan. That is f itself
// or, above versioned analyses, the only unfinished one, or else the latest.
func Locate(ctx context.Context, f workdir.Folder) (workdir.Folder, *workdir.Plan, error) {
	p, err := f.ReadPlan(ctx)
	if !errors.Is(err, fs.ErrNotExist) {
		return f, p, err
	}
	planned, finished, err := listVersions(ctx, f)
	versions := slices.DeleteFunc(planned, func(version string) bool { return slices.Contains(finished, version) })
	if err != nil {
		return f, nil, err
	}
	if len(versions) > 1 {
		return f, nil, fault.Usagef("%s holds several unfinished analyses (%s): give the folder that prepare printed", f.URI, prose.SomeOf(versions))
	}
	if len(versions) == 0 {
		latest, err := ReadLatest(ctx, f)
		if err != nil {
			return f, nil, err
		}
		if latest == "" {
			return f, nil, fault.Tag(fault.ErrUnfinished, fault.Inputf("%s does not exist: run prepare with this --output first", f.At(workdir.PlanFile)))
		}
		versions = append(versions, latest)
	}
	version := f.Version(versions[0])
	p, err = version.ReadPlan(ctx)
	return version, p, err
}

// listVersions returns the fingerprints of the versions below f that have a plan, and of those that have a manifest.
func listVersions(ctx context.Context, f workdir.Folder) (planned, finished []string, err error) {
	entries, err := f.Store.List(ctx, f.URI)
	for _, entry := range entries {
		path, _ := storage.Rel(f.URI, entry.URI)
		switch version, name, _ := strings.Cut(path, "/"); {
		case !workdir.IsFingerprint(version):
		case name == workdir.PlanFile:
			planned = append(planned, version)
		case name == workdir.ManifestFile:
			finished = append(finished, version)
		}
	}
	return planned, finished, err
}

// Published returns the finished versions below f that latest.json has pointed at, oldest first.
func Published(ctx context.Context, f workdir.Folder) ([]*workdir.Manifest, error) {
	s := Series{Folder: f}
	o, err := s.readOrder(ctx)
	if err != nil {
		return nil, err
	}
	o.Requests = slices.DeleteFunc(o.Requests, func(r request) bool { return !r.Published })
	return s.manifests(ctx, o.fingerprints())
}
