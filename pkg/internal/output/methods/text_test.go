package methods

import (
	"strings"
	"testing"
)

func TestNamesStayTextInMarkdown(t *testing.T) {
	var text Text
	text.name("er_status", "<b>\n# x", "a`` b")
	text.say(" (%s, %s)", benjamini, benjamini)
	var written strings.Builder
	if err := text.WriteMarkdown(&written); err != nil {
		t.Fatal(err)
	}
	want := "`er_status`, `<b> # x` and ``` a`` b ``` (Benjamini and Hochberg 1995, Benjamini and Hochberg 1995)\n\n## References\n\n- " + benjamini.full + "\n"
	if got := strings.TrimPrefix(written.String(), "# Methods\n\n"); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
