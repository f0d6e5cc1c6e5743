package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// manual returns the text of each Markdown page of the project, by its path.
func manual(t *testing.T) map[string]string {
	t.Helper()
	pages := map[string]string{}
	for _, pattern := range []string{"README.md", "docs/*.md", "examples/README.md", "bench/README.md", "pkg/internal/dev/study/README.md"} {
		paths, err := filepath.Glob(filepath.Join("../..", pattern))
		if err != nil || len(paths) == 0 {
			t.Fatalf("no page is %s: %v", pattern, err)
		}
		for _, path := range paths {
			text, err := os.ReadFile(path)
			must(t, err)
			pages[path] = string(text)
		}
	}
	return pages
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestTheLinksOfTheManualLeadSomewhere(t *testing.T) {
	pages, link, isLinked := manual(t), regexp.MustCompile(`\]\(([^)#]*)#?([^)]*)\)`), map[string]bool{}
	anchorsOf := func(page string) (anchors []string) {
		for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)`).FindAllStringSubmatch(page, -1) {
			anchors = append(anchors, strings.ReplaceAll(regexp.MustCompile(`[^\w -]`).ReplaceAllString(strings.ToLower(heading[1]), ""), " ", "-"))
		}
		return anchors
	}
	for path, page := range pages {
		for _, m := range link.FindAllStringSubmatch(page, -1) {
			target := filepath.Join(filepath.Dir(path), cmp.Or(m[1], filepath.Base(path)))
			if _, err := os.Stat(target); err != nil || m[2] != "" && !slices.Contains(anchorsOf(pages[target]), m[2]) {
				t.Errorf("%s: the link %s is broken", path, m[0])
			}
			isLinked[target] = true
		}
	}
	files, err := filepath.Glob("../../docs/*")
	must(t, err)
	for _, file := range files {
		if !isLinked[file] {
			t.Errorf("nothing links to %s", file)
		}
	}
}

func TestTheManualNamesOnlyFlagsThatExist(t *testing.T) {
	known := reference(newRootCommand(&app{stdout: io.Discard, stderr: io.Discard}))
	for path, page := range manual(t) {
		for _, m := range regexp.MustCompile("`(--[a-z-]+)").FindAllStringSubmatch(page, -1) {
			if !strings.Contains(known, "| `"+m[1]+" ") && !strings.Contains(known, "| `"+m[1]+"`") {
				t.Errorf("%s names %s", path, m[1])
			}
		}
	}
}

// TestTheCommandsOfTheManualWork runs each page's commands of sggm-step in order. A text block after a block of them shows some lines that they print.
func TestTheCommandsOfTheManualWork(t *testing.T) {
	block := regexp.MustCompile("(?s)```(\\w+)\n(.*?)```")
	for path, page := range manual(t) {
		if !strings.Contains(page, "```sh") {
			continue
		}
		t.Run(strings.TrimPrefix(path, "../../"), func(t *testing.T) {
			t.Parallel()
			dir, isAsShown := readersFolder(t, filepath.Base(path) == "tutorial.md")
			printed := ""
			for _, m := range block.FindAllStringSubmatch(page, -1) {
				if m[1] == "sh" {
					printed = runOurCommands(t, dir, m[2])
				} else if m[1] == "text" && printed != "" && isAsShown {
					for line := range strings.Lines(m[2]) {
						if line != "...\n" && !strings.Contains("\n"+printed, "\n"+line) {
							t.Errorf("the line %q is not in:\n%s", line, printed)
						}
					}
				}
			}
		})
	}
}

// runOurCommands leaves out those of other programs, and whatever a command is piped into.
func runOurCommands(t *testing.T, dir, script string) (printed string) {
	t.Helper()
	for line := range strings.Lines(strings.ReplaceAll(script, "\\\n", " ")) {
		line, _, _ = strings.Cut(strings.TrimPrefix(line, "go run ./cmd/"), " | ")
		if !strings.HasPrefix(line, "sggm-step ") {
			continue
		}
		var stderr strings.Builder
		command := exec.CommandContext(t.Context(), "sh", "-c", line)
		command.Dir, command.Stderr, command.Env = dir, &stderr, append(os.Environ(), "AWS_EC2_METADATA_DISABLED=true")
		stdout, err := command.Output()
		if err != nil {
			t.Fatalf("%s: %v\n%s", line, err, &stderr)
		}
		printed += string(stdout)
	}
	return printed
}

// readersFolder has the files that the manual's commands name. Only the lung cohort gives the output that the tutorial shows.
func readersFolder(t *testing.T, wantsLung bool) (dir string, isAsShown bool) {
	t.Helper()
	dir = t.TempDir()
	links := map[string]string{"examples": "../../examples"}
	const shared = "../../../shared/data/"
	_, err := os.Stat(shared + "lung_a.csv.gz")
	if hasLung := err == nil; wantsLung && hasLung {
		links["discovery.csv.gz"], links["validation.csv.gz"], links["samples.csv"] = shared+"lung_a.csv.gz", shared+"lung_b.csv.gz", shared+"lung_samples.csv"
	} else {
		writeCohorts(t, dir)
	}
	if wantsLung && err != nil {
		t.Run("its output", func(t *testing.T) { t.Skip("needs the lung cohort in ../shared/data") })
	}
	for name, target := range links {
		target, err := filepath.Abs(target)
		must(t, errors.Join(err, os.Symlink(target, filepath.Join(dir, name))))
	}
	return dir, !wantsLung || err == nil
}

// writeCohorts draws counts of 120 genes that follow one factor, in two cohorts of 60 samples.
func writeCohorts(t *testing.T, dir string) {
	t.Helper()
	rng, sheet := rand.New(rand.NewPCG(1, 2)), "sample,sex,patient\n"
	for _, cohort := range []string{"discovery", "validation"} {
		lines := []string{"gene"}
		for g := range 120 {
			lines = append(lines, fmt.Sprint("gene_", g))
		}
		for s := range 60 {
			lines[0], sheet = lines[0]+fmt.Sprintf(",%s%d", cohort, s), sheet+fmt.Sprintf("%s%d,%c,%[1]s-patient%[4]d\n", cohort, s, "FM"[s/30], s/2)
			factor := rng.NormFloat64()
			for g := 1; g < len(lines); g++ {
				lines[g] += fmt.Sprintf(",%.0f", math.Exp2(8+float64(g%5)+float64(g%3-1)*factor+rng.NormFloat64()))
			}
		}
		// A format is told by its content, so the name may promise gzip.
		must(t, os.WriteFile(filepath.Join(dir, cohort+".csv.gz"), []byte(strings.Join(lines, "\n")), 0o644))
	}
	must(t, os.WriteFile(filepath.Join(dir, "samples.csv"), []byte(sheet), 0o644))
}
