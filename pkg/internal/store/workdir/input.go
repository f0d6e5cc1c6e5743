package workdir

import (
	"context"

	"github.com/sggm-step/sggm-step/pkg/internal/links/changes"
)

// inputDocument is input.json.
type inputDocument struct {
	Header
	*changes.Input
}

// InputRecord returns the file in which a version records its input for the next.
func (p *Plan) InputRecord(in *changes.Input) Pending {
	return Pending{InputFile, AsJSON(inputDocument{p.Header, in})}
}

// ReadInput returns nil if the plan names no such record.
func (f Folder) ReadInput(ctx context.Context, p *Plan) (*changes.Input, error) {
	document := inputDocument{Input: &changes.Input{}}
	if has, err := f.readIfPlanned(ctx, p, InputFile, &document, func() bool { return document.Check() == nil }); !has || err != nil {
		return nil, err
	}
	return document.Input, nil
}
