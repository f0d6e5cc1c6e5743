package workdir

import (
	"context"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/changes"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

// inputDocument is input.json.
type inputDocument struct {
	Header
	*changes.Input
}

// InputRecord returns the file in which a version records its input for the next.
func (p *Plan) InputRecord(in *changes.Input) Pending {
	return Pending{InputFile, asJSON(inputDocument{p.Header, in})}
}

// ReadInput returns nil if the plan names no such record.
func (f Folder) ReadInput(ctx context.Context, p *Plan) (*changes.Input, error) {
	i := slices.IndexFunc(p.Files, func(file File) bool { return file.Path == InputFile })
	if i < 0 {
		return nil, nil
	}
	document := inputDocument{Input: &changes.Input{}}
	present, err := f.get(ctx, InputFile, &document)
	if err != nil && !isMissingOrCorrupt(err) {
		return nil, err
	}
	if err != nil || present != p.Files[i] || document.Check() != nil {
		return nil, fault.Inputf("%s is not the file that %s expects: delete it and run prepare again", f.At(InputFile), PlanFile)
	}
	return document.Input, nil
}
