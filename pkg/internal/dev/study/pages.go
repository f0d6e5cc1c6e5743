package main

import (
	"fmt"
	"os"
	"strings"
)

// pages hold each table of the study once, between two marks.
var pages = []string{"docs/evidence.md", "pkg/internal/dev/study/README.md"}

const endMark = "<!-- end -->"

func startMark(name string) string { return "<!-- study: " + name + " -->" }

// replaceTable puts a table in its place, in whichever of some pages has that.
func replaceTable(pages []string, name, table string) error {
	for _, path := range pages {
		text, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		before, rest, _ := strings.Cut(string(text), startMark(name))
		if _, after, has := strings.Cut(rest, endMark); has {
			return os.WriteFile(path, []byte(before+startMark(name)+"\n\n"+table+"\n"+endMark+after), 0o644)
		}
	}
	if len(pages) == 0 {
		return nil
	}
	return fmt.Errorf("none of %s has the mark %s", strings.Join(pages, ", "), startMark(name))
}
