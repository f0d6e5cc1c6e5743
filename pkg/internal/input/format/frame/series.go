package frame

import (
	"fmt"
	"slices"
)

// Series is one column of a result table, with its values.
type Series struct {
	Name   string
	Values any // []string, []int, []float64 (NaN is missing) or []bool
}

// CountRows returns the length of the columns. It fails if their lengths differ, or if a type cannot be written.
func CountRows(columns []Series) (int, error) {
	rows := 0
	for i, c := range columns {
		var n int
		switch v := c.Values.(type) {
		case []string:
			n = len(v)
		case []int:
			n = len(v)
		case []float64:
			n = len(v)
		case []bool:
			n = len(v)
		default:
			return 0, fmt.Errorf("column %s has the unsupported type %T", c.Name, c.Values)
		}
		if i > 0 && n != rows {
			return 0, fmt.Errorf("column %s has %d rows, but column %s has %d", c.Name, n, columns[0].Name, rows)
		}
		rows = n
	}
	return rows, nil
}

// FreeName returns name, with as many underscores added as make it differ from all that are taken.
func FreeName(name string, taken []string) string {
	for slices.Contains(taken, name) {
		name += "_"
	}
	return name
}
