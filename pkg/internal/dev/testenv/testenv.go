// Package testenv finds the files that tests share.
package testenv

import (
	"os"
	"path/filepath"
	"testing"
)

// Repo returns the path of a file in this repository, given from its root with slashes.
func Repo(t testing.TB, path string) string {
	t.Helper()
	dir, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	for {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return filepath.Join(dir, filepath.FromSlash(path))
		}
		if dir == filepath.Dir(dir) {
			t.Fatal("no go.mod above the test's directory")
		}
		dir = filepath.Dir(dir)
	}
}

// Shared returns the path of a file in ../shared, the folder beside the
// repository for data that may not be redistributed. It skips the test if that
// folder is absent.
func Shared(t testing.TB, path string) string {
	t.Helper()
	dir := Repo(t, "../shared")
	if _, err := os.Stat(dir); err != nil {
		t.Skipf("needs %s from ../shared, which is not redistributed with the repository", path)
	}
	return filepath.Join(dir, filepath.FromSlash(path))
}
