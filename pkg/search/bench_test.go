package search

import (
	"fmt"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/testenv"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

var benchOptions = Options{Penalty: sggm.DefaultPenalty(), Seed: 1, Threads: 1}

func BenchmarkProteins(b *testing.B) {
	data := readData(b, testenv.Shared(b, "data/aml_rppa.csv"))
	for b.Loop() {
		mustRun(b, data, benchOptions)
	}
}

func BenchmarkVariables(b *testing.B) {
	for _, d := range []int{10, 30, 200} {
		b.Run(fmt.Sprint(d), func(b *testing.B) {
			data := scenario.Banded(1, d, 500)
			for b.Loop() {
				mustRun(b, data, benchOptions)
			}
		})
	}
}
