// Package prose words the counts, lists and numbers in a message, and quotes from a user's file.
package prose

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// SomeOf joins the first few names, and counts the others.
func SomeOf(names []string) string {
	const most = 5
	if len(names) <= most+1 {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
}

// Count returns "1 gene" or "2 genes".
func Count(n int, noun string) string {
	switch {
	case n == 1:
		return "1 " + noun
	case noun == "stratum":
		return fmt.Sprintf("%d strata", n)
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// Correlation rounds r to two decimals.
func Correlation(r float64) string {
	return strings.Replace(fmt.Sprintf("%.2f", r), "-0.00", "0.00", 1)
}

// Chance keeps two digits of a q-value, or as many more as show on which side of a threshold it lies.
func Chance(q, threshold float64) string {
	if q < 1e-4 {
		return strconv.FormatFloat(q, 'e', 0, 64)
	}
	for digits := 2; ; digits++ {
		text := strconv.FormatFloat(q, 'g', digits, 64)
		if shown, _ := strconv.ParseFloat(text, 64); shown > threshold == (q > threshold) || math.IsNaN(q) {
			return text
		}
	}
}

// LostStrata returns the note on the edges whose strata a model with some name had to give up, or none if there are none.
func LostStrata(model string, edges []string, cliques int, causes []string) []string {
	if cliques == 0 {
		return nil
	}
	return []string{fmt.Sprintf("%s gave up the strata of %s in %s, as they could not be fitted with the others (%s): %s.",
		model, Count(len(edges), "edge"), Count(cliques, "clique"), strings.Join(causes, "; "), SomeOf(edges))}
}
