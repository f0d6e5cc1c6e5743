// Package estimate predicts the CPU time and memory of an analysis from its size.
//
// The constants are fitted to the runs of bench/run, on the machine that bench/README.md
// describes. The time also depends on how dense a network turns out to be, which no size tells.
package estimate

import (
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/screen"
	"github.com/sggm-step/sggm-step/pkg/internal/search/anneal"
)

// Analysis is the size of an analysis.
type Analysis struct {
	// InputCells counts the values in the input, and IsParquet says how they are stored.
	InputCells int
	IsParquet  bool
	Samples    int
	// Subsets holds the number of genes in each.
	Subsets []int
	// Threads is the number of cores of each stage.
	Threads int

	Effort                  float64
	NoStrata, Findings      bool
	Permutations, Resamples int
	// ContextGenes counts those of a pool that all subsets share. With OwnContexts each subset is its own.
	ContextGenes int
	OwnContexts  bool
	// The context columns hold labels or numbers. With AllPairs every pair of a subset's genes is tested against them.
	LabelColumns, NumberColumns int
	AllPairs                    bool
	// Programmes are contexts too, and each gene in Focus is tested against the ContextGenes.
	Programmes, Focus int
}

// Cost is what a stage takes.
type Cost struct{ Seconds, MiB float64 }

const (
	mebibyte = 1 << 20
	// idleMiB is the program with its runtime, before it holds any data.
	idleMiB = 60
	// edgesPerGene is about what the graphs of real cohorts have.
	edgesPerGene = 2.7
	// A value of a context gene is read and ranked, and then takes 16 bytes and the garbage collector's share.
	poolSecondsPerValue, poolBytesPerValue = 1e-7, 20
	// A test against a column that is stored takes this much to write, and again to read and select.
	secondsPerStoredTest, bytesPerStoredTest = 1e-5, 600
)

// Prepare returns the cost of reading and preprocessing the input.
func (a Analysis) Prepare() Cost {
	seconds, bytes := 1.5e-7, 14.0
	if a.IsParquet {
		seconds, bytes = 1e-7, 12
	}
	pooling := a.rewiring()
	return Cost{0.05 + seconds*float64(a.InputCells) + pooling.Seconds, idleMiB + bytes*float64(a.InputCells)/mebibyte + pooling.MiB}
}

// rewiring returns what the tests of rewiring add to prepare: the choice of partners, and a pool for each gene and context.
func (a Analysis) rewiring() (cost Cost) {
	contexts, n := float64(a.Programmes+a.NumberColumns+a.LabelColumns), float64(a.Samples)
	if contexts+float64(a.Focus) == 0 {
		return cost
	}
	poolSeconds := 2e-5 + 2e-7*n
	for _, genes := range a.Subsets {
		d := float64(genes)
		cost.Seconds, cost.MiB = cost.Seconds+2*d*d*n/flops+d*contexts*poolSeconds, cost.MiB+d*(28*n+400*contexts)/mebibyte
	}
	cost.Seconds += 4 * float64(a.Focus*a.ContextGenes) * poolSeconds
	return cost
}

// Fit returns the cost of fitting subsets of so many genes in one process. They have so many distinct genes in all.
func (a Analysis) Fit(subsets []int, distinct int) Cost {
	cost, searches := Cost{MiB: idleMiB + 16*float64(distinct)*float64(a.Samples)/mebibyte}, []float64{}
	for _, genes := range subsets {
		cost.Seconds += a.SubsetSeconds(genes)
		searches = append(searches, a.searchMiB(genes))
	}
	if pool := float64(a.ContextGenes * a.Samples); pool > 0 {
		cost.Seconds += poolSecondsPerValue * min(pool, screen.KeptValues)
		cost.MiB += poolBytesPerValue * min(pool, screen.KeptValues) / mebibyte
	}
	// The largest subsets start first, one on each core.
	slices.Sort(searches)
	for _, mib := range searches[max(0, len(searches)-a.Threads):] {
		cost.MiB += mib
	}
	return cost
}

