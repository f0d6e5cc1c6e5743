package pipeline

import (
	"context"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
)

// place is the folder that a job works in, with what it holds, and the fingerprint that the analysis has there.
type place struct {
	folder      workdir.Folder
	contents    workdir.Contents
	fingerprint string
}

// place finds a job's folder. A version that an earlier method finished is never
// altered: its renewal has a fingerprint, and so a folder, of its own.
func (r *Runner) place(ctx context.Context, job Job, s *sources) (place, error) {
	output, fingerprints := r.folder(job.Output), workdir.Fingerprints(s.earlierFingerprint, s.fingerprint)
	newest := slices.Index(fingerprints, s.fingerprint)
	if !job.Versioned {
		contents, err := output.Contents(ctx)
		if i := slices.IndexFunc(fingerprints, contents.Holds); i >= 0 {
			newest = i
		}
		return place{output, contents, fingerprints[newest]}, err
	}
	// An earlier version may have been deleted since it was renewed, so the newest that is there counts.
	var places []place
	for i, fingerprint := range fingerprints {
		p := place{folder: output.Version(fingerprint), fingerprint: fingerprint}
		var err error
		if p.contents, err = p.folder.Contents(ctx); err != nil {
			return p, err
		}
		if places = append(places, p); !p.contents.Holds(fingerprint) {
			continue
		}
		if newest = i; p.contents.Method(fingerprint) >= workdir.CurrentMethod {
			return p, nil
		}
	}
	if p := places[newest]; !p.contents.Holds(p.fingerprint) || !p.contents.WasMerged() {
		return p, nil
	}
	r.log().Info("this version comes from an earlier method, so it is renewed beside it", "earlier", places[newest].folder.URI)
	return places[len(places)-1], nil
}

// method is the one to plan with. An analysis that is only repaired keeps its own.
func (p place) method(job Job) workdir.Method {
	if job.Recompute {
		return workdir.CurrentMethod
	}
	return p.contents.Method(p.fingerprint)
}

// features are those that a release must know to go on with an analysis that has these options.
func (o Options) features() []workdir.Feature {
	if o.Findings.contextGenes() == neighbourContexts {
		return nil
	}
	return []workdir.Feature{workdir.ContextGenes}
}

// claim makes way for the files of a new plan.
func (p place) claim(ctx context.Context, job Job, files []workdir.Pending) error {
	if job.Recompute && p.contents.Holds(p.fingerprint) {
		return p.contents.Clear(ctx, job.Overwrite)
	}
	return p.contents.Claim(ctx, p.fingerprint, files, job.Overwrite)
}
