package testenv

import (
	"encoding/csv"
	"os"
	"strconv"
	"testing"
)

// Columns reads a clean CSV file with variables in columns. A column that is not numeric is left out.
func Columns(t testing.TB, path string) (names []string, columns [][]float64) {
	t.Helper()
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for i, name := range rows[0] {
		var column []float64
		for _, row := range rows[1:] {
			if x, err := strconv.ParseFloat(row[i], 64); err == nil {
				column = append(column, x)
			}
		}
		if len(column) == len(rows)-1 {
			names, columns = append(names, name), append(columns, column)
		}
	}
	return names, columns
}
