package report

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"
)

func TestPageIsRepeatableAndReadableWithoutItsScript(t *testing.T) {
	var first, second bytes.Buffer
	run := smallRun(t)
	run.Subsets = append(run.Subsets, triangle(t, "x", [3]string{"</noscript><b>", "B", "C"}, 0.5), Subset{Name: "failed"})
	if err := errors.Join(Write(&first, run), Write(&second, run)); err != nil {
		t.Fatal(err)
	}
	if !bytes.Equal(first.Bytes(), second.Bytes()) {
		t.Error("two pages of one run differ")
	}
	_, static, _ := strings.Cut(first.String(), "<noscript>")
	static, _, _ = strings.Cut(static, "</noscript>")
	static = strings.NewReplacer("<bdi>", "", "</bdi>", "").Replace(static)
	for _, want := range []string{"<ol>\n<li>ESR1 and GATA3 are linked", "Not supported: TP53 and MDM2", "&lt;/noscript&gt;&lt;b&gt; and B"} {
		if !strings.Contains(static, want) {
			t.Errorf("%q is not in %s", want, static)
		}
	}
}

func TestWriteReportsAFailedWriter(t *testing.T) {
	r, w := io.Pipe()
	r.Close()
	if err := Write(w, Run{}); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v", err)
	}
}
