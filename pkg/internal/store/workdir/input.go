package workdir

import (
	"context"
	"slices"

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
	i := slices.IndexFunc(p.Files, func(file File) bool { return file.Path == InputFile })
	if i < 0 {
		return nil, nil
	}
	document := inputDocument{Input: &changes.Input{}}
	if err := f.getPrepared(ctx, p.Files[i], &document, func() bool { return document.Check() == nil }); err != nil {
		return nil, err
	}
	return document.Input, nil
}
