package pipeline

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/format"
	"github.com/sggm-step/sggm-step/pkg/internal/format/parquet"
	"github.com/sggm-step/sggm-step/pkg/internal/genesets"
	"github.com/sggm-step/sggm-step/pkg/internal/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/parallel"
	"github.com/sggm-step/sggm-step/pkg/internal/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/subsets"
	"github.com/sggm-step/sggm-step/pkg/internal/table"
)

const fingerprintLength = 16

var isFingerprint = regexp.MustCompile(fmt.Sprintf(`^[0-9a-f]{%d}$`, fingerprintLength)).MatchString

// stored is the content of an existing file.
func stored(ctx context.Context, store storage.Store, uri string) content {
	return func(w io.Writer) error {
		object, err := store.Open(ctx, uri)
		if err != nil {
			return err
		}
		defer object.Close()
		_, err = io.CopyBuffer(w, io.NewSectionReader(object, 0, object.Size()), make([]byte, min(1<<20, object.Size()+1)))
		return err
	}
}

// source identifies the data of an analysis.
type source struct {
	URI   string `json:"uri"`
	Bytes int64  `json:"bytes"`
	// SHA256 is that of the file or, for parts, of a line for each: its digest in hex and its partition.
	SHA256 string `json:"sha256"`
}

// digestTable identifies a table, which is a file or a folder of parts.
func digestTable(ctx context.Context, store storage.Store, uri string) (source, error) {
	parts, err := format.Files(ctx, store, uri)
	if err != nil {
		return source{}, err
	}
	files := make([]file, len(parts))
	err = parallel.For(ctx, len(parts), 4, func(_, i int) (err error) {
		files[i], err = describe(parts[i], stored(ctx, store, parts[i]), io.Discard)
		return err
	})
	s, all := source{URI: uri}, sha256.New()
	for i, f := range files {
		name, _ := storage.Rel(uri, parts[i])
		partition := parquet.Partition(name)
		if len(files) == 1 && len(partition) == 0 {
			return source{uri, f.Bytes, f.SHA256}, err
		}
		s.Bytes += f.Bytes
		fmt.Fprintln(all, strings.Join(append([]string{f.SHA256}, partition...), "/"))
	}
	s.SHA256 = hex.EncodeToString(all.Sum(nil))
	return s, err
}

// sources is everything that an analysis reads, short of the parsed matrix.
type sources struct {
	input       source
	sets        []genesets.Set
	setWarnings []string
	fingerprint string
}

// identify digests a job's files and options. Where the files lie does not count.
func identify(ctx context.Context, store storage.Store, job Job) (*sources, error) {
	input, err := digestTable(ctx, store, job.Input)
	if err != nil {
		return nil, err
	}
	s, o := sources{input: input}, job.Options
	if uri := o.Subsets.GeneSets; uri != "" {
		if s.sets, s.setWarnings, err = genesets.Read(ctx, store, uri, table.Options(o.Input).Decoding()); err != nil {
			return nil, err
		}
	} else if len(o.Subsets.Genes) > 0 {
		s.sets = []genesets.Set{{Name: subsets.NamedGenes, Genes: trimmed(o.Subsets.Genes)}}
	}
	var sheet source
	if uri := o.Preprocess.Covariates; uri != "" {
		if sheet, err = digestTable(ctx, store, uri); err != nil {
			return nil, err
		}
	}

	o.Input, o.Subsets.GeneSets, o.Preprocess.Covariates = o.Input.withoutLimits(), "", ""
	identity := []any{s.input.SHA256, sheet.SHA256, o}
	for _, set := range s.sets {
		identity = append(identity, set.Name, set.Genes)
	}
	text, err := json.Marshal(identity)
	s.fingerprint = describeBytes("", text).SHA256[:fingerprintLength]
	return &s, err
}

// wanted returns the genes of all sets.
func (s *sources) wanted() (genes []string) {
	for _, set := range s.sets {
		genes = append(genes, set.Genes...)
	}
	return lists.Distinct(genes)
}
