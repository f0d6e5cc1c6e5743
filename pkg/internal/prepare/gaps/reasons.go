package gaps

import (
	"math"

	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// CompleteSamples returns the samples that have every variable. It also returns,
// for each of all the samples, why it was left out or else "".
func CompleteSamples(data sggm.Data) (complete sggm.Data, reasons []string) {
	reasons = make([]string, data.Samples())
	for v, column := range data.Columns {
		for s, x := range column {
			if math.IsNaN(x) && reasons[s] == "" {
				reasons[s] = "has no value of " + data.Names[v]
			}
		}
	}
	complete, _ = Complete(data)
	return complete, reasons
}
