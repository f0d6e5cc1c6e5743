package pipeline

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/charset"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/jsonfile"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// readLimited reads a file of the user's choosing, up to the limit on a model's size.
func readLimited(ctx context.Context, store storage.Store, uri string, o InputOptions) ([]byte, error) {
	object, err := store.Open(ctx, uri)
	if err != nil {
		return nil, err
	}
	defer object.Close()
	if object.Size() > o.modelLimit() {
		return nil, fault.Inputf("%s has %d bytes, and a model may have %d: check the URI, or raise --max-model-bytes", uri, object.Size(), o.modelLimit())
	}
	text := make([]byte, object.Size())
	_, err = io.ReadFull(io.NewSectionReader(object, 0, object.Size()), text)
	return text, err
}

// readModel reads a model.json of the user's choosing.
func readModel(ctx context.Context, store storage.Store, uri string, o InputOptions) (*sggm.Model, error) {
	text, err := readLimited(ctx, store, uri, o)
	if err != nil {
		return nil, err
	}
	model, err := sggm.ReadModel(bytes.NewReader(text))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", uri, err)
	}
	return model, nil
}

// loadQuantiles completes the recipe of a job's model, if its run stored the quantiles apart.
func loadQuantiles(ctx context.Context, store storage.Store, recipe *expression.Recipe, job EvaluateJob) error {
	if !recipe.NeedsQuantiles() {
		return nil
	}
	uri := cmp.Or(job.Quantiles, storage.Join(storage.Parent(storage.Parent(storage.Parent(job.Model))), workdir.QuantilesFile))
	text, err := readLimited(ctx, store, uri, job.InputOptions)
	if errors.Is(err, fs.ErrNotExist) {
		return fault.Inputf("%s keeps its normalization in the %s of its run, which is not at %s: give it with --quantiles", job.Model, workdir.QuantilesFile, uri)
	} else if err != nil {
		return err
	}
	if err := recipe.LoadQuantiles(bytes.NewReader(charset.Decode(text, nil))); errors.Is(err, jsonfile.ErrUnreadable) {
		return fmt.Errorf("%s: %w", uri, err)
	} else if err != nil {
		return fault.Inputf("%s is not from the run that made %s: give that run's file with --quantiles", uri, job.Model)
	}
	return nil
}
