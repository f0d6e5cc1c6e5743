package delimited

import "slices"

// A table with several measures for each sample may name the samples in one row and the measures in
// another. Neither row tells the columns apart, but the two together do.

// spread returns the cells of a row, so many of them, each carried on over the empty ones after it. A merged cell is saved that way.
func spread(cells []string, width int) []string {
	all := make([]string, width)
	copy(all, cells)
	for c := 2; c < width; c++ {
		if all[c] == "" {
			all[c] = all[c-1]
		}
	}
	return all
}

// complement reports whether two rows each repeat a name, but no pair of their cells occurs twice. The first column does not count.
func complement(upper, lower []string) bool {
	width := max(len(upper), len(lower))
	if width < 3 || len(lower) < width {
		return false
	}
	upper = spread(upper, width)
	pairs := make([]string, 0, width)
	for c := 1; c < width; c++ {
		if upper[c]+lower[c] != "" {
			pairs = append(pairs, upper[c]+"\n"+lower[c])
		}
	}
	return !distinct(upper[1:]) && !distinct(lower[1:]) && distinct(pairs)
}

// secondHeader returns the row beside the header that complements it, or nil. above and below may be empty.
func secondHeader(above, header, below []string) []string {
	switch {
	case complement(header, below):
		return below
	case complement(above, header):
		return spread(above, len(header))
	}
	return nil
}

// setSecondHeader gives the columns their second names. The header may have merged cells, or lack the cell over the ids.
func (t *textTable) setSecondHeader(cells []string) {
	columns := t.frame.Columns
	if columns[0].IsIndex {
		cells = slices.Insert(slices.Clone(cells), 0, "")
	}
	names := spread(t.frame.Names(), len(columns))
	for c, cell := range cells[:min(len(cells), len(columns))] {
		if name := t.notes.CleanName(cell); names[c] == "" {
			columns[c].Name = name
		} else if c > 0 {
			columns[c].Name, columns[c].SecondName = names[c], name
		}
	}
}
