// Package layers checks the rules on imports that docs/architecture.md states.
package layers

import (
	"io/fs"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

const (
	module = "github.com/sggm-step/sggm-step/"
	root   = "../.."
)

// imports maps each package of the module to a list field of go list, such as Deps. Tests' imports are not in it.
func imports(t *testing.T, field string) map[string][]string {
	t.Helper()
	// go test reuses a result until a file that the test itself opened changes, which a folder does with its files.
	for _, folder := range []string{"cmd", "pkg"} {
		if err := filepath.WalkDir(filepath.Join(root, folder), func(_ string, _ fs.DirEntry, err error) error { return err }); err != nil {
			t.Fatal(err)
		}
	}
	list := exec.CommandContext(t.Context(), "go", "list", "-f", `{{.ImportPath}} {{join .`+field+` " "}}`, "./cmd/...", "./pkg/...")
	list.Dir = root
	text, err := list.Output()
	if err != nil {
		t.Fatal(err)
	}
	all := map[string][]string{}
	for line := range strings.Lines(strings.ReplaceAll(string(text), module, "")) {
		paths := strings.Fields(line)
		all[paths[0]] = paths[1:]
	}
	return all
}

// under matches the packages at or below a path, which is a regular expression.
func under(path string) func(string) bool {
	return regexp.MustCompile(`^(` + path + `)(/|$)`).MatchString
}

func TestDataFlowsOneWay(t *testing.T) {
	deps := imports(t, "Deps")
	for _, rule := range []struct{ says, from, to string }{
		{"the mathematics knows nothing of files, S3 or flags", `pkg/(expression|sggm|search|evidence|internal/links/findings)`, `pkg/pipeline|pkg/internal/(store|input|prepare/dataset)|github.com/(aws|spf13)`},
		{"a format does not decide what a table means", `pkg/internal/input/format`, `pkg/internal/input/(table|names|genesets|samplesheet)`},
		{"what is stored knows nothing of the report", `pkg/internal/store/workdir`, `pkg/internal/output`},
		{"what no user runs stays out of the program", `cmd|pkg/(expression|sggm|search|evidence|pipeline)`, `pkg/internal/dev`},
	} {
		isFrom, isTo := under(rule.from), under(rule.to)
		var sources, targets int
		for path, its := range deps {
			if isTo(path) {
				targets++
			}
			if !isFrom(path) {
				continue
			}
			sources++
			for _, dep := range its {
				if isTo(dep) {
					t.Errorf("%s depends on %s, but %s", path, dep, rule.says)
				}
			}
		}
		if sources == 0 || targets == 0 {
			t.Errorf("the rule that %s names no package on one side", rule.says)
		}
	}
}

func TestOnlyTheFormatsImportArrow(t *testing.T) {
	isArrow, isFormat := under(`github.com/apache/arrow`), under(`pkg/internal/input/format`)
	for path, its := range imports(t, "Imports") {
		for _, dep := range its {
			if isArrow(dep) && !isFormat(path) {
				t.Errorf("%s imports %s", path, dep)
			}
		}
	}
}
