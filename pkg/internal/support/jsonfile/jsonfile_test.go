package jsonfile

import (
	"strings"
	"testing"
)

func TestWriteKeepsListsOfNumbersOnOneLine(t *testing.T) {
	var text strings.Builder
	if err := Write(&text, map[string]any{"a": [][]any{{nil, -1.5, 2}, {}}, "b": []string{"1\n2"}, "c": 3}); err != nil {
		t.Fatal(err)
	}
	want := `{
 "a": [
  [null, -1.5, 2],
  []
 ],
 "b": [
  "1\n2"
 ],
 "c": 3
}
`
	if text.String() != want {
		t.Errorf("got:\n%s", text.String())
	}
}
