package lists

// Marks returns, for each of n samples, whether it meets a condition.
func Marks(n int, meets func(sample int) bool) []bool {
	marks := make([]bool, n)
	for s := range marks {
		marks[s] = meets(s)
	}
	return marks
}

// Count returns how many are marked.
func Count(marks []bool) (n int) {
	for _, marked := range marks {
		if marked {
			n++
		}
	}
	return n
}

// Indicator is 1 where a sample is marked, and 0 elsewhere.
func Indicator(marks []bool) []float64 {
	x := make([]float64, len(marks))
	for s, marked := range marks {
		if marked {
			x[s] = 1
		}
	}
	return x
}
