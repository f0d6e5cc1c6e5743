package main

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/tabletest"
)

func TestEachTableHasOnePlaceInTheDocuments(t *testing.T) {
	var all string
	for _, page := range pages {
		all += string(tabletest.ContentOf(t, filepath.Join("../../../..", page)))
	}
	for _, name := range tableNames() {
		if n := strings.Count(all, startMark(name)+"\n\n|"); n != 1 {
			t.Errorf("the table %s is there %d times", name, n)
		}
	}
}

func TestWritingReplacesOnlyItsOwnTable(t *testing.T) {
	page := func(table string) string {
		return "Text\n" + startMark("a") + "\n\n" + table + "\n" + endMark + "\nMore\n" + startMark("b") + "\n\n| b |\n\n" + endMark + "\n"
	}
	path := filepath.Join(tabletest.FolderOf(t, map[string][]byte{"page.md": []byte(page("| old |\n"))}), "page.md")
	err, errOfAbsent := replaceTable([]string{path}, "a", "| new |\n"), replaceTable([]string{path}, "c", "")
	tabletest.Same(t, []any{err, errOfAbsent != nil, string(tabletest.ContentOf(t, path))}, []any{nil, true, page("| new |\n")})
}
