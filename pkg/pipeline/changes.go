package pipeline

import (
	"context"
	"fmt"
	"hash/crc32"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/links/changes"
	"github.com/sggm-step/sggm-step/pkg/internal/links/replication"
	"github.com/sggm-step/sggm-step/pkg/internal/output/results"
	"github.com/sggm-step/sggm-step/pkg/internal/store/series"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// addChanges adds a version's comparison to its results and its manifest. A version that was
// compared before keeps that comparison. isLost says that it is not stored, and cannot be made again.
func (r *Runner) addChanges(ctx context.Context, a *analysis, history *workdir.History, found *results.Results, m *workdir.Manifest) (isLost bool, err error) {
	if !a.plan.Versioned || a.plan.Method < workdir.FindingsMethod {
		return false, nil
	}
	record, err := a.folder.ReadComparison(ctx, a.plan.Fingerprint)
	if err != nil {
		return false, err
	}
	if digest := found.Version().Digest(); record == nil || record.Results != digest {
		comparison, isLost, err := r.compareAnew(ctx, a, history, record, found)
		if err != nil {
			return false, err
		}
		if isLost {
			found.SetChanges(nil)
			if m.Files = history.Changes(); history.Manifest != nil {
				m.Earlier, m.Unannounced = history.Manifest.Earlier, history.Manifest.Unannounced
			}
			return true, nil
		}
		record = &workdir.Comparison{Header: a.plan.Header, Results: digest, Changes: comparison}
	}
	if found.SetChanges(record.Changes); record.Changes != nil {
		m.Earlier, m.Unannounced = record.Changes.Earlier, record.Changes.Unannounced
	}
	file, err := a.folder.WriteComparison(ctx, record)
	m.Files = []workdir.File{file}
	return false, err
}

// compareAnew compares a version with the one that its outdated record or its manifest names, or
// else with the one before it in its series. The comparison is nil for a first version.
func (r *Runner) compareAnew(ctx context.Context, a *analysis, history *workdir.History, outdated *workdir.Comparison, found *results.Results) (c *changes.Comparison, isLost bool, err error) {
	versions, inSeries := series.Of(a.folder, a.plan)
	earlier, passed, isSure := "", []string(nil), true
	switch {
	case !inSeries:
	case outdated != nil && outdated.Changes != nil:
		earlier = outdated.Changes.Earlier
	case outdated != nil || history.WasFirst():
	case history.Manifest != nil:
		earlier = history.Manifest.Earlier
	default:
		if earlier, passed, err = versions.Earlier(ctx, history.WasCompared()); err != nil {
			return nil, false, err
		}
		isSure = false
	}
	if earlier == "" {
		return nil, history.WasCompared(), nil
	}
	c, unreadable, err := r.compare(ctx, versions.Version(earlier), a, found)
	if err != nil {
		return nil, false, err
	}
	if unreadable != nil {
		c, isSure = changes.Unreadable(earlier, unreadable, found.Version()), false
	}
	if history.WasCompared() && !isSure {
		found.SetChanges(c)
		isSame, err := history.Reproduces(a.resultFiles(found))
		return c, !isSame, err
	}
	if unreadable != nil {
		r.log().Warn("the earlier version cannot be read, so nothing is compared", "version", earlier, "cause", unreadable)
	}
	if len(passed) > 0 {
		r.log().Warn("the version before this one cannot be read, so an older one is compared", "version", passed[0], "compared", earlier)
		c.Limits = append(c.Limits, fmt.Sprintf("The version before this one, %s, is gone or cannot be read. So this is a comparison with the older version %s.", passed[0], earlier))
	}
	return c, false, nil
}

// compare only reads the earlier version. If that cannot be done for good, unreadable says why.
func (r *Runner) compare(ctx context.Context, folder workdir.Folder, a *analysis, found *results.Results) (c *changes.Comparison, unreadable, err error) {
	earlier, genes, err := r.earlierVersion(ctx, folder, a, found)
	if fault.IsLasting(ctx, err) {
		return nil, err, nil
	} else if err != nil {
		return nil, nil, err
	}
	this, err := a.version(ctx, found, genes)
	if err != nil {
		return nil, nil, err
	}
	c, err = changes.Compare(ctx, earlier, this, r.threads())
	return c, nil, err
}

// earlierVersion also returns the genes that a comparison with this analysis needs.
func (r *Runner) earlierVersion(ctx context.Context, folder workdir.Folder, this *analysis, found *results.Results) (*changes.Version, []string, error) {
	a, earlier, err := r.openFinished(ctx, folder)
	if err != nil {
		return nil, nil, err
	}
	theirs := a.genes()
	common := lists.Keep(theirs, lists.Map(theirs, lists.Among(this.genes())))
	genes := slices.Concat(found.TargetGenes(), earlier.TargetGenes(), lists.Spaced(common, replication.ProfileGenes))
	v, err := a.version(ctx, earlier, genes)
	if err != nil {
		return nil, nil, err
	}
	m, err := folder.ReadManifest(ctx)
	if m != nil {
		v.Unannounced = m.Unannounced
	}
	return v, genes, err
}

// version returns the analysis for a comparison, with the values of some genes.
func (a *analysis) version(ctx context.Context, found *results.Results, genes []string) (v *changes.Version, err error) {
	v = found.Version()
	v.Options = a.options.byFlag(listText(slices.Sorted(slices.Values(slices.Concat(a.contextBlocks()...)))))
	if v.Input, err = a.folder.ReadInput(ctx, a.plan); err != nil {
		return nil, err
	}
	v.Cohort, v.Covariates, err = a.wholeCohort(ctx, genes, found)
	return v, err
}

// listText names a short list in full. A long one gets a digest, so that two lists never read alike.
func listText(names []string) string {
	short, full := prose.SomeOf(names), strings.Join(names, ", ")
	if short == full {
		return full
	}
	return fmt.Sprintf("%s (list %08x)", short, crc32.ChecksumIEEE([]byte(full)))
}
