package sggm

import (
	"math"

	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

// Penalty chooses the extended BIC's extra cost of an edge. The zero value gives
// plain BIC, which is not the default: see DefaultPenalty.
type Penalty struct {
	Gamma float64 `json:"gamma"`
	Kappa float64 `json:"kappa,omitempty"` // replaces Gamma if positive
}

// DefaultPenalty returns the command line's penalty, gamma 0.5. Plain BIC admits
// many false edges among tens of genes.
func DefaultPenalty() Penalty { return Penalty{Gamma: 0.5} }

// PerEdge returns the extra cost of an edge among d variables: the paper's
// log(Kappa d)/2 if Kappa is positive, and otherwise Foygel and Drton's 2 Gamma log d.
func (p Penalty) PerEdge(d int) (float64, error) {
	extra := 2 * p.Gamma * math.Log(float64(d))
	if p.Kappa > 0 {
		extra = (math.Log(p.Kappa) + math.Log(float64(d))) / 2
	}
	if !(p.Gamma >= 0 && p.Kappa >= 0 && math.Abs(extra) < 1e100) {
		return 0, fault.Usagef("gamma is %g and kappa is %g: each must be finite and not negative", p.Gamma, p.Kappa)
	}
	return extra, nil
}
