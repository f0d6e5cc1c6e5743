// Package layers checks the rules on imports that docs/architecture.md states.
package layers

import (
	"io/fs"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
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

// stages are in the order in which data flow. A package may import only its own stage and those before it.
// The store comes twice: files are read before anything else, and what is stored holds the results.
var stages = []string{
	`pkg/internal/support`,
	`pkg/internal/numeric|pkg/expression`,
	`pkg/internal/store/(storage|trigger)`,
	`pkg/internal/input`,
	`pkg/internal/model|pkg/sggm`,
	`pkg/internal/prepare`,
	`pkg/internal/search|pkg/search`,
	`pkg/internal/links|pkg/evidence`,
	`pkg/internal/store`,
	`pkg/internal/output`,
	`pkg/pipeline`,
	`cmd`,
	`pkg/internal/dev`,
}

func stageOf(path string) int {
	return slices.IndexFunc(stages, func(stage string) bool { return under(stage)(path) })
}

func TestDataFlowsOneWay(t *testing.T) {
	isUsed := make([]bool, len(stages))
	for path, its := range imports(t, "Imports") {
		own := stageOf(path)
		if own < 0 {
			t.Errorf("%s belongs to no stage: move it into the folder of one", path)
			continue
		}
		isUsed[own] = true
		for _, dep := range its {
			if stageOf(dep) > own {
				t.Errorf("%s imports %s, which is of a later stage", path, dep)
			}
		}
	}
	if i := slices.Index(isUsed, false); i >= 0 {
		t.Errorf("the stage %s has no package", stages[i])
	}
}

// statistics are the packages that only compute. The public ones above them word their notes, and replication and changes their reasons.
const statistics = `pkg/(expression|sggm|internal/(numeric|model|search|prepare/gaps|links/(findings|statistic|screen|selection|describe|caveats|rewiring|retest|plotdata)))`

func TestStagesKnowOnlyWhatTheyNeed(t *testing.T) {
	deps := imports(t, "Deps")
	for _, rule := range []struct{ says, from, to string }{
		{"the mathematics knows nothing of files, S3 or flags", statistics + `|pkg/(search|evidence)`, `pkg/internal/(store|input|prepare/dataset)|github.com/(aws|spf13)`},
		{"the statistics know nothing of wording", statistics, `pkg/internal/support/(prose|remarks)`},
		{"reading knows nothing of the statistics", `pkg/internal/(input|prepare/dataset)`, `pkg/(sggm|search|evidence|internal/(model|search|links))`},
		{"a format does not decide what a table means", `pkg/internal/input/format`, `pkg/internal/input/(table|names|genesets|samplesheet)`},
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
	isArrow, isFormat := under(`github.com/apache/arrow`), under(`pkg/internal/(input/format|dev)`)
	for path, its := range imports(t, "Imports") {
		for _, dep := range its {
			if isArrow(dep) && !isFormat(path) {
				t.Errorf("%s imports %s", path, dep)
			}
		}
	}
}
