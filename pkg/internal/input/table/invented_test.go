package table_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/tabletest"
	"github.com/sggm-step/sggm-step/pkg/internal/input/table"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// invented builds a table with a row for each gene, column by column. The genes differ in level as real ones do.
type invented struct {
	rng     *rand.Rand
	levels  []float64
	headers []string
	columns [][]string
}

// A measure gives the cell of a gene whose amount in a sample is x.
type measure func(x float64, rng *rand.Rand) float64

var (
	counts    measure = func(x float64, _ *rand.Rand) float64 { return math.Round(x) }
	amounts   measure = func(x float64, _ *rand.Rand) float64 { return x }
	logs      measure = func(x float64, _ *rand.Rand) float64 { return math.Log2(x) }
	errorSize measure = func(x float64, _ *rand.Rand) float64 { return math.Sqrt(x) / 4 }
	fractions measure = func(_ float64, rng *rand.Rand) float64 { return rng.Float64() }
	peptides  measure = func(_ float64, rng *rand.Rand) float64 { return float64(1 + rng.IntN(9)) }
	zScores   measure = func(_ float64, rng *rand.Rand) float64 { return rng.NormFloat64() }
)

func (m measure) times(factor float64) measure {
	return func(x float64, rng *rand.Rand) float64 { return m(factor*x, rng) }
}

// named returns so many ids by a format with one number, which counts in steps.
func named(format string, n, step int) []string {
	return lists.Map(lists.Sequence(n), func(i int) string { return fmt.Sprintf(format, (i+1)*step) })
}

// words returns ids that tell nothing.
func words(initial string, n int) []string {
	return lists.Map(lists.Sequence(n), func(i int) string { return fmt.Sprintf("%s%c%c", initial, 'a'+i%26, 'a'+i/26) })
}

func invent(corner string, genes []string) *invented {
	v := &invented{rng: rand.New(rand.NewPCG(1, uint64(len(genes)))), headers: []string{corner}, columns: [][]string{genes}}
	for range genes {
		v.levels = append(v.levels, 6+1.5*v.rng.NormFloat64())
	}
	return v
}

// with adds a column for each sample. The format makes its header from the sample's name.
func (v *invented) with(format string, m measure, samples ...string) *invented {
	for _, sample := range samples {
		v.headers = append(v.headers, strings.ReplaceAll(format, "%s", sample))
		v.columns = append(v.columns, lists.Map(v.levels, func(level float64) string {
			return strconv.FormatFloat(m(math.Exp(level+0.3*v.rng.NormFloat64()), v.rng), 'g', 7, 64)
		}))
	}
	return v
}

func (v *invented) text() string {
	lines := []string{strings.Join(v.headers, "\t")}
	for g := range v.levels {
		lines = append(lines, strings.Join(lists.Map(v.columns, func(column []string) string { return column[g] }), "\t"))
	}
	return strings.Join(lines, "\n") + "\n"
}

func (v *invented) transposed() (text string) {
	for c, header := range v.headers {
		text += header + "\t" + strings.Join(v.columns[c], "\t") + "\n"
	}
	return text
}

// values returns the cells of the columns with these headers, gene after gene.
func (v *invented) values(t *testing.T, format string, samples ...string) (values []float64) {
	for g := range v.levels {
		for _, sample := range samples {
			x, err := strconv.ParseFloat(v.columns[slices.Index(v.headers, strings.ReplaceAll(format, "%s", sample))][g], 64)
			if err != nil {
				t.Fatal(err)
			}
			values = append(values, x)
		}
	}
	return values
}

func genesBy(n int) *invented { return invent("gene_id", words("x", n)) }

func noWarnings(t *testing.T, d *table.Description) {
	t.Helper()
	tabletest.Same(t, d.Warnings, []string{})
}
