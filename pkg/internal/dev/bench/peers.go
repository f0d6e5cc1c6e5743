package main

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/paper"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format"
	"github.com/sggm-step/sggm-step/pkg/search"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

const (
	seeds = 5
	lasso = `huge::huge.select(huge::huge(x, method = "glasso", verbose = FALSE), criterion = "ebic", verbose = FALSE)`
)

var defaultPenalty = sggm.DefaultPenalty()

// peer prints the row of a call in R, whose x is the matrix with its genes in columns.
func (b *bench) peer(name, library, call string, m *expression.Matrix, ours float64) error {
	file, err := b.save(m, format.TSV)
	if err != nil {
		return err
	}
	all, err := b.inTurns(func(int) (outcome, error) {
		c, err := b.inR(fmt.Sprintf(`loadNamespace(%q); x <- t(as.matrix(read.delim(file, row.names = 1)))`, library), call, file)
		return outcome{cost: c}, err
	})
	if err == nil {
		c := all[0].typical()
		fmt.Printf("| %s | | | %.2f | %.0f | %.2f |\n", name, c.cpu, c.peak, c.cpu/ours)
	}
	return err
}

func peerHeader() {
	header("Program", "Plain score", "Stratified score", "CPU s", "Peak MB", "CPU over ours")
}

func (o outcome) print(name string) {
	fmt.Printf("| %s | %.2f | %.2f | %.2f | %.0f | |\n", name, o.plain, o.score, o.cpu, o.peak)
}

func (b *bench) proteins() error {
	file := filepath.Join(b.data, "aml_rppa.csv")
	m, err := b.load(file)
	if err != nil {
		return err
	}
	peerHeader()
	var all outcomes
	for seed := 1; seed <= seeds; seed++ {
		o, err := b.run(file, fmt.Sprint("--seed=", seed))
		if err != nil {
			return err
		}
		o.print(fmt.Sprint("sggm-step, seed ", seed))
		all = append(all, o)
	}
	if err := b.peer("`bdgraph()`", "BDgraph", "BDgraph::bdgraph(x)", m, all.typical().cpu); err != nil {
		return err
	}
	return b.peer("huge's lasso with EBIC", "huge", lasso, m, all.typical().cpu)
}

func (b *bench) leukemia() error {
	m, err := b.load(leukemiaFile)
	if err != nil {
		return err
	}
	peerHeader()
	o, err := b.run(leukemiaFile, "--subset-size=0", "--normalize=none")
	if err != nil {
		return err
	}
	o.print("sggm-step")
	data := dataOf(m, 0, len(m.Genes))
	greedy, err := greedyForward(data, defaultPenalty)
	if err == nil {
		greedy, err = sggm.Fit(b.ctx, data, greedy, defaultPenalty)
	}
	if err != nil {
		return err
	}
	fmt.Printf("| greedy forward selection | %.2f | | | | |\n", greedy.Score.Total)
	return b.peer("huge's lasso with EBIC", "huge", lasso, m, o.cpu)
}

func (b *bench) quantiles() error {
	m := factorMatrix(20_000, 1000, 1000, 25)
	elapsed := stopwatch()
	if _, err := expression.NormalizeQuantiles(b.ctx, m, 1); err != nil {
		return err
	}
	ours := elapsed()
	limma, err := b.inR(`loadNamespace("limma"); x <- matrix(rnorm(2e7), 20000)`, "limma::normalizeQuantiles(x)", "none")
	if err == nil {
		header("Matrix", "sggm-step, CPU s", "limma, CPU s", "Ratio")
		fmt.Printf("| 20,000 x 1,000 | %.2f | %.2f | %.1f |\n", ours, limma.cpu, limma.cpu/ours)
	}
	return err
}

// appendix holds our whole search against the paper's until that first reaches the generating model's score.
func (b *bench) appendix() error {
	const patience = 1000 // times our time
	header("Draw", "sggm-step, CPU s", "Its lead on the generating model", "The paper's search, CPU s", "Its lead", "Ratio")
	for seed := uint64(1); seed <= seeds; seed++ {
		data := paper.AppendixC(seed, 1000)
		truth, err := sggm.Fit(b.ctx, data, paper.Generating().Model(), sggm.Penalty{})
		if err != nil {
			return err
		}
		elapsed := stopwatch()
		found, err := search.Run(b.ctx, data, search.Options{Seed: seed, Threads: 1})
		if err != nil {
			return err
		}
		ours, lead := elapsed(), -1e300
		elapsed = stopwatch()
		paper.Search(rand.New(rand.NewPCG(seed, 1)), paper.Centred(data), func(score float64) bool {
			if score-truth.Score.Total > lead {
				lead = score - truth.Score.Total
			}
			return lead >= 0 || elapsed() > patience*ours || b.ctx.Err() != nil
		})
		theirs, bound := elapsed(), ""
		if lead < 0 {
			bound = "over "
		}
		fmt.Printf("| %d | %.2f | %.1f | %s%.0f | %.1f | %s%.0f |\n", seed, ours, found.Model.Score.Total-truth.Score.Total, bound, theirs, lead, bound, theirs/ours)
	}
	return b.ctx.Err()
}