// Merge returns the cost of gathering the models and writing the tables and the report.
func (a Analysis) Merge() Cost {
	var genes, largest, tests float64
	for _, n := range a.Subsets {
		d := float64(n)
		genes, largest, tests = genes+d, max(largest, d), tests+a.storedTests(d)
	}
	// It holds every model, and the files and values of one subset at a time.
	return Cost{0.05 + 2.5e-4*genes + secondsPerStoredTest*tests, idleMiB + 0.006*genes + 0.012*largest + bytesPerStoredTest*tests/mebibyte}
}

// pairs returns how many pairs of d genes are tested against each column: as edges, and given nothing.
func (a Analysis) pairs(d float64) (edges, alone float64) {
	all := d * (d - 1) / 2
	if a.AllPairs {
		alone = all
	}
	return min(all, edgesPerGene*d), alone
}

// storedTests counts the tests against columns and programmes that a subset keeps if few links vary.
func (a Analysis) storedTests(d float64) float64 {
	edges, alone := a.pairs(d)
	return float64(a.LabelColumns+a.NumberColumns)*(edges+findings.Threshold*alone) + float64(min(1, a.Programmes))*edges
}

// columnSeconds returns the time of the tests against columns, and against the best programme. Each is a regression,
// but for that of a pair given nothing against labels, which is a few sums.
func (a Analysis) columnSeconds(d, n float64) float64 {
	edges, alone := a.pairs(d)
	regression, sums := 1e-5+1.3e-7*n, 5e-6+3e-9*n
	return float64(a.LabelColumns)*(edges*regression+alone*sums) + (float64(a.NumberColumns)*(edges+alone)+float64(min(1, a.Programmes))*edges)*regression + secondsPerStoredTest*a.storedTests(d)
}

// SubsetSeconds returns the CPU time of one subset's search and tests.
func (a Analysis) SubsetSeconds(genes int) float64 {
	d, n := float64(genes), float64(a.Samples)
	// A small graph is redrawn as a whole by several chains. Its strata are found by scans of the samples,
	// in about as many cliques as it has genes, or as it has room for.
	plain, strata := 2e-4*d*d, min(d*d/8, max(d, 24))*(7e-3+3e-6*n)
	if genes > anneal.MaxSmall {
		// A large one has one chain, after one matrix product.
		plain, strata = 1.4e-3*d, 0.3*strata
	}
	// The tests take a share of the time of those scans.
	tests := 2 * d * d * n / flops
	if a.Findings {
		tests += 0.12*strata + a.contextSeconds(d, n) + a.columnSeconds(d, n)
	}
	if a.NoStrata {
		strata = 0
	}
	tests += 0.15 * strata * math.Sqrt(float64(a.Permutations)/1000)
	return a.Effort*(plain+strata)*float64(1+a.Resamples) + tests
}

// flops is the speed of the matrix product.
const flops = 1e11

// contextSeconds returns what a pool adds to a subset: the product, the exact tests of the leaders, and the blocks that are read again.
func (a Analysis) contextSeconds(d, n float64) float64 {
	pool, reread := float64(a.ContextGenes), max(0, float64(a.ContextGenes)*n-screen.KeptValues)
	if a.OwnContexts {
		pool, reread = d, d*n
	}
	edges := edgesPerGene * d
	return edges*n*(4*pool/flops+7e-8*min(pool, 8)) + poolSecondsPerValue*reread*math.Ceil(edges*n/screen.BatchValues)
}

// searchMiB counts the caches of a search, its graphs and models, copies of the values, and what a screening holds at once.
func (a Analysis) searchMiB(genes int) float64 {
	d, n := float64(genes), float64(a.Samples)
	bytes := 6000*d + 60*d*n + bytesPerStoredTest*a.storedTests(d)
	if pool := float64(a.ContextGenes) * n; pool > 0 || a.OwnContexts {
		bytes += 4 * min(edgesPerGene*d*n, screen.BatchValues)
		if pool > screen.KeptValues {
			bytes += poolBytesPerValue * screen.BlockValues
		}
	}
	if a.OwnContexts {
		bytes += 8 * min(d*n, screen.KeptValues)
	}
	return 20 + bytes/mebibyte
}
