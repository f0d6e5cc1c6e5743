package workdir

import (
	"context"
	"errors"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/sggm-step/sggm-step/pkg/internal/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// Latest is latest.json, which points at the versioned analysis that was last asked for.
type Latest struct {
	Header
	// Path is the analysis's folder, from that of latest.json.
	Path     string    `json:"path"`
	Finished time.Time `json:"finished"`
	Input    Source    `json:"input"`
}

// Version returns the folder of one versioned analysis below f.
func (f Folder) Version(fingerprint string) Folder { return Folder{f.Store, f.At(fingerprint)} }

// Publish points latest.json at the finished analysis in f, if that is versioned.
func (f Folder) Publish(ctx context.Context, p *Plan, m *Manifest) error {
	// A versioned folder that was copied elsewhere has no say in its new parent.
	if !p.Versioned || filepath.Base(storage.Absolute(f.URI)) != p.Fingerprint {
		return nil
	}
	pointer := Latest{NewHeader(p.Fingerprint), p.Fingerprint, m.Finished, m.Input}
	_, err := Folder{f.Store, storage.Parent(f.URI)}.put(ctx, LatestFile, asJSON(pointer))
	return err
}

// Locate returns the folder of the analysis at f, with its plan. That is f itself
// or, above versioned analyses, the only unfinished one, or else the latest.
func (f Folder) Locate(ctx context.Context) (Folder, *Plan, error) {
	p, err := f.readPlan(ctx)
	if !errors.Is(err, fs.ErrNotExist) {
		return f, p, err
	}
	versions, err := f.unfinishedVersions(ctx)
	if err != nil {
		return f, nil, err
	}
	if len(versions) > 1 {
		return f, nil, fault.Usagef("%s holds several unfinished analyses (%s): give the folder that prepare printed", f.URI, prose.SomeOf(versions))
	}
	if len(versions) == 0 {
		var l Latest
		if _, err := f.get(ctx, LatestFile, &l); err != nil && !isMissingOrCorrupt(err) {
			return f, nil, err
		}
		if !isFingerprint(l.Fingerprint) {
			return f, nil, fault.Tag(fault.ErrUnfinished, fault.Inputf("%s does not exist: run prepare with this --output first", f.At(PlanFile)))
		}
		versions = append(versions, l.Fingerprint)
	}
	version := f.Version(versions[0])
	p, err = version.readPlan(ctx)
	return version, p, err
}

func (f Folder) unfinishedVersions(ctx context.Context) ([]string, error) {
	entries, err := f.Store.List(ctx, f.URI)
	var planned, finished []string
	for _, entry := range entries {
		path, _ := storage.Rel(f.URI, entry.URI)
		switch version, name, _ := strings.Cut(path, "/"); {
		case !isFingerprint(version):
		case name == PlanFile:
			planned = append(planned, version)
		case name == ManifestFile:
			finished = append(finished, version)
		}
	}
	return slices.DeleteFunc(planned, func(version string) bool { return slices.Contains(finished, version) }), err
}
