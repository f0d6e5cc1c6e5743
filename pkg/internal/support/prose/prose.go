// Package prose puts counts, lists and conditions into words.
package prose

import (
	"fmt"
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
