package changes

import "math"

func edgeRows(subsets []Subset) (rows []Row) {
	for _, s := range subsets {
		for _, ends := range s.Edges {
			rows = append(rows, Row{IsEdge: true, Subset: s.Name, A: ends[0], B: ends[1], Q: math.NaN(), EarlierQ: math.NaN()})
		}
	}
	return rows
}

func pairsOf(rows []Row) map[key]bool {
	pairs := map[key]bool{}
	for _, row := range rows {
		pairs[row.pair()] = true
	}
	return pairs
}

func (r Row) pair() key { return key{a: min(r.A, r.B), b: max(r.A, r.B)} }

// compareEdges goes by the pair of genes, in any subset, because modules are numbered anew in each version.
func compareEdges(then, now side) []Row {
	rows, earlier := edgeRows(now.Subsets), edgeRows(then.Subsets)
	is, was := pairsOf(rows), pairsOf(earlier)
	for i := range rows {
		row := &rows[i]
		if row.InThis, row.InEarlier, row.Change = true, was[row.pair()], Kept; row.InEarlier {
			continue
		}
		row.Change, row.Note = New, then.whyApart(row.A, row.B)
		if row.Note != "" && !then.neverHad(row.A) && !then.neverHad(row.B) {
			row.Change = NotTested
		}
	}
	for _, row := range earlier {
		if is[row.pair()] {
			continue
		}
		if row.InEarlier, row.Change, row.Note = true, Lost, now.whyApart(row.A, row.B); row.Note != "" {
			row.Change = NotTested
		}
		rows = append(rows, row)
	}
	return rows
}
