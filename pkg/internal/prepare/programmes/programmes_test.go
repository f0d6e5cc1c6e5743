package programmes

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/ranks"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/subsets"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"
)

func found(t *testing.T, genes sggm.Data, wanted, threads int) *Set {
	t.Helper()
	set, err := Find(t.Context(), genes, wanted, threads)
	if err != nil {
		t.Fatal(err)
	}
	return set
}

func cohort() (sggm.Data, []float64) {
	return scenario.Programmed{Followers: [2]int{50, 30}, Modules: []func(float64) float64{scenario.Steady}}.Draw(0, 150)
}

func TestProgrammesAreTheLeadingSingularVectors(t *testing.T) {
	genes, _ := cohort()
	genes.Columns[3][7] = math.NaN()
	scores := mat.NewDense(len(genes.Names), 150, slices.Concat(lists.Map(genes.Columns, ranks.ScoresOrZero)...))
	var svd mat.SVD
	var vectors mat.Dense
	svd.Factorize(scores, mat.SVDThin)
	svd.VTo(&vectors)
	set := found(t, genes, 4, 1)
	for i, p := range set.Programmes {
		var sum mat.VecDense
		sum.MulVec(scores.T(), mat.NewVecDense(len(p.Weights), p.Weights))
		r, share := stat.Correlation(p.Scores, mat.Col(nil, i, &vectors), nil), math.Pow(svd.Values(nil)[i]/mat.Norm(scores, 2), 2)
		if math.Abs(r) < 0.9999 || math.Abs(p.Share-share) > 1e-4 || !floats.EqualApprox(sum.RawVector().Data, p.Scores, 1e-9) || math.Abs(stat.PopVariance(p.Scores, nil)-1) > 1e-9 {
			t.Errorf("%s has r = %g with its vector and the share %g, for %g, or its scores are not its standardised sums", p.Name, r, p.Share, share)
		}
	}
	if diff := cmp.Diff(set, found(t, genes, 4, 3)); diff != "" || len(set.Programmes) != 4 {
		t.Errorf("got %d programmes, and on 3 threads:\n%s", len(set.Programmes), diff)
	}
}

func TestThereAreNoMoreProgrammesThanDirections(t *testing.T) {
	genes, _ := cohort()
	genes = sggm.Data{Names: genes.Names[:3], Columns: [][]float64{genes.Columns[0], genes.Columns[1], genes.Columns[0]}}
	if got := found(t, genes, 6, 2).Programmes; len(got) != 2 {
		t.Errorf("got %d programmes of two different genes", len(got))
	}
}

func TestAProgrammeIsShownByWhatItGoesWith(t *testing.T) {
	genes, hidden := cohort()
	set := found(t, genes, 2, 1)
	set.Describe(Surroundings{
		Sets:   []subsets.Subset{{Name: "second", Genes: genes.Names[50:60]}, {Name: "first", Genes: genes.Names[:10]}, {Name: "module", Genes: genes.Names[80:]}},
		Values: func(gene string) []float64 { return genes.Columns[slices.Index(genes.Names, gene)] },
		Columns: []expression.Covariate{
			{Name: "sex", Labels: lists.Map(lists.Sequence(150), func(s int) string { return "mf"[s%2:][:1] })},
			{Name: "batch", Labels: lists.Map(hidden, func(p float64) string { return fmt.Sprint(p > 0) })},
		},
		LibrarySizes: lists.Map(hidden, func(p float64) float64 { return 1e7 * math.Exp(-p) }),
	})
	names := func(all []Association) []string {
		return lists.Map(all, func(a Association) string { return a.Name + a.Level })
	}
	first, second := set.Programmes[0], set.Programmes[1]
	got := fmt.Sprint(set.Leading(first, 1, 1)[0][:2], names(first.Sets), names(first.Columns), first.Depth < -0.9, names(second.Sets), names(second.Columns), second.Depth)
	if want := "P0[first] [batchtrue] true [second] [] 0"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestDropoutErrorsLeadBackToTheScores(t *testing.T) {
	genes, hidden := cohort()
	if errors := found(t, genes, 2, 1).DropoutErrors(genes.Columns, make([][]bool, len(genes.Names))); errors != nil {
		t.Errorf("got %v without a zero", errors)
	}
	rng := rand.New(rand.NewPCG(1, 1))
	zeros := lists.Map(genes.Columns, func(gene []float64) []bool {
		marks := lists.Marks(len(gene), func(int) bool { return rng.Float64() < 0.25 })
		for _, s := range lists.Marked(marks) {
			gene[s] = -9
		}
		return marks
	})
	set := found(t, genes, 2, 1)
	scores, mended := set.Programmes[0].Scores, set.DropoutErrors(genes.Columns, zeros)[0]
	floats.Add(mended, scores)
	if before, after := stat.Correlation(scores, hidden, nil), stat.Correlation(mended, hidden, nil); 1-after > (1-before)/2 {
		t.Errorf("the scores have r = %.3f with the programme, and %.3f once mended", before, after)
	}
}
