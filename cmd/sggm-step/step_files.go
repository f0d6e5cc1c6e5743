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

// writeTermination writes the cause of a failure as one line. It does nothing without a path.
func writeTermination(path string, cause error) error {
	if path == "" {
		return nil
	}
	line := printable(strings.ReplaceAll(cause.Error(), "\n", "; "))
	if len(line) > maxTermination {
		line = strings.ToValidUTF8(line[:maxTermination], "") + "..."
	}
	return os.WriteFile(path, []byte(line), 0o644)
}

func appendFile(path, text string) error {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o644)
	if err != nil {
		return err
	}
	_, err = f.WriteString(text)
	return errors.Join(err, f.Close())
}
