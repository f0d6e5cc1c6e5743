package sentences

import (
	"math"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
)

func TestOppositeSignsThatAreNotSureAreNamed(t *testing.T) {
	f := findings.Finding{Test: findings.Test{A: "A", B: "B", Context: "sex"}, Verdict: findings.Weakens, Weak: findings.Group{R: 0.38, Region: findings.Region{Level: "f"}}, Strong: findings.Group{R: -0.39}}
	if got, want := Claim(f).String(), "The link between A and B weakens or reverses where sex is f"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestRegionsInWords(t *testing.T) {
	for want, region := range map[[2]string]findings.Region{
		{"C < 14.9", "C is below 14.9"}:                 {Low: math.Inf(-1), High: 14.9},
		{"C > -2e-05", "C is above -2e-05"}:             {Low: -2e-5, High: math.Inf(1)},
		{"C > -1 and C < 1", "C is between -1 and 1"}:   {Low: -1, High: 1},
		{"C < -1 or C > 1", "C is below -1 or above 1"}: {Low: -1, High: 1, Outside: true},
		{"C is Negative", "C is Negative"}:              {Level: "Negative"},
	} {
		if got := [2]string{Condition(region, "C"), Where(region, "C").String()}; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
