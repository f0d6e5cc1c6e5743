package workdir

import (
	"context"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// Contents is what a folder holds before a stage starts.
type Contents struct {
	folder   Folder
	have     inventory
	plan     *Plan     // nil if it is missing or unreadable
	manifest *Manifest // likewise
	// isCompared says that only its comparison is left to tell that the folder holds the version of its name.
	isCompared bool
}

// Contents looks at the folder.
func (f Folder) Contents(ctx context.Context) (Contents, error) {
	have, err := f.inventory(ctx)
	c := Contents{folder: f, have: have}
	if err != nil || len(have) == 0 {
		return c, err
	}
	if c.plan, err = f.ReadPlan(ctx); err != nil && !IsMissingOrCorrupt(err) {
		return c, err
	}
	if c.manifest, err = f.ReadManifest(ctx); err != nil {
		return c, err
	}
	if c.plan != nil && c.plan.isAltered && c.manifest != nil {
		c.plan = nil
	}
	if c.plan != nil && !c.plan.Versioned || c.plan == nil && !IsFingerprint(f.Name()) {
		maps.DeleteFunc(have, func(path string, _ int64) bool { return slices.Contains(versionFiles, path) })
	}
	if _, has := have[ComparisonFile]; has && c.plan == nil && c.manifest == nil {
		compared, err := f.ReadComparison(ctx, f.Name())
		c.isCompared = compared != nil
		return c, err
	}
	return c, nil
}

// Holds reports whether the folder holds the analysis with this fingerprint, or a part of it.
func (c Contents) Holds(fingerprint string) bool {
	switch {
	case c.plan != nil:
		return c.plan.Fingerprint == fingerprint
	case c.manifest != nil:
		return c.manifest.Fingerprint == fingerprint
	}
	return c.isCompared && c.folder.Name() == fingerprint
}

// HoldsVersion is Holds for an analysis that was planned as a version.
func (c Contents) HoldsVersion(fingerprint string) bool {
	_, recordsInput := c.manifest.file(InputFile)
	return c.Holds(fingerprint) && (c.plan != nil && c.plan.Versioned || recordsInput || c.isCompared)
}

// Unreadable names the plan and the manifest, if they are there and damaged.
func (c Contents) Unreadable() (paths []string) {
	if _, has := c.have[PlanFile]; has && c.plan == nil {
		paths = append(paths, PlanFile)
	}
	if _, has := c.have[ManifestFile]; has && c.manifest == nil {
		paths = append(paths, ManifestFile)
	}
	return paths
}

// Method returns that of the analysis with this fingerprint, or the current one if the folder does not hold it.
func (c Contents) Method(fingerprint string) Method {
	switch {
	case !c.Holds(fingerprint) || c.isCompared:
		return CurrentMethod
	case c.plan != nil:
		return c.plan.Method
	}
	return c.manifest.Method
}

// WasMerged reports whether the folder has a manifest, even if some of its files have been lost since.
func (c Contents) WasMerged() bool { return c.manifest != nil }

// Prepared returns the plan if it is that of this analysis, and every file that it names is
// there. Unless the analysis is finished, they are read, as the later stages rest on them.
func (c Contents) Prepared(ctx context.Context, fingerprint string) (*Plan, error) {
	if c.plan == nil || !c.Holds(fingerprint) || !c.have.holds(c.plan.Files) {
		return nil, nil
	}
	if c.Finished() != nil {
		return c.plan, nil
	}
	damaged, err := c.folder.differing(ctx, c.plan.Files)
	if len(damaged) > 0 {
		c.folder.Warn("repairing files that differ from the plan", "files", prose.SomeOf(damaged))
		return nil, nil
	}
	return c.plan, err
}

// Finished returns the manifest if every file that it names is there, and no subset is to be tried again.
func (c Contents) Finished() *Manifest {
	m := c.manifest
	if c.plan != nil && m != nil && c.Holds(m.Fingerprint) && m.Method == c.plan.Method && c.have.holds(m.Files) && len(m.Crashed) == 0 && !m.UnderRepair {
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
	case c.Holds(fingerprint):
		return c.folder.beginRepair(ctx, fingerprint)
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
	for _, path := range slices.Sorted(maps.Keys(c.have)) {
		if !overwrite && c.plan != nil && isFromLaterMethod(path, c.plan.Method) {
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
		if IsMissingOrCorrupt(err) {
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
		if err := out.deleteAll(ctx, paths); err != nil {
			return err
		}
	}
	for _, file := range middle {
		if strings.HasPrefix(file, "subsets/") {
			out.removeEmpty(path.Dir(file))
		}
	}
	return nil
}
