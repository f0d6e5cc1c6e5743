package pipeline

import (
	"context"
	"fmt"
	"hash/crc32"
	"reflect"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/changes"
	"github.com/sggm-step/sggm-step/pkg/internal/replication"
	"github.com/sggm-step/sggm-step/pkg/internal/results"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"github.com/sggm-step/sggm-step/pkg/internal/workdir"
)

// compareWithEarlier adds a version's changes to its results and its manifest. It only reads the earlier version.
func (r *Runner) compareWithEarlier(ctx context.Context, a *analysis, found *results.Results, m *workdir.Manifest) (err error) {
	series, isVersion := a.folder.Series(a.plan)
	if !isVersion || a.plan.Method < workdir.FindingsMethod {
		return nil
	}
	if m.Earlier, err = series.Earlier(ctx); err != nil {
		return err
	}
	if m.Earlier == "" {
		found.SetChanges(nil)
		return a.folder.DeleteChanges(ctx)
	}
	var comparison *changes.Comparison
	earlier, genes, err := r.earlierVersion(ctx, series.Version(m.Earlier), a, found)
	switch {
	case fault.IsLasting(ctx, err):
		r.log().Warn("the earlier version cannot be read, so nothing is compared", "version", m.Earlier, "cause", err)
		comparison = changes.Unreadable(m.Earlier, err, found.Version())
	case err != nil:
		return err
	default:
		this, err := a.version(ctx, found, genes)
		if err != nil {
			return err
		}
		if comparison, err = changes.Compare(ctx, earlier, this, r.threads()); err != nil {
			return err
		}
	}
	found.SetChanges(comparison)
	m.Unannounced = comparison.Unannounced
	return nil
}

// earlierVersion also returns the genes that a comparison with this analysis needs.
func (r *Runner) earlierVersion(ctx context.Context, folder workdir.Folder, this *analysis, found *results.Results) (*changes.Version, []string, error) {
	a, earlier, err := r.openFinished(ctx, folder)
	if err != nil {
		return nil, nil, err
	}
	theirs := a.genes()
	common := lists.Keep(theirs, lists.Map(theirs, lists.Among(this.genes())))
	genes := slices.Concat(found.SubjectGenes(), earlier.SubjectGenes(), lists.Spaced(common, replication.ProfileGenes))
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
	v.Cohort, v.Covariates, err = a.cohort(ctx, genes)
	return v, err
}

// byFlag returns the options that decide a result, by the names of their flags. Those that are not set are
// empty. A file is only said to be given: its place does not count, and its content is compared apart.
// A list of context genes goes by its usable genes, which listDigest names.
func (o Options) byFlag(listDigest string) map[string]string {
	o.Input, o.Findings = o.Input.withoutLimits(), o.Findings.identity(o.Findings.Contexts, listDigest)
	for _, uri := range []*string{&o.Subsets.GeneSets, &o.Preprocess.Covariates, &o.Findings.Contexts} {
		if *uri != "" {
			*uri = "given"
		}
	}
	flags := map[string]string{}
	for _, group := range reflect.ValueOf(o).Fields() {
		for field, value := range group.Fields() {
			name, _, _ := strings.Cut(strings.ReplaceAll(field.Tag.Get("json"), "_", "-"), ",")
			if name == "off" {
				name = "no-findings"
			}
			switch v := value.Interface().(type) {
			case []string:
				flags[name] = listText(v)
			case bool:
				flags[name] = map[bool]string{true: "set"}[v]
			default:
				if flags[name] = fmt.Sprint(v); v == Auto {
					flags[name] = "auto"
				}
			}
		}
	}
	return flags
}

// listText names a short list in full. A long one gets a digest, so that two lists never read alike.
func listText(names []string) string {
	short, full := prose.SomeOf(names), strings.Join(names, ", ")
	if short == full {
		return full
	}
	return fmt.Sprintf("%s (list %08x)", short, crc32.ChecksumIEEE([]byte(full)))
}
