package workdir

import (
	"context"
	"encoding/json"
	"io"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format"
	"github.com/sggm-step/sggm-step/pkg/internal/links/rewiring"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/programmes"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// programmesDocument is programmes.json.
type programmesDocument struct {
	Header
	programmes.Set
	Samples []string `json:"samples"`
}

// rewiringDocument is rewiring.json.
type rewiringDocument struct {
	Header
	*rewiring.Table
}

// compactly is AsJSON without the indents, which would double a file of many numbers.
func compactly(value any) Content {
	return func(w io.Writer) error { return json.NewEncoder(w).Encode(value) }
}

// ProgrammeFiles returns the programmes, and their genes. Those let a later step see whether another cohort has enough of them.
func (p *Plan) ProgrammeFiles(set *programmes.Set, genes *expression.Matrix) []Pending {
	return []Pending{{ProgrammesFile, compactly(programmesDocument{p.Header, *set, genes.Samples})}, {ProgrammeGenesFile, asGenes(genes)}}
}

// RewiringRecord returns the file from which merge makes the table rewiring.
func (p *Plan) RewiringRecord(t *rewiring.Table) Pending {
	return Pending{RewiringFile, compactly(rewiringDocument{p.Header, t})}
}

// readIfPlanned is getPrepared for a file that a plan may lack.
func (f Folder) readIfPlanned(ctx context.Context, p *Plan, path string, value any, isSound func() bool) (isPlanned bool, err error) {
	i := slices.IndexFunc(p.Files, func(file File) bool { return file.Path == path })
	if i < 0 {
		return false, nil
	}
	return true, f.getPrepared(ctx, p.Files[i], value, isSound)
}

// readProgrammes returns none if the analysis has none.
func (f Folder) readProgrammes(ctx context.Context, p *Plan) (set *programmes.Set, samples []string, err error) {
	var d programmesDocument
	if has, err := f.readIfPlanned(ctx, p, ProgrammesFile, &d, func() bool { return d.IsSound(p.Samples) && len(d.Samples) == p.Samples }); !has || err != nil {
		return nil, nil, err
	}
	return &d.Set, d.Samples, nil
}

// ReadProgrammeGenes returns their values by name. The set may be nil.
func (f Folder) ReadProgrammeGenes(ctx context.Context, p *Plan, set *programmes.Set) (map[string][]float64, error) {
	if set == nil {
		return nil, nil
	}
	own := Plan{Files: slices.DeleteFunc(slices.Clone(p.Files), func(file File) bool { return file.Path != ProgrammeGenesFile })}
	if err := f.CheckPrepared(ctx, &own); err != nil {
		return nil, err
	}
	m, err := format.ReadGenes(ctx, f.Store, f.At(ProgrammeGenesFile), lists.Sequence(len(set.Genes)))
	if err != nil {
		return nil, err
	}
	values := map[string][]float64{}
	for g, name := range m.Genes {
		values[name] = m.Gene(g)
	}
	return values, nil
}

// readRewiring returns an empty table if the analysis had no context to test.
func (f Folder) readRewiring(ctx context.Context, p *Plan) (*rewiring.Table, error) {
	d := rewiringDocument{Table: &rewiring.Table{}}
	_, err := f.readIfPlanned(ctx, p, RewiringFile, &d, d.IsSound)
	return d.Table, err
}
