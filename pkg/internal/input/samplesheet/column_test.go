package samplesheet

import (
	"fmt"
	"strconv"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/spelling"
)

func TestStrayCellsAreToldFromLabels(t *testing.T) {
	for _, c := range []struct {
		header            string
		distinct, samples int
		step              float64
		last              string
		want              Kind
	}{
		{"rin", 11, 11, 0.1, "NA", Numeric},
		{"rin", 11, 11, 0.1, "#DIV/0!", QuantityWithText},
		{"rin", 30, 60, 0.1, "7,5", QuantityWithText},
		{"rin", 30, 300, 0.1, "degraded", QuantityWithText},
		{"rin", 30, 300, 0.1, "Inf", QuantityWithText},
		{"age", 60, 2000, 1, ">90", QuantityWithText},
		{"nodes", 25, 500, 1, "[Not Available]", QuantityWithText},
		{"batch", 3, 30, 1, "pilot", NumbersWithText},
		{"wave", 20, 200, 1, "pilot", NumbersWithText},
		{"plate", 40, 400, 1, "unknown", NumbersWithText},
		{"stage", 4, 40, 1, "4a", NumbersWithText},
		{"dose", 5, 10, 0.5, "vehicle", NumbersWithText},
		{"arm", 1, 10, 1, "placebo", Labels},
	} {
		var cells []string
		for i := range c.samples {
			cells = append(cells, fmt.Sprintf("%.3g", float64(1+i%c.distinct)*c.step))
		}
		got := newColumn(c.header, append(cells, c.last), spelling.Numbers{}, strconv.Itoa)
		if got.Kind != c.want {
			t.Errorf("%+v: got the kind %d", c, got.Kind)
		}
		if want := fmt.Sprintf("%d: %q is not a number", c.samples, c.last); c.want != Numeric && got.Strays() != want {
			t.Errorf("got %s, want %s", got.Strays(), want)
		}
	}
}
