package main

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// maxTermination keeps a cause within what Kubernetes passes on, and a workflow's status small.
const maxTermination = 1000

// writeParameters writes each value to the file of its name in --parameters-dir,
// where a workflow picks it up as an output parameter.
func (a *app) writeParameters(values map[string]any) error {
	if a.parametersDir == "" {
		return nil
	}
	if err := os.MkdirAll(a.parametersDir, 0o755); err != nil {
		return fmt.Errorf("--parameters-dir: %w", err)
	}
	for _, name := range slices.Sorted(maps.Keys(values)) {
		if err := os.WriteFile(filepath.Join(a.parametersDir, name), fmt.Append(nil, values[name]), 0o644); err != nil {
			return fmt.Errorf("--parameters-dir: %w", err)
		}
	}
	return nil
}

// writeCause writes the cause of a failure as one line, to --termination-file and as the parameter failure.
func (a *app) writeCause(cause error) error {
	line := shortLine(cause.Error())
	err := a.writeParameters(map[string]any{"failure": withoutTags(line)})
	if a.terminationFile != "" {
		err = errors.Join(err, os.WriteFile(a.terminationFile, []byte(line), 0o644))
	}
	return err
}

func shortLine(text string) string {
	line := printable(strings.ReplaceAll(text, "\n", "; "))
	if len(line) > maxTermination {
		line = strings.ToValidUTF8(line[:maxTermination], "") + "..."
	}
	return line
}

// withoutTags keeps Argo from evaluating text from a user's file, as it would whatever follows {{ in a parameter.
func withoutTags(text string) string {
	for strings.Contains(text, "{{") {
		text = strings.ReplaceAll(text, "{{", "{ {")
	}
	return text
}

func appendFile(path, text string) error {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o644)
	if err != nil {
		return err
	}
	_, err = f.WriteString(text)
	return errors.Join(err, f.Close())
}
