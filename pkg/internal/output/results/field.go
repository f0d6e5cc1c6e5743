package results

import "github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"

// A field makes one column of a table from its rows.
type field[Row any] func([]Row) frame.Series

func fieldOf[Row any, T string | int | float64 | bool](name string, get func(Row) T) field[Row] {
	return func(rows []Row) frame.Series {
		values := make([]T, len(rows))
		for i, row := range rows {
			values[i] = get(row)
		}
		return frame.Series{Name: name, Values: values}
	}
}

func tabulate[Row any](rows []Row, fields []field[Row]) (columns []frame.Series) {
	for _, f := range fields {
		columns = append(columns, f(rows))
	}
	return columns
}
