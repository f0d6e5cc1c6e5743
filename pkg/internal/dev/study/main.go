// Study measures how far the findings, the validated models and the test of strata
// can be trusted, on simulated data and on real cohorts. It prints the tables of
// docs/evidence.md and of the README beside it, and exits with 1 if a figure misses its target.
package main

import (
	"context"
	"flag"
	"fmt"
	"hash/fnv"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/evidence"
	"github.com/sggm-step/sggm-step/pkg/internal/support/parallel"
	"github.com/sggm-step/sggm-step/pkg/search"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

const (
	samples = 300
	level   = 0.05
)

// Strata cost the same under all these penalties.
var (
	defaultPenalty, plainBIC = sggm.DefaultPenalty(), sggm.Penalty{}
	// keepWhole rewards edges. On skewed data the search would else seldom join
	// two neighbours, which leaves no A-B edge to test.
	keepWhole = sggm.Penalty{Kappa: 1e-100}
)

// study holds the settings and the targets that were missed.
type study struct {
	out    io.Writer
	seed   uint64
	scale  float64
	missed []string
	// data is the folder of the real cohorts, and scratch takes the results of their runs.
	data, scratch string
	// pages are the documents whose tables are replaced.
	pages []string
}

var tables = []struct {
	name         string
	print        func(*study, context.Context) error
	needsCohorts bool
}{
	{"rewiring", (*study).rewiring, true},
	{"rewiring-nulls", (*study).rewiringNulls, true},
	{"rewiring-subjects", (*study).rewiringSubjects, true},
	{"rewiring-shuffled", (*study).rewiringShuffled, true},
	{"rewiring-changes", (*study).rewiringChanges, true},
	{"focus", (*study).focus, true},
	{"programme-links", (*study).programmeLinks, true},
	{"programme-link-nulls", (*study).programmeLinkNulls, true},
	{"kept-neighbours", (*study).keptNeighbours, true},
	{"replication", (*study).replication, true},
	{"context-genes", (*study).contextGenes, true},
	{"context-gene-nulls", (*study).contextGeneNulls, true},
	{"shuffled-columns", (*study).shuffledColumns, true},
	{"gene-nulls", (*study).geneNulls, false},
	{"graph-nulls", (*study).graphNulls, false},
	{"column-nulls", (*study).columnNulls, false},
	{"finding-runs", (*study).findingRuns, false},
	{"finding-power", (*study).findingPower, false},
	{"all-pairs", (*study).allPairs, false},
	{"subject-nulls", (*study).subjectNulls, false},
	{"subject-runs", (*study).subjectRuns, false},
	{"repeat-warnings", (*study).repeatWarnings, true},
	{"caveats", (*study).caveats, true},
	{"noisy-copies", (*study).noisyCopies, true},
	{"coverage", (*study).coverage, false},
	{"cohort-prediction", (*study).cohortPrediction, true},
	{"appendix-prediction", (*study).appendixPrediction, false},
	{"cost", (*study).cost, true},
	{"replicate", (*study).replicate, true},
	{"replicate-shuffled", (*study).replicateShuffled, true},
	{"replicate-nulls", (*study).replicateNulls, false},
	{"changes", (*study).changes, true},
	{"impute", (*study).impute, true},
	{"impute-shuffled", (*study).imputeShuffled, true},
	{"impute-nulls", (*study).imputeNulls, false},
	{"limits", (*study).limits, false},
	{"unusual-samples", (*study).unusualSamples, true},
	// These are about the test of strata.
	{"nulls", (*study).nulls, false},
	{"power", (*study).power, false},
	{"graphs", (*study).graphs, false},
	{"runs", (*study).runs, false},
	{"dropout-runs", (*study).dropoutRuns, false},
}

func tableNames() (names []string) {
	for _, t := range tables {
		names = append(names, t.name)
	}
	return names
}

func main() {
	s := &study{out: os.Stdout}
	flag.Uint64Var(&s.seed, "seed", 1, "seed of every draw")
	flag.Float64Var(&s.scale, "scale", 1, "factor on the number of repeats")
	flag.StringVar(&s.data, "data", "../shared/data", "the folder of the real cohorts")
	only := flag.String("only", strings.Join(tableNames(), ","), "the tables to print")
	write := flag.Bool("write", false, "also replace the tables in the documents; run it from the repository's root")
	if flag.Parse(); *write {
		s.pages = pages
	}
	if err := s.run(context.Background(), strings.Split(*only, ",")); err != nil {
		fmt.Fprintln(os.Stderr, "study:", err)
		os.Exit(1)
	}
}

func (s *study) run(ctx context.Context, names []string) (err error) {
	if s.scratch, err = os.MkdirTemp("", "sggm-study"); err != nil {
		return err
	}
	defer os.RemoveAll(s.scratch)
	for _, name := range names {
		i := slices.Index(tableNames(), name)
		if i < 0 {
			return fmt.Errorf("there is no table %q: choose from %s", name, strings.Join(tableNames(), ", "))
		}
		fmt.Fprintf(s.out, "%s:\n\n", name)
		if _, err := os.Stat(s.file(metabricA)); err != nil && tables[i].needsCohorts {
			fmt.Fprintf(s.out, "Skipped: it needs the real cohorts in %s, or in the folder that -data names.\n\n", s.data)
			continue
		}
		var table strings.Builder
		out := s.out
		s.out = io.MultiWriter(out, &table)
		err := tables[i].print(s, ctx)
		if s.out = out; err != nil {
			return err
		}
		if err := replaceTable(s.pages, name, table.String()); err != nil {
			return err
		}
		fmt.Fprintln(s.out)
	}
	if len(s.missed) > 0 {
		return fmt.Errorf("missed: %s", strings.Join(s.missed, "; "))
	}
	return nil
}

func (s *study) repeats(full int) int { return max(1, int(math.Round(s.scale*float64(full)))) }

// stream returns the random numbers of one draw, whichever tables are printed.
func (s *study) stream(labels ...any) *rand.Rand {
	hash := fnv.New64a()
	fmt.Fprintln(hash, labels...)
	return rand.New(rand.NewPCG(s.seed, hash.Sum64()))
}

func (s *study) expect(met bool, format string, args ...any) {
	if !met {
		s.missed = append(s.missed, fmt.Sprintf(format, args...))
	}
}

func (s *study) header(titles ...string) {
	fmt.Fprintf(s.out, "| %s |\n|---|%s\n", strings.Join(titles, " | "), strings.Repeat("--:|", len(titles)-1))
}

func (s *study) row(name string, cells ...string) {
	fmt.Fprintf(s.out, "| %s |\n", strings.Join(slices.Insert(cells, 0, name), " | "))
}

// outcomes are the results of many searches.
type outcomes struct {
	models      []*sggm.Model
	assessments []*evidence.Assessment
}

// analyse searches and tests n data sets with the program's default options, but for the penalty.
func (s *study) analyse(ctx context.Context, n int, penalty sggm.Penalty, draw func(i int) sggm.Data) (outcomes, error) {
	o := outcomes{make([]*sggm.Model, n), make([]*evidence.Assessment, n)}
	return o, parallel.For(ctx, n, 0, func(_, i int) error {
		data := draw(i)
		options := search.Options{Penalty: penalty, Seed: s.seed + uint64(i), Threads: 1}
		found, err := search.Run(ctx, data, options)
		if err != nil {
			return err
		}
		o.models[i] = found.Model
		o.assessments[i], err = evidence.Assess(ctx, data, found, evidence.Options{Permutations: evidence.DefaultPermutations, Search: options})
		return err
	})
}

// eligible yields every edge that could carry a stratum.
func (o outcomes) eligible(yield func(sggm.Edge, evidence.Edge) bool) {
	for m, model := range o.models {
		for i, ev := range o.assessments[m].Edges {
			if len(ev.Neighbours) > 0 && !yield(model.Edges[i], ev) {
				return
			}
		}
	}
}

// pValues holds one p-value for each eligible edge. An edge without a stratum has +Inf.
type pValues []float64

func (o outcomes) pValues(wanted func(sggm.Edge, evidence.Edge) bool) pValues {
	var all pValues
	for edge, ev := range o.eligible {
		if !wanted(edge, ev) {
			continue
		}
		p := math.Inf(1)
		if ev.PValue != nil {
			p = *ev.PValue
		}
		all = append(all, p)
	}
	return all
}

// upTo counts the p-values up to a limit. With the limit 1, it counts the strata.
func (all pValues) upTo(limit float64) float64 {
	count := 0.0
	for _, p := range all {
		if p <= limit {
			count++
		}
	}
	return count
}

func (all pValues) share(limit float64) float64 { return all.upTo(limit) / float64(max(1, len(all))) }

func decimals(digits int, x float64) string { return fmt.Sprintf("%.*f", digits, x) }
