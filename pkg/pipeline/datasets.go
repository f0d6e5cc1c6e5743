package pipeline

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/store/trigger"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

// Collection is a folder of datasets in S3, each of which gets an analysis of
// its own. The results of Input/name belong in Output/name. Start from NewCollection.
type Collection struct {
	// Input and Output are s3:// URIs of folders. Neither may lie inside the other.
	Input, Output string
	// Suffixes are the endings of the files that are datasets, in either case.
	Suffixes []string
	// Event, if not empty, is an S3 notification in JSON. Only the objects that
	// it announces are then considered. The files beside them are listed where the store
	// allows it, to tell whether they are parts of a table.
	Event []byte
}

// NewCollection returns a collection with the suffixes that the command uses when no flag is given.
func NewCollection(input, output string) Collection {
	return Collection{Input: input, Output: output, Suffixes: []string{".parquet", ".arrow", ".feather", ".csv", ".tsv", ".csv.gz", ".tsv.gz"}}
}

// Datasets returns the sorted names of a collection's datasets, as paths below
// its Input. A folder with a _SUCCESS file is one dataset, and a part of a
// table is never one. Other names that begin with a dot or an underscore are hidden.
func (r *Runner) Datasets(ctx context.Context, c Collection) ([]string, error) {
	if err := c.validate(); err != nil {
		return nil, err
	}
	watch := trigger.Watch{Store: r.store(), Folder: c.Input, Suffixes: c.Suffixes, Log: r.log()}
	if len(c.Event) > 0 {
		return watch.Announced(ctx, c.Event)
	}
	return watch.List(ctx)
}

func (c Collection) validate() error {
	err := errors.Join(
		refuse(!storage.IsS3(c.Input), "--input must be the s3:// URI of a folder"),
		refuse(!storage.IsS3(c.Output), "--output must be the s3:// URI of a folder"),
		refuse(len(c.Suffixes) == 0 || slices.Contains(c.Suffixes, ""), "--suffixes needs endings of file names, such as .parquet,.csv"),
	)
	if err != nil {
		return err
	}
	input, output := strings.TrimSuffix(c.Input, "/")+"/", strings.TrimSuffix(c.Output, "/")+"/"
	if strings.HasPrefix(input, output) || strings.HasPrefix(output, input) {
		return fault.Usagef("%s and %s must not lie inside each other, or results would be taken for datasets", c.Input, c.Output)
	}
	return errors.Join(storage.Check(c.Input), storage.Check(c.Output))
}
