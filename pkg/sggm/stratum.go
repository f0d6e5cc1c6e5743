package sggm

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
)

func (e Edge) label() string { return fmt.Sprintf("%q - %q", e.A, e.B) }

// Inside reports for each sample whether it lies in the edge's stratum.
func (e Edge) Inside(data Data) ([]bool, error) {
	inside := make([]bool, data.Samples())
	for _, box := range e.Stratum {
		bounded, err := data.Select(slices.Sorted(maps.Keys(box)))
		if err != nil {
			return nil, err
		}
		held := slices.Repeat([]bool{true}, len(inside))
		for i, name := range bounded.Names {
			side := box[name]
			for s, x := range bounded.Columns[i] {
				held[s] = held[s] && side.Low < x && x < side.High
			}
		}
		for s := range inside {
			inside[s] = inside[s] || held[s]
		}
	}
	return inside, nil
}

// Condition states the edge's stratum for a reader, such as "42 < vectors < 59"
// or "(C > 2.3 and D < 1) or E > 0". Bounds are rounded. It is empty for a plain edge.
func (e Edge) Condition() string {
	var boxes []string
	for _, box := range e.Stratum {
		var sides []string
		for _, name := range slices.Sorted(maps.Keys(box)) {
			if side := box[name].condition(name); side != "" {
				sides = append(sides, side)
			}
		}
		text := strings.Join(sides, " and ")
		if len(sides) == 0 {
			text = "always"
		} else if len(sides) > 1 && len(e.Stratum) > 1 {
			text = "(" + text + ")"
		}
		boxes = append(boxes, text)
	}
	return strings.Join(boxes, " or ")
}

func (i Interval) condition(name string) string {
	digits := 4
	for digits < 17 && roundBound(i.Low, digits) == roundBound(i.High, digits) {
		digits++
	}
	low, high := roundBound(i.Low, digits), roundBound(i.High, digits)
	switch hasLow, hasHigh := !math.IsInf(i.Low, -1), !math.IsInf(i.High, 1); {
	case hasLow && hasHigh:
		return low + " < " + name + " < " + high
	case hasLow:
		return name + " > " + low
	case hasHigh:
		return name + " < " + high
	}
	return ""
}

// roundBound keeps some significant digits, and of a large number at least two decimals.
func roundBound(x float64, digits int) string {
	if size := math.Abs(x); size < 100 || size >= 1e15 {
		return strconv.FormatFloat(x, 'g', digits, 64)
	}
	return strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(x, 'f', digits-2, 64), "0"), ".")
}
