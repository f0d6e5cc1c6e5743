package workdir

import (
	"context"
	"maps"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
)

// DeleteDamaged reads every file that the manifest confirms, and deletes those whose digest differs. Each
// stage then makes them anew, as it does a file that is missing. It returns their paths, and what is left.
func (c Contents) DeleteDamaged(ctx context.Context) ([]string, Contents, error) {
	if c.manifest == nil {
		return nil, c, nil
	}
	damaged, err := c.folder.differing(ctx, slices.DeleteFunc(slices.Clone(c.manifest.Files), func(f File) bool {
		_, present := c.have[f.Path]
		return !present
	}))
	if err != nil {
		return nil, c, err
	}
	c.have = maps.Clone(c.have)
	for _, path := range damaged {
		delete(c.have, path)
	}
	if slices.Contains(damaged, PlanFile) {
		c.plan = nil
	}
	return damaged, c, c.folder.deleteAll(ctx, damaged)
}

// RemoveDrafts deletes the half-written files that killed runs have left in the folders of an analysis.
func (f Folder) RemoveDrafts(p *Plan) {
	storage.RemoveAbandonedDrafts(f.URI)
	storage.RemoveAbandonedDrafts(f.At("fits"))
	for _, s := range p.Subsets {
		storage.RemoveAbandonedDrafts(storage.Parent(f.At(ModelFile(s.ID))))
	}
}

// beginRepair keeps a merged analysis from looking finished once a lost file is back, with a digest
// that its manifest does not know. The manifest stays, as it says what the repair has to restore.
func (f Folder) beginRepair(ctx context.Context, fingerprint string) error {
	m, err := f.ReadManifest(ctx)
	if m == nil || m.Fingerprint != fingerprint || m.UnderRepair {
		return err
	}
	m.UnderRepair = true
	return f.writeManifest(ctx, m)
}
