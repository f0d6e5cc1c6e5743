package dataset

import (
	"errors"
	"log/slog"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/tabletest"
	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
)

// counts has a sample without values, s7, and one that the sheet lacks, s8.
const counts = `gene,s1,s2,s3,s4,s5,s6,s7,s8
A,0,1,3,7,15,31,,5
B,7,7,7,1,1,3,,5
C,3,0,1,15,3,63,,5
`

const samples = "sample,batch,arm\ns6,y,1\ns5,y,0\ns4,y,\ns3,x,1\ns2,x,0\ns1,x,1\ns7,x,0\n"

func read(t *testing.T) (d *Dataset, sheet string) {
	t.Helper()
	folder := tabletest.FolderOf(t, map[string][]byte{"counts.csv": []byte(counts), "samples.csv": []byte(samples)})
	d, err := Reader{Store: storage.New(), Log: slog.New(slog.DiscardHandler), Threads: 1}.Read(t.Context(), filepath.Join(folder, "counts.csv"), nil)
	if err != nil {
		t.Fatal(err)
	}
	return d, filepath.Join(folder, "samples.csv")
}

func TestSamplesAreMatchedByNameAndEachLossHasItsReason(t *testing.T) {
	d, sheet := read(t)
	if err := d.MatchSamples(t.Context(), Steps{Covariates: sheet, CovariateColumns: []string{"batch"}, Contexts: sheet, ContextColumns: []string{"arm"}}); err != nil {
		t.Fatal(err)
	}
	tabletest.Same(t, d.Samples, []string{"s1", "s2", "s3", "s4", "s5", "s6"})
	tabletest.Same(t, d.Covariates[0].Labels, []string{"x", "x", "x", "y", "y", "y"})
	// A context of two numbers is two groups, and its gap costs no sample.
	tabletest.Same(t, d.Contexts[0].Labels, []string{"1", "0", "1", "", "0", "1"})
	reasons := lists.Map(d.Remarks.LeftOut, func(o remarks.Omission) string { return o.Name + " " + o.Reason })
	tabletest.Same(t, reasons, []string{"s8 has no row in the sample sheet of covariates", "s7 has no values"})
	tabletest.Mentions(t, d.Remarks.Warnings, "left out 1 of 8 samples")
}

func TestGenesThatAreDroppedBetweenTheStepsChangeNoOther(t *testing.T) {
	for _, transform := range []string{expression.MethodLog2, expression.MethodRankNormal} {
		d, sheet := read(t)
		steps := Steps{Transform: transform, Normalize: expression.MethodQuantile, Covariates: sheet, CovariateColumns: []string{"batch"}}
		if err := d.MatchSamples(t.Context(), steps); err != nil {
			t.Fatal(err)
		}
		whole := &expression.Matrix{Genes: slices.Clone(d.Genes), Samples: slices.Clone(d.Samples), Values: slices.Clone(d.Values)}
		want, err := expression.Learn(t.Context(), whole, expression.Steps{Transform: transform, Quantile: true, Covariates: d.Covariates})
		if err != nil {
			t.Fatal(err)
		}
		recipe, err := d.Normalize(t.Context(), steps, nil)
		if err != nil {
			t.Fatal(err)
		}
		d.KeepGenes([]int{2})
		if err := d.AdjustGenes(t.Context(), recipe, steps); err != nil {
			t.Fatal(err)
		}
		tabletest.Same(t, d.Values, whole.Gene(2))
		tabletest.Same(t, recipe, want.ForGenes([]string{"C"}))
		if err := d.AdjustGenes(t.Context(), recipe, steps); !errors.Is(err, fault.ErrUsage) {
			t.Errorf("adjusting twice gives %v", err)
		}

		// The stored recipe gives new samples, here the same ones, the same values.
		again, _ := read(t)
		if err := again.Apply(t.Context(), recipe, []string{"C"}, sheet); err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(d.Values, again.Values[:len(d.Values)], cmpopts.EquateApprox(0, 1e-9)); diff != "" {
			t.Errorf("%s (-learnt +applied):\n%s", transform, diff)
		}
	}
}

func TestATransformThatLooksWrongIsNamed(t *testing.T) {
	raw, logs := []float64{0, 1, 3, 8, 5000}, []float64{0.5, 3.2, 11.7}
	for _, c := range []struct {
		values          []float64
		transform, want string
	}{{raw, "none", "raw counts"}, {raw, "log2", ""}, {logs, "log2", "logarithms already"}, {logs, "none", ""}} {
		if got := scaleWarning(c.values, c.transform); !strings.Contains(got, c.want) || (got == "") != (c.want == "") {
			t.Errorf("%v with %s: got %q, want %q", c.values, c.transform, got, c.want)
		}
	}
}
