package pipeline

import (
	"context"
	"fmt"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/input/genenames"
	"github.com/sggm-step/sggm-step/pkg/internal/input/genesets"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/dataset"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/subsets"
	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// sources is everything that an analysis reads, short of the parsed matrix.
type sources struct {
	input       workdir.Source
	sets        []genesets.Set
	contexts    subsets.Contexts
	focus       []string
	setWarnings []string
	// geneNames is nil without --gene-names.
	geneNames *genenames.Table
	// contextSets are those that list the context genes.
	contextSets []genesets.Set
	// fingerprint covers every column that may name the genes of a table of sets. Releases that read only one gave the analysis its earlierFingerprint.
	fingerprint, earlierFingerprint string
}

// identify digests a job's files and options. Where the files lie does not count.
func identify(ctx context.Context, store storage.Store, job Job) (*sources, error) {
	input, err := workdir.DigestTable(ctx, store, job.Input)
	if err != nil {
		return nil, err
	}
	s, o := sources{input: input, focus: job.Options.Subsets.Focus}, job.Options
	if uri := o.Subsets.GeneSets; uri != "" {
		if s.sets, s.setWarnings, err = genesets.Read(ctx, store, uri, o.Input.forTable().Decoding()); err != nil {
			return nil, err
		}
	} else if len(o.Subsets.Genes) > 0 {
		s.sets = []genesets.Set{{Name: subsets.NamedGenes, Genes: trimmed(o.Subsets.Genes)}}
	}
	listDigest, err := s.readContextGenes(ctx, store, o)
	if err != nil {
		return nil, err
	}
	var sheets [3]workdir.Source
	for i, uri := range []string{o.Preprocess.Covariates, o.Findings.Contexts, o.Subsets.GeneNames} {
		if uri == "" {
			continue
		}
		if sheets[i], err = workdir.DigestTable(ctx, store, uri); err != nil {
			return nil, err
		}
	}
	if uri := o.Subsets.GeneNames; uri != "" {
		if s.geneNames, err = genenames.Read(ctx, store, uri, o.Input.forTable().Decoding()); err != nil {
			return nil, err
		}
	}
	covariates, contexts := sheets[0], sheets[1]
	o.Subsets.GeneNames = sheets[2].SHA256

	o.Input, o.Subsets.GeneSets, o.Preprocess.Covariates = o.Input.withoutLimits(), "", ""
	o.Findings = o.Findings.identity(contexts.SHA256, listDigest)
	if s.earlierFingerprint, err = workdir.Fingerprint(s.input, covariates, o, s.sets); err != nil {
		return nil, err
	}
	all := slices.Clone(s.sets)
	for _, set := range slices.Concat(s.sets, s.contextSets) {
		for _, other := range set.Others {
			all = append(all, genesets.Set{Name: set.Name, Genes: other.Genes})
		}
	}
	s.fingerprint, err = workdir.Fingerprint(s.input, covariates, o, all)
	return &s, err
}

// readContextGenes returns a digest of the names, if they come from a file. Any file of gene sets will do, and gives all their genes.
func (s *sources) readContextGenes(ctx context.Context, store storage.Store, o Options) (string, error) {
	s.contexts = subsets.Contexts{All: o.Findings.contextGenes() == allContexts, URI: o.Findings.contextList()}
	if s.contexts.URI == "" {
		return "", nil
	}
	sets, warnings, err := genesets.Read(ctx, store, s.contexts.URI, o.Input.forTable().Decoding())
	if err != nil {
		return "", fmt.Errorf("--context-genes takes neighbours, subset, all, or a file that lists genes: %w", err)
	}
	s.contextSets, s.contexts.Names, s.setWarnings = sets, sortedGenes(sets), append(s.setWarnings, warnings...)
	return workdir.Fingerprint(workdir.Source{}, workdir.Source{}, s.contexts.Names, nil)
}

func sortedGenes(sets []genesets.Set) []string {
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(lists.Map(sets, func(s genesets.Set) []string { return s.Genes })...))))
}

// matchColumns takes the genes of each table of sets from the column that matches the matrix.
func (s *sources) matchColumns(d *dataset.Dataset) {
	for _, sets := range []*[]genesets.Set{&s.sets, &s.contextSets} {
		if len(*sets) == 0 {
			continue
		}
		var column string
		if *sets, column = genesets.Matching(*sets, d.Index()); column != "" {
			d.Remarks.Log.Info("took the genes of a table from " + column + ", which matches the matrix best")
		}
	}
	s.contexts.Names = sortedGenes(s.contextSets)
}

// setsDigest identifies the sets of --gene-sets, and is empty without them.
func (s *sources) setsDigest(o Options) (string, error) {
	if o.Subsets.GeneSets == "" {
		return "", nil
	}
	return workdir.Fingerprint(workdir.Source{}, workdir.Source{}, nil, s.sets)
}

// wanted returns the genes of all sets, the listed context genes and those in focus.
func (s *sources) wanted() []string {
	return append(genesets.AllNames(slices.Concat(s.sets, s.contextSets)), s.focus...)
}

// files returns the flag and the URI of each file that is read beside the matrix. A URI is empty if there is none.
func (o Options) files() [][2]string {
	return [][2]string{
		{"--gene-sets", o.Subsets.GeneSets}, {"--covariates", o.Preprocess.Covariates},
		{"--contexts", o.Findings.Contexts}, {"--context-genes", o.Findings.contextList()}, {"--gene-names", o.Subsets.GeneNames},
	}
}

// refuseOverlap keeps a job from writing over what it reads. isResult knows the paths that it writes in its output.
func refuseOverlap(job Job, isResult func(path string) bool) error {
	output := storage.Absolute(job.Output)
	for _, read := range append([][2]string{{"--input", job.Input}}, job.Options.files()...) {
		flag, uri := read[0], read[1]
		if uri == "" {
			continue
		}
		place := storage.Absolute(uri)
		if storage.LiesIn(output, place) {
			return fault.Usagef("--output %s lies in %s %s, where the results would be read as data: choose a folder outside it", job.Output, flag, uri)
		}
		if path, inside := storage.Rel(output, place); inside && isResult(path) {
			return fault.Usagef("the results would replace %s, which this command reads: choose another --output", uri)
		}
	}
	return nil
}
