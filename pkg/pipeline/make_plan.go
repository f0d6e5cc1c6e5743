package pipeline

import (
	"bytes"
	"context"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/links/changes"
	"github.com/sggm-step/sggm-step/pkg/internal/links/rewiring"
	"github.com/sggm-step/sggm-step/pkg/internal/links/screen"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/ranks"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/dataset"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/programmes"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/subsets"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/jsonfile"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
	"github.com/sggm-step/sggm-step/pkg/search"
)

// draft is a plan that is not stored yet.
type draft struct {
	*workdir.Plan
	// pending are the files that it rests on, but for the tests of rewiring. Those take a while, so a dry run does without.
	pending  []workdir.Pending
	rewiring rewiringTask
}

// makePlan does the rest of prepare's work on what it has read, in memory.
func makePlan(ctx context.Context, d *dataset.Dataset, job Job, s *sources, method workdir.Method) (_ *draft, err error) {
	var inputGenes []string
	if method >= workdir.SymbolsMethod {
		if inputGenes, err = slices.Clone(d.Genes), d.NameGenes(s.geneNames, s.wanted(), slices.Concat(job.Options.Subsets.Genes, s.focus)); err != nil {
			return nil, err
		}
	}
	if method >= workdir.CaveatsMethod {
		s.matchColumns(d)
	}
	var input *changes.Input
	if job.Versioned && method >= workdir.FindingsMethod {
		input = changes.RecordInput(d.Matrix)
		if input.GeneSets, err = s.setsDigest(job.Options); err != nil {
			return nil, err
		}
	}
	for _, warning := range s.setWarnings {
		d.Remarks.Warn("%s", warning)
	}
	seen := workdir.Preparation{InputGenes: d.Description.Genes, InputSamples: d.Description.Samples, GenesIn: d.Description.GenesIn}
	tied, err := findTiedGenes(ctx, d)
	if err != nil {
		return nil, err
	}
	if err := matchSamples(ctx, d, job.Options); err != nil {
		return nil, err
	}
	zeros, err := findZeros(ctx, d)
	if err != nil {
		return nil, err
	}
	chooser := subsets.NewChooser(d, job.Options.request(s, method))
	surveyed := newSurvey(d, job.Options, method, chooser)
	recipe, err := preprocess(ctx, d, job.Options.steps(), chooser, &seen, surveyed)
	if err != nil {
		return nil, err
	}
	variable := chooser.MostVariable()
	chosen, err := chooser.Subsets(ctx)
	if err != nil {
		return nil, err
	}
	if !job.Options.Search.Impute && d.Description.Missing > 0 {
		warnOfLostSamples(d, chosen)
	}
	tied.warn(d, chosen, chooser.ContextGenes())
	surveyed.warn(d, recipe)
	found, err := findProgrammes(ctx, d, variable, job.Options, chosen, surveyed.librarySizes())
	if err != nil {
		return nil, err
	}
	seen.Warnings, seen.LeftOut, seen.Unusual = d.Remarks.Warnings, d.Remarks.LeftOut, d.Description.UnusualSamples

	seen.Symbols, seen.Unasked = d.Symbols, unasked(inputGenes, chosen, seen.LeftOut)
	var options bytes.Buffer
	if err := jsonfile.Write(&options, job.Options); err != nil {
		return nil, err
	}
	p := &workdir.Plan{Header: workdir.NewHeader(s.fingerprint), Version: Version(), Versioned: job.Versioned, Input: s.input, Options: options.Bytes()}
	p.Method, p.Features, p.Subjects = method, job.Options.features(), d.CountSubjects()
	if surveyed != nil {
		p.Scale = surveyed.scale
	}
	cost := func(genes int) float64 { return search.Cost(genes, len(d.Samples), job.Options.Search.forSearch()) }
	if err := p.SetSubsets(ctx, d.Matrix, chosen, cost, d.Threads); err != nil {
		return nil, err
	}
	p.SetContextGenes(d.Matrix, chooser.ContextGenes(), screen.BlockValues)
	p.Pack(job.Shards)
	files, err := p.SetData(d.Matrix, recipe, seen)
	a := annotations(d, recipe, zeros)
	if method >= workdir.FindingsMethod {
		if a.LibrarySizes = surveyed.librarySizes(); job.Options.Findings.Off { // the test of strata needs only the zeros and the subjects
			a.Contexts, a.Covariates, a.LibrarySizes = nil, nil, nil
		}
		files = append(files, p.AnnotationFiles(a)...)
	}
	if input != nil {
		files = append(files, p.InputRecord(input))
	}
	if a.Programmes = found; found != nil {
		files = append(files, p.ProgrammeFiles(found, variable)...)
	}
	planned := &draft{Plan: p, pending: files}
	if job.Options.pools(method) {
		planned.rewiring = rewiringTask{d, recipe, a, p.Scale, chosen, chooser.Focus(), chooser.ContextGenes(), variable, zeros}
	}
	return planned, err
}

