package random

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func TestDrawsHaveTheMomentsOfTheirDistributions(t *testing.T) {
	const draws = 200_000
	d := New(1)
	for _, c := range []struct {
		name           string
		draw           func() float64
		mean, variance float64
	}{
		{"Below", func() float64 { return float64(d.Below(7)) }, 3, 4},
		{"Between", func() float64 { return float64(d.Between(10, 16)) }, 13, 4},
		{"Early", func() float64 { return float64(d.Early(2)) }, 0.25, 0.25 * 0.75},
		{"Uniform", d.Uniform, 0.5, 1.0 / 12},
		{"LogUniform", d.LogUniform, -1, 1},
		{"Logistic", d.Logistic, 0, math.Pi * math.Pi / 3},
	} {
		x := make([]float64, draws)
		for i := range x {
			x[i] = c.draw()
		}
		mean, variance := stat.MeanVariance(x, nil)
		if math.Abs(mean-c.mean) > 4*math.Sqrt(c.variance/draws) || math.Abs(variance/c.variance-1) > 0.03 {
			t.Errorf("%s has the mean %g and the variance %g, not %g and %g", c.name, mean, variance, c.mean, c.variance)
		}
	}
}

func TestBitPicksEverySetBitAndNoOther(t *testing.T) {
	d := New(1)
	for _, set := range []uint64{1, 1 << 63, 1<<63 | 0b1011, math.MaxUint64} {
		var picked uint64
		for range 2000 {
			picked |= 1 << d.Bit(set)
		}
		if picked != set {
			t.Errorf("of %b it picked %b", set, picked)
		}
	}
}

func TestEachStreamRepeatsAndDiffersFromTheOthers(t *testing.T) {
	streams := func() []*Dice {
		return []*Dice{
			ForStage(1, PlainStage), ForStage(2, PlainStage), ForStage(1, WalkStage),
			ForStage(1, PlainStage, 0), ForStage(1, PieceStage, 0, 1), ForStage(1, PieceStage, 1, 0),
		}
	}
	again, seen := streams(), map[float64]bool{}
	for i, d := range streams() {
		first := d.Uniform()
		if seen[first] || again[i].Uniform() != first {
			t.Errorf("stream %d equals another, or does not repeat", i)
		}
		seen[first] = true
	}
}
