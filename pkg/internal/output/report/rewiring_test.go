package report

import (
	"math"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/links/caveats"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/links/replication"
	"github.com/sggm-step/sggm-step/pkg/internal/links/rewiring"
	"github.com/sggm-step/sggm-step/pkg/internal/links/statistic"
	"github.com/sggm-step/sggm-step/pkg/internal/output/sentences"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/programmes"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// rewiredRun has a module that changes with the first programme. Its first gene is in focus, and has markup for a name.
func rewiredRun(t testing.TB) Run {
	genes, _ := scenario.Programmed{Followers: [2]int{12, 4}, Modules: []func(float64) float64{scenario.Rising, scenario.Steady}}.Draw(0, 300)
	genes.Names[16] = "<b>M0</b>"
	set := check(programmes.Find(t.Context(), genes, 2, 1))(t)
	modules := sggm.Data{Names: genes.Names[16:], Columns: genes.Columns[16:]}
	table := check(rewiring.Test(t.Context(), caveats.Cohort{Data: statistic.Data{Genes: modules, Programmes: set.Columns()}}, rewiring.Options{
		Subsets: []rewiring.Subset{{Name: "rising", Genes: modules.Names[:10]}, {Name: "steady", Genes: modules.Names[10:]}}, Focus: modules.Names[:1], Modulators: genes,
	}))(t)
	run := findingsRun(t)
	run.Rewiring = sentences.NewRewiring(table, set, nil)
	return run
}

func TestTheReportOpensWithWhatIsRewired(t *testing.T) {
	run := rewiredRun(t)
	b := openPage(t, written(t, run), []string{"#findings", "#rewiring", "#rewiring/0", "#rewiring/99", "#rewired/1", "#rewired/9999"})
	b.wantSound()
	step := steps(t, b)
	step("the answer comes before the single links", "#findings", func(b *browser) {
		b.want("the first heading", b.texts("h2")[0], "10 rewired genes of 20 tested")
		b.wantText("The links of <b>M0</b> change with", "programme 1 (P0_", "High: P0_", "Subsets: rising")
		b.click(".answer a", "M0_3")
		b.want("a line for each partner", b.count(".rewired .shift"), 9)
		b.wantText("The links of M0_3 change with programme 1", "programme-1 is low (100 samples)", "programme-1 is high (100 samples)")
		b.want("the weak group lies to the left", evaluate[bool](b, `[...document.querySelectorAll(".shift")].every(e =>
			e.querySelector(".weak").getBoundingClientRect().x < e.querySelector(".strong").getBoundingClientRect().x)`), true)
	})
	step("the table follows the context and the filter", "#rewiring/0", func(b *browser) {
		b.want("genes and subsets", []int{b.count(".rewired-genes tbody tr"), b.count(".rewired-subsets tbody tr")}, []int{10, 1})
		b.filter("m0_4")
		b.want("the gene", b.column(2), []string{"M0_4"})
	})
	wantWithoutScript(t, written(t, run), []string{"10 rewired genes of 20 tested", "most of all with"}, nil)
}

func TestAReplicationListsTheRewiredRows(t *testing.T) {
	result := func(name string, status replication.Status, q float64) replication.Result {
		r := replication.Result{Status: status, P: q, Q: q, Pooled: &replication.Pooled{Second: rewiring.Outcome{Along: 0.21}}}
		r.Context, r.Kind, r.Pooled.Name, r.Pooled.Effect = "programme-2", findings.Programme, name, 0.4
		return r
	}
	r := smallReplication()
	r.Results, r.Rewiring = nil, []replication.Result{result("ME1", replication.Replicated, 0.001), result("NQO1", replication.NotTestable, math.NaN())}
	b := openReplication(t, r)
	b.wantText("Of 1 rewiring row tested, 1 replicated")
	b.show("#rewiring")
	b.want("the first row", b.texts("tbody td")[:6], []string{"ME1", "gene", "programme-2", "replicated", "0.40", "0.21"})
	b.want("the statuses", b.column(4), []string{"replicated", "not testable"})
}
