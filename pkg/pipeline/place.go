package pipeline

import (
	"context"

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
func (r *Runner) place(ctx context.Context, job Job, fingerprint string) (place, error) {
	output, renewed := r.folder(job.Output), workdir.Renewed(fingerprint)
	look := func(folder workdir.Folder, fingerprint string) (place, error) {
		contents, err := folder.Contents(ctx)
		return place{folder, contents, fingerprint}, err
	}
	if !job.Versioned {
		p, err := look(output, fingerprint)
		if p.contents.Holds(renewed) {
			p.fingerprint = renewed
		}
		return p, err
	}
	first, err := look(output.Version(fingerprint), fingerprint)
	if err != nil || first.contents.Holds(fingerprint) && first.contents.Method(fingerprint) >= workdir.CurrentMethod {
		return first, err
	}
	// The earlier version may have been deleted since it was renewed.
	second, err := look(output.Version(renewed), renewed)
	if err != nil || second.contents.Holds(renewed) {
		return second, err
	}
	if first.contents.Holds(fingerprint) && first.contents.WasMerged() {
		r.log().Info("this version comes from an earlier method, so it is renewed beside it", "earlier", first.folder.URI)
		return second, nil
	}
	return first, nil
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
