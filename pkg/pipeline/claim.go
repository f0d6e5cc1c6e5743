package pipeline

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/parallel"
	"github.com/sggm-step/sggm-step/pkg/internal/prose"
	"github.com/sggm-step/sggm-step/pkg/internal/storage"
)

// occupant is what a folder holds before a stage starts.
type occupant struct {
	have     inventory
	plan     *plan     // nil if it is missing or unreadable
	manifest *manifest // likewise
}

func (f folder) occupant(ctx context.Context) (occupant, error) {
	have, err := f.inventory(ctx)
	o := occupant{have: have}
	if err != nil || len(have) == 0 {
		return o, err
	}
	if o.plan, err = f.readPlan(ctx); err != nil && !lacking(err) {
		return o, err
	}
	var m manifest
	switch _, err := f.get(ctx, manifestFile, &m); {
	case err == nil:
		o.manifest = &m
	case !lacking(err):
		return o, err
	}
	return o, nil
}

// is reports whether the folder holds the analysis with this fingerprint, or a part of it.
func (o occupant) is(fingerprint string) bool {
	if o.plan != nil {
		return o.plan.Fingerprint == fingerprint
	}
	return o.manifest != nil && o.manifest.Fingerprint == fingerprint
}

// finished returns the manifest if every file that it names is there.
func (o occupant) finished() *manifest {
	if o.plan != nil && o.manifest != nil && o.is(o.manifest.Fingerprint) && o.have.holds(o.manifest.Files) {
		return o.manifest
	}
	return nil
}

// refuseResults fails if the folder holds more than a killed prepare leaves.
func (o occupant) refuseResults(out folder) error {
	if o.plan != nil {
		return fault.Usagef("%s holds a different analysis (of %s, fingerprint %s): the data or the options are not the same; choose another --output, add --versioned to keep both, or add --overwrite to replace it",
			out.uri, o.plan.Input.URI, o.plan.Fingerprint)
	}
	for _, path := range slices.Sorted(maps.Keys(o.have)) {
		if !slices.Contains(preparedFiles, path) {
			return refuseFile(out.at(path))
		}
	}
	return nil
}

// refuseLeftovers fails unless the files in a folder without a plan are the very
// ones that are about to be written, as they are after a killed prepare.
func (o occupant) refuseLeftovers(ctx context.Context, out folder, files []pending) error {
	for _, path := range slices.Sorted(maps.Keys(o.have)) {
		i := slices.IndexFunc(files, func(p pending) bool { return p.path == path })
		if i < 0 {
			return refuseFile(out.at(path))
		}
		wanted, err := describe(path, files[i].content, io.Discard)
		if err != nil {
			return err
		}
		present, err := describe(path, stored(ctx, out.store, out.at(path)), io.Discard)
		if err != nil {
			return err
		}
		if present != wanted {
			return refuseFile(out.at(path))
		}
	}
	return nil
}

func refuseFile(uri string) error {
	return fault.Usagef("%s is in the way, and is not from this analysis: choose another --output, or add --overwrite to replace it", uri)
}

// evict deletes an analysis and nothing else. The manifest goes first and the
// plan last, so a folder that is half cleared never looks finished or unowned.
func (o occupant) evict(ctx context.Context, out folder) error {
	var first, middle, last []string
	for path := range o.have {
		switch path {
		case manifestFile:
			first = append(first, path)
		case planFile:
			last = append(last, path)
		default:
			middle = append(middle, path)
		}
	}
	for _, paths := range [][]string{first, middle, last} {
		err := parallel.For(ctx, len(paths), transfers, func(_, i int) error { return out.store.Delete(ctx, out.at(paths[i])) })
		if err != nil {
			return err
		}
	}
	for _, file := range middle {
		if strings.HasPrefix(file, "subsets/") && !storage.IsS3(out.uri) {
			// This fails, as it should, if the user keeps something else in the subset's folder.
			_ = out.store.Delete(ctx, out.at(path.Dir(file)))
		}
	}
	return nil
}

// refuseOverlap keeps a job from writing over what it reads.
func refuseOverlap(job Job, output string) error {
	output = storage.Absolute(output)
	for _, read := range [][2]string{
		{"--input", job.Input}, {"--gene-sets", job.Options.Subsets.GeneSets}, {"--covariates", job.Options.Preprocess.Covariates},
	} {
		flag, uri := read[0], read[1]
		if uri == "" {
			continue
		}
		place := storage.Absolute(uri)
		if storage.LiesIn(output, place) {
			return fault.Usagef("--output %s lies in %s %s, where the results would be read as data: choose a folder outside it", job.Output, flag, uri)
		}
		if path, inside := storage.Rel(output, place); inside && ours(path) {
			return fault.Usagef("the results would replace %s, which this analysis reads: choose another --output", uri)
		}
	}
	return nil
}

// locate returns the folder of the analysis at uri, with its plan. That is uri
// itself or, above versioned analyses, the only unfinished one, or else the latest.
func (r *Runner) locate(ctx context.Context, uri string) (folder, *plan, error) {
	out := folder{r.store(), uri}
	if err := requiredURI("output", uri); err != nil {
		return out, nil, err
	}
	p, err := out.readPlan(ctx)
	if !errors.Is(err, fs.ErrNotExist) {
		return out, p, err
	}
	versions, err := out.unfinishedVersions(ctx)
	if err != nil {
		return out, nil, err
	}
	if len(versions) > 1 {
		return out, nil, fault.Usagef("%s holds several unfinished analyses (%s): give the folder that prepare printed", uri, prose.SomeOf(versions))
	}
	if len(versions) == 0 {
		var l latest
		if _, err := out.get(ctx, latestFile, &l); err != nil && !lacking(err) {
			return out, nil, err
		}
		if !isFingerprint(l.Fingerprint) {
			return out, nil, fault.Inputf("%s does not exist: run prepare with this --output first", out.at(planFile))
		}
		versions = append(versions, l.Fingerprint)
	}
	out.uri = out.at(versions[0])
	p, err = out.readPlan(ctx)
	return out, p, err
}

func (f folder) unfinishedVersions(ctx context.Context) ([]string, error) {
	entries, err := f.store.List(ctx, f.uri)
	var planned, finished []string
	for _, entry := range entries {
		path, _ := storage.Rel(f.uri, entry.URI)
		switch version, name, _ := strings.Cut(path, "/"); {
		case !isFingerprint(version):
		case name == planFile:
			planned = append(planned, version)
		case name == manifestFile:
			finished = append(finished, version)
		}
	}
	return slices.DeleteFunc(planned, func(version string) bool { return slices.Contains(finished, version) }), err
}
