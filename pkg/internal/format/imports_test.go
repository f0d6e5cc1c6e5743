package format_test

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/testenv"
)

func TestDecodingAndMeaningStayApart(t *testing.T) {
	meaning := []string{"table", "vocabulary", "genesets", "samplesheet"}
	repo := os.DirFS(testenv.Repo(t, "."))
	check := func(name string, _ fs.DirEntry, err error) error {
		if err != nil || path.Ext(name) != ".go" {
			return err
		}
		source, err := fs.ReadFile(repo, name)
		if err != nil {
			return err
		}
		file, err := parser.ParseFile(token.NewFileSet(), name, source, parser.ImportsOnly)
		if err != nil {
			return err
		}
		inFormat := strings.HasPrefix(name, "pkg/internal/format/")
		for _, spec := range file.Imports {
			imported := strings.Trim(spec.Path.Value, `"`)
			if !inFormat && strings.HasPrefix(imported, "github.com/apache/arrow") {
				t.Errorf("%s imports Arrow, which only packages under format may", name)
			}
			if inFormat && !strings.HasSuffix(name, "_test.go") && slices.Contains(meaning, path.Base(imported)) {
				t.Errorf("%s imports %s, but a format must not know what a table means", name, imported)
			}
		}
		return nil
	}
	for _, root := range []string{"cmd", "pkg"} {
		if err := fs.WalkDir(repo, root, check); err != nil {
			t.Fatal(err)
		}
	}
}
