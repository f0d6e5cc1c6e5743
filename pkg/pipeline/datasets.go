package pipeline

import (
	"context"
	"errors"
	"path"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/sggm-step/sggm-step/pkg/internal/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/storage"
)

// Spark and Hadoop write a table as a folder of parts, and an empty marker when all are there.
const tableMarker = "_SUCCESS"

var tablePart = regexp.MustCompile(`^part-\d{5}`)

// Collection is a folder of datasets in S3, each of which gets an analysis of
// its own. The results of Input/name belong in Output/name.
type Collection struct {
	// Input and Output are s3:// URIs of folders. Neither may lie inside the other.
	Input, Output string
	// Suffixes are the endings of the files that are datasets, in either case.
	Suffixes []string
	// Event, if not empty, is an S3 notification in JSON. Only the objects that
	// it announces are then considered, and the folder is not listed.
	Event []byte
}

// Datasets returns the sorted names of a collection's datasets, as paths below
// its Input. A folder with a _SUCCESS file is one dataset. Other names that
// begin with a dot or an underscore are hidden.
func (r *Runner) Datasets(ctx context.Context, c Collection) ([]string, error) {
	if err := c.validate(); err != nil {
		return nil, err
	}
	uris, err := c.objects(ctx, r.store())
	if err != nil {
		return nil, err
	}
	names := []string{}
	for _, uri := range uris {
		name, ok := c.dataset(uri)
		switch {
		case !ok:
		case !safeName(name):
			r.log().Warn("skipped a dataset: rename it without {{, control characters or empty folder names", "uri", uri)
		default:
			names = append(names, name)
		}
	}
	if len(names) == 0 && len(c.Event) == 0 {
		r.log().Warn("found no dataset", "folder", c.Input, "suffixes", strings.Join(c.Suffixes, ","))
	}
	slices.Sort(names)
	return slices.Compact(names), nil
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

func (c Collection) objects(ctx context.Context, store storage.Store) ([]string, error) {
	if len(c.Event) > 0 {
		return createdObjects(c.Event)
	}
	entries, err := store.List(ctx, c.Input)
	var uris []string
	for _, entry := range entries {
		uris = append(uris, entry.URI)
	}
	return uris, err
}

// dataset returns the name of the dataset that an object is, or completes.
func (c Collection) dataset(uri string) (string, bool) {
	name, inside := storage.Rel(c.Input, uri)
	name, isTable := strings.CutSuffix(name, "/"+tableMarker)
	hidden := slices.ContainsFunc(strings.Split(name, "/"), func(part string) bool {
		return strings.HasPrefix(part, ".") || strings.HasPrefix(part, "_")
	})
	isFile := !tablePart.MatchString(path.Base(name)) && slices.ContainsFunc(c.Suffixes, func(suffix string) bool {
		return strings.HasSuffix(strings.ToLower(name), strings.ToLower(suffix))
	})
	return name, inside && !hidden && (isTable || isFile)
}

// safeName reports whether a name reaches a pod unchanged as a workflow's
// parameter. Argo evaluates what follows {{, and breaks on what it cannot quote.
func safeName(name string) bool {
	return utf8.ValidString(name) &&
		!strings.Contains(name, "{{") &&
		!strings.Contains("/"+name+"/", "//") &&
		!strings.ContainsFunc(name, func(r rune) bool { return unicode.IsControl(r) || r > 0xFFFF && !unicode.IsPrint(r) })
}
