package main

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"slices"
	"strings"
)

var isNotice = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice|patents)([-_][^.]*)?(\.(txt|md|rst|mit|bsd|apache))?$`).MatchString

var licenceInReadme = regexp.MustCompile(`(?ms)^[^\n]*License\s+Copyright .*`)

// noticesOf fails if a module has none, as then nothing says that it may be shipped.
func noticesOf(info *debug.BuildInfo) ([]byte, error) {
	folders, err := foldersOf(info)
	if err != nil {
		return nil, err
	}
	text := []byte("sggm-step holds code from these projects, under these terms.\n")
	for _, module := range slices.Sorted(maps.Keys(folders)) {
		before := len(text)
		for _, folder := range slices.Compact(slices.Sorted(slices.Values(folders[module]))) {
			entries, err := os.ReadDir(folder)
			if err != nil {
				return nil, err
			}
			for _, entry := range entries {
				if entry.IsDir() || !isNotice(entry.Name()) {
					continue
				}
				file := filepath.Join(folder, entry.Name())
				notice, err := os.ReadFile(file)
				if err != nil {
					return nil, err
				}
				text = fmt.Appendf(text, "\n==== %s: %s\n\n%s", module, strings.TrimPrefix(file, slices.Min(folders[module])+"/"), notice)
			}
		}
		if len(text) > before {
			continue
		}
		// A small module may have its licence at the end of its README.
		readme, err := os.ReadFile(filepath.Join(slices.Min(folders[module]), "README.md"))
		notice := licenceInReadme.Find(readme)
		if notice == nil {
			return nil, errors.Join(fmt.Errorf("found no licence of %s", module), err)
		}
		text = fmt.Appendf(text, "\n==== %s: README.md\n\n%s", module, notice)
	}
	return text, nil
}

// foldersOf returns for each module the folders of its packages in the program, and those above them. Any may have its own licence.
func foldersOf(info *debug.BuildInfo) (map[string][]string, error) {
	const format = "{{.Dir}}\t{{with .Module}}{{if not .Main}}{{.Dir}}\t{{.Path}} {{.Version}}{{end}}{{else}}{{.Root}}\tGo{{end}}"
	list := exec.CommandContext(context.Background(), "go", "list", "-deps", "-f", format, info.Path)
	list.Env, list.Stderr = os.Environ(), os.Stderr
	for _, s := range info.Settings {
		if slices.Contains([]string{"GOOS", "GOARCH", "CGO_ENABLED"}, s.Key) {
			list.Env = append(list.Env, s.Key+"="+s.Value)
		}
	}
	packages, err := list.Output()
	folders := map[string][]string{}
	for line := range strings.Lines(string(packages)) {
		if fields := strings.Split(strings.TrimSpace(line), "\t"); len(fields) == 3 {
			for folder := fields[0]; strings.HasPrefix(folder, fields[1]) && folder != "/"; folder = filepath.Dir(folder) {
				folders[fields[2]] = append(folders[fields[2]], folder)
			}
		}
	}
	return folders, err
}
