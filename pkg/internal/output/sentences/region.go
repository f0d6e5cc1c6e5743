package sentences

import (
	"math"
	"strconv"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// Condition states a region for a table, such as "CD74 < 14.9" or "er_status is Negative".
func Condition(r findings.Region, context string) string {
	low, high := boundText(r.Low), boundText(r.High)
	switch {
	case r.Level != "":
		return context + " is " + r.Level
	case r.Outside:
		return context + " < " + low + " or " + context + " > " + high
	case math.IsInf(r.Low, -1):
		return context + " < " + high
	case math.IsInf(r.High, 1):
		return context + " > " + low
	}
	return context + " > " + low + " and " + context + " < " + high
}

// Where states a region for a sentence, such as "CD74 is below 14.9".
func Where(r findings.Region, context string) (p prose.Phrase) {
	low, high := boundText(r.Low), boundText(r.High)
	p.Name(context)
	switch {
	case r.Level != "":
		p.Say(" is ")
		p.Name(r.Level)
	case r.Outside:
		p.Say(" is below " + low + " or above " + high)
	case math.IsInf(r.Low, -1):
		p.Say(" is below " + high)
	case math.IsInf(r.High, 1):
		p.Say(" is above " + low)
	default:
		p.Say(" is between " + low + " and " + high)
	}
	return p
}

func boundText(x float64) string {
	if size := math.Abs(x); size != 0 && (size < 1e-4 || size >= 1e15) {
		return strconv.FormatFloat(x, 'g', -1, 64)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}
