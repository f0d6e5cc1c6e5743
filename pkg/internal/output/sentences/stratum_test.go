package sentences

import (
	"math"
	"slices"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/evidence"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

var inf = math.Inf(1)

func above(bound float64) sggm.Interval { return sggm.Interval{Low: bound, High: inf} }
func below(bound float64) sggm.Interval { return sggm.Interval{Low: -inf, High: bound} }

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
		got := Link{Edge: sggm.Edge{A: "A", B: "B", Stratum: c.stratum, Contrast: c.contrast}, Evidence: evidence.Edge{QValue: c.q}}.Sentence().String()
		if want := "A and B are linked " + c.want; got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestBestFirst(t *testing.T) {
	stratum := func(name string, q, p *float64, gain float64) Link {
		return Link{name, sggm.Edge{Contrast: &sggm.Contrast{Gain: gain}}, evidence.Edge{QValue: q, PValue: p}}
	}
	links := []Link{
		stratum("untested", nil, nil, 99),
		stratum("large q", new(1.0), new(0.001), 50),
		stratum("large p", new(0.01), new(0.002), 40),
		stratum("small gain", new(0.01), new(0.001), 1),
		stratum("best", new(0.01), new(0.001), 2),
	}
	slices.SortFunc(links, BestFirst)
	for i, want := range []string{"best", "small gain", "large p", "large q", "untested"} {
		if links[i].Subset != want {
			t.Errorf("place %d has %q, want %q", i, links[i].Subset, want)
		}
	}
}

func TestTheThresholdItselfIsSupported(t *testing.T) {
	for q, want := range map[*float64]bool{nil: false, new(0.0): true, new(0.05): true, new(0.0501): false} {
		if got := (Link{Evidence: evidence.Edge{QValue: q}}).Supported(); got != want {
			t.Errorf("q = %g is supported: %t", orLast(q), got)
		}
	}
}
