// Package lists has the helpers for slices that the standard library lacks.
package lists

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// Places maps each name to its index.
func Places(names []string) map[string]int {
	places := make(map[string]int, len(names))
	for i, name := range names {
		places[name] = i
	}
	return places
}

// Pick returns the values at these places, in their order.
func Pick[T any](values []T, places []int) []T {
	picked := make([]T, len(places))
	for i, place := range places {
		picked[i] = values[place]
	}
	return picked
}

// Map returns f of each value.
func Map[T, U any](values []T, f func(T) U) []U {
	mapped := make([]U, len(values))
	for i, v := range values {
		mapped[i] = f(v)
	}
	return mapped
}

// Keep returns a copy of the values for which keep is true.
func Keep[T any](values []T, keep []bool) []T {
	result := make([]T, 0, len(values))
	for i, v := range values {
		if keep[i] {
			result = append(result, v)
		}
	}
	return result
}

// Marked returns the indices at which marks is true.
func Marked(marks []bool) []int {
	places, count := make([]int, len(marks)), 0
	for i, marked := range marks {
		if places[count] = i; marked {
			count++
		}
	}
	return places[:count]
}

// Distinct returns the first occurrence of each value.
func Distinct[T comparable](values []T) (first []T) {
	seen := map[T]bool{}
	for _, v := range values {
		if !seen[v] {
			seen[v], first = true, append(first, v)
		}
	}
	return first
}

// Descending returns the indices of values from the largest value down. Equal values keep their order.
func Descending(values []float64) []int {
	order := Sequence(len(values))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(values[b], values[a]) })
	return order
}

// Sequence returns 0, 1, ..., n-1.
func Sequence(n int) []int {
	numbers := make([]int, n)
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}

// Numbered returns n labels of equal length, which sort in their order.
func Numbered(prefix string, n int) []string {
	labels, width := make([]string, n), len(fmt.Sprint(n))
	for i := range labels {
		labels[i] = fmt.Sprintf("%s%0*d", prefix, width, i+1)
	}
	return labels
}

// Among returns the test of whether a name is one of these.
func Among(names []string) func(string) bool {
	places := Places(names)
	return func(name string) bool { _, ok := places[name]; return ok }
}

// Spaced returns at most so many of the values, evenly spaced and in their order.
func Spaced[T any](values []T, most int) []T {
	n := min(most, len(values))
	return Map(Sequence(n), func(i int) T { return values[i*len(values)/n] })
}

// Scattered returns all indices below n or, if those are too many, so many of them. Its
// steps of the golden ratio fall in step with no row and no column of a matrix.
func Scattered(n, most int) []int {
	if n <= most {
		return Sequence(n)
	}
	return Map(Sequence(most), func(i int) int { return int(math.Mod(float64(i)*math.Phi, 1) * float64(n)) })
}
