package genesets

import (
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/tabletest"
)

func TestASmallFileOfEndlessRepeatsIsRefused(t *testing.T) {
	const times = 52_000_000
	for name, data := range map[string][]byte{
		"list":     tabletest.Repeating(t, "", "TP53\n", times),
		"one line": tabletest.Repeating(t, "", "TP53,", times/5),
		"spaces":   tabletest.Repeating(t, "", "TP53 ", times/5),
		"GMT":      tabletest.Repeating(t, "", "SET\tna"+strings.Repeat("\tTP53", 1000)+"\n", times/1000),
		"JSON":     tabletest.Repeating(t, "[\n", "\"TP53\",\n", times),
	} {
		t.Run(name, func(t *testing.T) {
			_, _, err := readSets(string(data))
			tabletest.Refused(t, err, "mine.txt", "remove the repeated names")
		})
	}
}

func TestRepeatsThatFitTheLimitAreDropped(t *testing.T) {
	data := tabletest.Repeating(t, "", "TP53\nMDM2\n", 100_000)
	tabletest.Same(t, genesBySet(t, string(data)), map[string][]string{"mine": {"TP53", "MDM2"}})
}

func TestASpreadsheetsPaddingDoesNotCountAgainstTheLimit(t *testing.T) {
	data := tabletest.Repeating(t, "set,gene\n", "A,TP53"+strings.Repeat(",", 16_382)+"\n", 1100)
	tabletest.Same(t, genesBySet(t, string(data)), map[string][]string{"A": {"TP53"}})
}