// unasked returns those of the input's genes that are in no subset, although no omission names them.
func unasked(genes []string, chosen []subsets.Subset, leftOut []remarks.Omission) []string {
	isAccounted := map[string]bool{}
	for _, s := range chosen {
		for _, gene := range s.Genes {
			isAccounted[gene] = true
		}
	}
	for _, o := range leftOut {
		isAccounted[o.Name] = isAccounted[o.Name] || o.Kind == remarks.Gene
	}
	return slices.DeleteFunc(genes, func(gene string) bool { return isAccounted[gene] })
}

// annotations keeps the zeros only where preprocessing hides them: a step that treats
// each sample in its own way leaves them no longer tied.
func annotations(d *dataset.Dataset, recipe *expression.Recipe, zeros map[string]workdir.SampleSet) workdir.Annotations {
	a := workdir.Annotations{Contexts: d.Contexts, Covariates: d.Covariates, Subjects: d.Subjects.Labels, Zeros: map[string]workdir.SampleSet{}}
	for _, gene := range d.Genes {
		if set, has := zeros[gene]; has && (recipe.Quantiles != nil || recipe.Covariates != nil) {
			a.Zeros[gene] = set
		}
	}
	return a
}

// findZeros returns the samples in which each gene is at its least value, if there are several.
func findZeros(ctx context.Context, d *dataset.Dataset) (map[string]workdir.SampleSet, error) {
	zeros, sets := map[string]workdir.SampleSet{}, make([]workdir.SampleSet, len(d.Genes))
	err := parallel.For(ctx, len(sets), d.Threads, func(_, g int) error {
		sets[g] = workdir.NewSampleSet(ranks.TiedZeros(d.Gene(g)))
		return nil
	})
	for g, set := range sets {
		if len(set) > 0 {
			zeros[d.Genes[g]] = set
		}
	}
	return zeros, err
}

func requireSamples(d *dataset.Dataset, purpose string) error {
	if len(d.Samples) < minSamples {
		return fault.Inputf("%s has %s, and %s needs %d or more: check the orientation with inspect", d.URI, prose.Count(len(d.Samples), "usable sample"), purpose, minSamples)
	}
	return nil
}

func (o Options) request(s *sources, method workdir.Method) subsets.Request {
	named := len(o.Subsets.Genes) > 0
	r := subsets.Request{
		Sets: s.sets, FromSets: named || o.Subsets.GeneSets != "", Strict: named, Top: o.Subsets.Top, Size: o.Subsets.SubsetSize,
		Filter: o.Preprocess.filter(), Contexts: s.contexts, Focus: o.Subsets.Focus, Partners: rewiring.Partners,
	}
	if o.pools(method) && (o.Findings.Programmes == nil || *o.Findings.Programmes > 0) {
		r.Variable = programmes.MostGenes
	}
	return r
}
