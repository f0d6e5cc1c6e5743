package workdir

import (
	"context"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

// Contents is what a folder holds before a stage starts.
type Contents struct {
	folder   Folder
	have     inventory
	plan     *Plan     // nil if it is missing or unreadable
	manifest *Manifest // likewise
}

// Contents looks at the folder.
func (f Folder) Contents(ctx context.Context) (Contents, error) {
	have, err := f.inventory(ctx)
	c := Contents{folder: f, have: have}
	if err != nil || len(have) == 0 {
		return c, err
	}
	if c.plan, err = f.readPlan(ctx); err != nil && !isMissingOrCorrupt(err) {
		return c, err
	}
	if c.plan != nil && !c.plan.Versioned || c.plan == nil && !isFingerprint(f.name()) {
		maps.DeleteFunc(have, func(path string, _ int64) bool { return slices.Contains(versionFiles, path) })
	}
	c.manifest, err = f.ReadManifest(ctx)
	return c, err
}

// Holds reports whether the folder holds the analysis with this fingerprint, or a part of it.
func (c Contents) Holds(fingerprint string) bool {
	if c.plan != nil {
		return c.plan.Fingerprint == fingerprint
	}
	return c.manifest != nil && c.manifest.Fingerprint == fingerprint
}

// Method returns that of the analysis with this fingerprint, or the current one if the folder does not hold it.
func (c Contents) Method(fingerprint string) Method {
	switch {
	case !c.Holds(fingerprint):
		return CurrentMethod
	case c.plan != nil:
		return c.plan.Method
	}
	return c.manifest.Method
}

// WasMerged reports whether the folder has a manifest, even if some of its files have been lost since.
func (c Contents) WasMerged() bool { return c.manifest != nil }

// Prepared returns the plan if it is that of this analysis, and every file that it names is there.
func (c Contents) Prepared(fingerprint string) *Plan {
	if c.plan != nil && c.Holds(fingerprint) && c.have.holds(c.plan.Files) {
		return c.plan
	}
	return nil
}

// Finished returns the manifest if every file that it names is there, and no subset is to be tried again.
func (c Contents) Finished() *Manifest {
	m := c.manifest
	if c.plan != nil && m != nil && c.Holds(m.Fingerprint) && m.Method == c.plan.Method && c.have.holds(m.Files) && len(m.Crashed) == 0 {
		return m
	}
	return nil
}

// RefuseOthers fails if the folder holds another analysis, or a file that not even
// a killed prepare leaves. It lets a job fail before it has parsed its input.
func (c Contents) RefuseOthers(fingerprint string) error {
	if c.Holds(fingerprint) {
		return nil
	}
	if c.plan != nil {
		return fault.Tag(fault.ErrOutputTaken, fault.Usagef("%s holds a different analysis (of %s, fingerprint %s): the data or the options are not the same; choose another --output, add --versioned to keep both, or add --overwrite to replace it",
			c.folder.URI, c.plan.Input.URI, c.plan.Fingerprint))
	}
	for _, path := range slices.Sorted(maps.Keys(c.have)) {
		if !slices.Contains(preparedFiles, path) {
			return c.refuseFile(path)
		}
	}
	return nil
}

// Claim makes way for the files of a new plan. Only with overwrite does that cost another analysis.
func (c Contents) Claim(ctx context.Context, fingerprint string, files []Pending, overwrite bool) error {
	switch {
	case c.Holds(fingerprint) && c.manifest != nil:
		return c.folder.reopen(ctx)
	case c.Holds(fingerprint):
		return nil
	case overwrite:
		return c.evict(ctx)
	}
	for _, path := range slices.Sorted(maps.Keys(c.have)) {
		leftover, err := c.isLeftover(ctx, path, fingerprint, files)
		if err != nil {
			return err
		}
		if !leftover {
			return c.refuseFile(path)
		}
	}
	return nil
}

// Clear deletes the results of the analysis in the folder, so that all is searched again.
// The plan stays until the next one replaces it, so the folder never looks unowned.
func (c Contents) Clear(ctx context.Context, overwrite bool) error {
	for _, path := range inBothFormats(FindingsTable) {
		// The first method wrote no such table, so this one is the user's.
		if _, present := c.have[path]; present && !overwrite && c.plan != nil && c.plan.Method == FirstMethod {
			return c.refuseFile(path)
		}
	}
	c.have = maps.Clone(c.have)
	delete(c.have, PlanFile)
	return c.evict(ctx)
}

// isLeftover reports whether a file in a folder without a plan is one of those
// that are about to be written, as it is after a killed prepare.
func (c Contents) isLeftover(ctx context.Context, path, fingerprint string, files []Pending) (bool, error) {
	i := slices.IndexFunc(files, func(p Pending) bool { return p.Path == path })
	if i < 0 {
		return false, nil
	}
	if path == PreparationFile {
		// Its words can differ between releases, but it names its analysis.
		seen, err := c.folder.readPreparation(ctx)
		if isMissingOrCorrupt(err) {
			return false, nil
		}
		return seen.Fingerprint == fingerprint, err
	}
	return c.folder.hasWritten(ctx, files[i])
}

func (c Contents) refuseFile(path string) error {
	return fault.Tag(fault.ErrOutputTaken,
		fault.Usagef("%s is in the way, and is not from this analysis: choose another --output, or add --overwrite to replace it", c.folder.At(path)))
}

// evict deletes an analysis and nothing else. The manifest goes first and the
// plan last, so a folder that is half cleared never looks finished or unowned.
func (c Contents) evict(ctx context.Context) error {
	out := c.folder
	var first, middle, last []string
	for path := range c.have {
		switch path {
		case ManifestFile:
			first = append(first, path)
		case PlanFile:
			last = append(last, path)
		default:
			middle = append(middle, path)
		}
	}
	for _, paths := range [][]string{first, middle, last} {
		err := parallel.For(ctx, len(paths), Transfers, func(_, i int) error { return out.Store.Delete(ctx, out.At(paths[i])) })
		if err != nil {
			return err
		}
	}
	for _, file := range middle {
		if strings.HasPrefix(file, "subsets/") && !storage.IsS3(out.URI) {
			// This fails, as it should, if the user keeps something else in the subset's folder.
			_ = out.Store.Delete(ctx, out.At(path.Dir(file)))
		}
	}
	return nil
}
