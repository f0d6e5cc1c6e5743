package subsets

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/correlated"
)

// planted gives gene g the factor g % factors, with a random sign, scale and level.
func planted(genes, samples, factors int, noise float64) *expression.Matrix {
	rng := rand.New(rand.NewPCG(1, uint64(genes)))
	shared := make([]float64, factors*samples)
	for i := range shared {
		shared[i] = rng.NormFloat64()
	}
	m := &expression.Matrix{Genes: make([]string, genes), Samples: make([]string, samples)}
	for g := range genes {
		scale, level := float64(2*rng.IntN(2)-1)*math.Exp(3*rng.NormFloat64()), 100*rng.NormFloat64()
		for s := range samples {
			m.Values = append(m.Values, level+scale*(shared[g%factors*samples+s]+noise*rng.NormFloat64()))
		}
	}
	return m
}

func modulesOf(t testing.TB, m *expression.Matrix, size, threads int) [][]int {
	t.Helper()
	modules, _, err := Modules(t.Context(), m, size, threads)
	if err != nil {
		t.Fatal(err)
	}
	return modules
}

func TestModulesRecoverPlantedGroups(t *testing.T) {
	for _, c := range []struct{ groups, members, size int }{{10, 20, 30}, {12, 8, 8}, {90, 25, 30}} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			m := planted(c.groups*c.members, 150, c.groups, 0.8)
			m.Values[7] = math.NaN()
			modules := modulesOf(t, m, c.size, 1)
			if len(modules) != c.groups {
				t.Fatalf("got %d modules, want %d", len(modules), c.groups)
			}
			for _, module := range modules {
				if len(module) != c.members || slices.ContainsFunc(module, func(g int) bool { return (g-module[0])%c.groups != 0 }) {
					t.Errorf("the module %v is not a planted group", module)
				}
			}
			if diff := cmp.Diff(modules, modulesOf(t, m, c.size, 5)); diff != "" {
				t.Errorf("the threads changed the modules:\n%s", diff)
			}
		})
	}
}

func TestModulesCountTheGenesThatTheyGroupArbitrarily(t *testing.T) {
	// Without noise all correlations tie, so all genes have the same neighbours.
	for noise, want := range map[float64]bool{0: true, 1: false} {
		_, arbitrary, err := Modules(t.Context(), planted(1000, 20, 1, noise), 10, 2)
		if err != nil || (arbitrary > 0) != want {
			t.Errorf("with noise %v, %d genes were grouped arbitrarily (%v)", noise, arbitrary, err)
		}
	}
}

func TestModulesHoldEveryGeneOnceWithinTheSize(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for trial := range 300 {
		genes, size := 3+rng.IntN(120), 3+rng.IntN(1+trial%20)
		// Without noise, all correlations within a factor tie.
		modules := modulesOf(t, planted(genes, 3+rng.IntN(20), 1+rng.IntN(9), float64(trial%3)), size, 2)
		for _, module := range modules {
			if len(module) < MinGenes || len(module) > size {
				t.Fatalf("%d genes, size %d: a module has %d genes", genes, size, len(module))
			}
		}
		possible := min(genes, genes/MinGenes*size)
		placed := slices.Sorted(slices.Values(slices.Concat(modules...)))
		if len(placed) != possible || len(slices.Compact(placed)) != possible {
			t.Fatalf("%d genes, size %d: %d were placed, want %d distinct", genes, size, len(placed), possible)
		}
	}
}

// slowLinkage always joins the best pair of all.
func slowLinkage(weights [][]int32, size int) [][]int {
	var clusters [][]int
	for i := range weights {
		clusters = append(clusters, []int{i})
	}
	for {
		bestA, bestB, best := -1, -1, 0.0
		for a := range clusters {
			for b := range a {
				var sum float64
				for _, i := range clusters[a] {
					for _, j := range clusters[b] {
						sum += float64(weights[i][j])
					}
				}
				if mean := sum / float64(len(clusters[a])*len(clusters[b])); mean > best && len(clusters[a])+len(clusters[b]) <= size {
					bestA, bestB, best = a, b, mean
				}
			}
		}
		if bestA < 0 {
			return clusters
		}
		clusters[bestB] = append(clusters[bestB], clusters[bestA]...)
		clusters = slices.Delete(clusters, bestA, bestA+1)
	}
}

func TestAgglomerateAgreesWithItsSlowTwin(t *testing.T) {
	canonical := func(clusters [][]int) [][]int {
		for _, c := range clusters {
			slices.Sort(c)
		}
		return slices.SortedFunc(slices.Values(clusters), slices.Compare)
	}
	rng := rand.New(rand.NewPCG(3, 3))
	for range 200 {
		n, size := 1+rng.IntN(30), 3+rng.IntN(8)
		weights, links := make([][]int32, n), make([][]correlated.Neighbour, n)
		for i := range n {
			weights[i] = make([]int32, n)
			for j := range i {
				if w := 1 + rng.Int32N(correlated.FullWeight); rng.IntN(3) == 0 {
					weights[i][j], weights[j][i] = w, w
					links[i], links[j] = append(links[i], correlated.Neighbour{To: int32(j), Weight: w}), append(links[j], correlated.Neighbour{To: int32(i), Weight: w})
				}
			}
		}
		if diff := cmp.Diff(canonical(slowLinkage(weights, size)), canonical(agglomerate(links, size))); diff != "" {
			t.Fatalf("(-slow +fast):\n%s", diff)
		}
	}
}

func BenchmarkModules(b *testing.B) {
	for name, factors := range map[string]int{"500 factors": 500, "one factor": 1} {
		b.Run(name, func(b *testing.B) {
			m := planted(15_000, 1000, factors, 1)
			for b.Loop() {
				modulesOf(b, m, 30, 1)
			}
		})
	}
}
