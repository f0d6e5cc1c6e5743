package workdir

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/parquet"
	"github.com/sggm-step/sggm-step/pkg/internal/input/genesets"
	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
)

const fingerprintLength = 16

// IsFingerprint reports whether a text has the form of one, and so is safe as the name of a folder.
var IsFingerprint = regexp.MustCompile(fmt.Sprintf(`^[0-9a-f]{%d}$`, fingerprintLength)).MatchString

// Source identifies the data of an analysis.
type Source struct {
	URI   string `json:"uri"`
	Bytes int64  `json:"bytes"`
	// SHA256 is that of the file or, for parts, of a line for each: its digest in hex and its partition.
	SHA256 string `json:"sha256"`
}

// DigestTable identifies a table, which is a file or a folder of parts.
func DigestTable(ctx context.Context, store storage.Store, uri string) (Source, error) {
	parts, err := format.Files(ctx, store, uri)
	if err != nil {
		return Source{}, err
	}
	files := make([]File, len(parts))
	err = parallel.For(ctx, len(parts), 4, func(_, i int) (err error) {
		files[i], err = describe(parts[i], stored(ctx, store, parts[i]), io.Discard)
		return err
	})
	s, all := Source{URI: uri}, sha256.New()
	for i, f := range files {
		name, _ := storage.Rel(uri, parts[i])
		partition := parquet.Partition(name)
		if len(files) == 1 && len(partition) == 0 {
			return Source{uri, f.Bytes, f.SHA256}, err
		}
		s.Bytes += f.Bytes
		fmt.Fprintln(all, strings.Join(append([]string{f.SHA256}, partition...), "/"))
	}
	s.SHA256 = hex.EncodeToString(all.Sum(nil))
	return s, err
}

// Fingerprint identifies an analysis by what it reads, wherever that lies, and by
// its options. Stored analyses are recognised by it, so its value must never change.
func Fingerprint(input, sheet Source, options any, sets []genesets.Set) (string, error) {
	identity := []any{input.SHA256, sheet.SHA256, options}
	for _, set := range sets {
		identity = append(identity, set.Name, set.Genes)
	}
	text, err := json.Marshal(identity)
	return describeBytes("", text).SHA256[:fingerprintLength], err
}
