package report

import (
	"bytes"
	"errors"
	"io"
	"math"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/evidence"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

var inf = math.Inf(1)

func TestSentence(t *testing.T) {
	contrast := &sggm.Contrast{SamplesInside: 88, Outside: new(0.612), Inside: new(-0.001)}
	for _, c := range []struct {
		stratum  []sggm.Box
		contrast *sggm.Contrast
		q        *float64
		want     string
	}{
		{[]sggm.Box{{"C": above(2.3)}}, contrast, new(0.003), "(r = 0.61) except where C is above 2.3 (r = 0.00, 88 samples, q = 0.003)"},
		{[]sggm.Box{{"C": below(-1.23456)}}, contrast, new(0.05012), "(r = 0.61) except where C is below -1.235 (r = 0.00, 88 samples, q = 0.0501)"},
		{[]sggm.Box{{"C": {Low: 42, High: 59}}}, &sggm.Contrast{SamplesInside: 39}, new(3.2e-9), "except where C is between 42 and 59 (39 samples, q = 3e-09)"},
		{
			[]sggm.Box{{"D": below(1), "C": above(0), "E": {Low: -inf, High: inf}}, {"E": above(5)}}, nil, nil,
			"except where C is above 0 and D is below 1, or where E is above 5",
		},
	} {
		got := Sentence(sggm.Edge{A: "A", B: "B", Stratum: c.stratum, Contrast: c.contrast}, evidence.Edge{QValue: c.q})
		if want := "A and B are linked " + c.want; got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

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
