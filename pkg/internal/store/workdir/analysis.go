package workdir

import (
	"context"
	"slices"
	"strconv"

	"github.com/sggm-step/sggm-step/pkg/internal/input/names/symbols"
	"github.com/sggm-step/sggm-step/pkg/internal/links/rewiring"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/programmes"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// Analysis is everything that prepare and fit stored, but for the data.
type Analysis struct {
	Plan        *Plan
	Preparation Preparation
	// Fits[i] is that of Plan.Subsets[i].
	Fits []*Fit
	// Programmes is nil if it has none, and else has the scores of the Samples.
	Programmes *programmes.Set
	Samples    []string
	Rewiring   *rewiring.Table

	planFile File
}

// ReadAnalysis fails unless every subset of the plan is finished.
func (f Folder) ReadAnalysis(ctx context.Context, p *Plan) (a *Analysis, err error) {
	a = &Analysis{Plan: p}
	var damaged []string
	if a.Fits, damaged, err = f.readFits(ctx, p, p.Subsets); err != nil {
		return nil, err
	}
	if err := f.refuseUnfinished(a, damaged); err != nil {
		return nil, err
	}
	if a.Preparation, err = f.readPreparation(ctx); err != nil {
		return nil, err
	}
	var current Header
	if a.planFile, err = f.ReadJSON(ctx, PlanFile, &current); err != nil {
		return nil, err
	}
	if current.Fingerprint != p.Fingerprint || a.Preparation.Fingerprint != p.Fingerprint {
		return nil, fault.Tag(fault.ErrOutputTaken, fault.Usagef("another analysis has written to %s meanwhile: give each its own --output, or use --versioned", f.URI))
	}
	if a.Programmes, a.Samples, err = f.readProgrammes(ctx, p); err != nil {
		return nil, err
	}
	if a.Rewiring, err = f.readRewiring(ctx, p); err != nil {
		return nil, err
	}
	return a, nil
}

// Files describes all that prepare and fit stored.
func (a *Analysis) Files() []File {
	files := append([]File{a.planFile}, a.Plan.Files...)
	for _, fit := range a.Fits {
		files = append(files, fit.file, fit.ModelFile, fit.PlainFile, fit.ValidatedFile)
	}
	return slices.DeleteFunc(files, func(f File) bool { return f.Path == "" })
}

func (f Folder) refuseUnfinished(a *Analysis, damaged []string) error {
	var names, shards []string
	for i, s := range a.Plan.Subsets {
		if a.Fits[i] == nil {
			names, shards = append(names, s.Name), append(shards, strconv.Itoa(s.Shard))
		}
	}
	if len(names) == 0 {
		return nil
	}
	var why string
	if len(damaged) > 0 {
		why = "; the files of " + prose.SomeOf(damaged) + " are damaged"
	}
	return fault.Tag(fault.ErrUnfinished, fault.Inputf("%s lacks %d of %s (%s%s): run fit with --shard %s first",
		f.URI, len(names), prose.Count(len(a.Fits), "subset"), prose.SomeOf(names), why, prose.SomeOf(lists.Distinct(shards))))
}

// Symbols returns the table by which the analysis's genes are shown.
func (a *Analysis) Symbols() *symbols.Table {
	return symbols.New(a.Preparation.Symbols, a.Plan.GeneIDs())
}
