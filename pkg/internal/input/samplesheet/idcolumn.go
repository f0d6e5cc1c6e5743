package samplesheet

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/input/names/namematch"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// chooseID returns the column that names the samples: the one headed sampleColumn, or else the best candidate.
func (s *Sheet) chooseID(names *namematch.Samples, candidates []*candidate, sampleColumn string) (*candidate, error) {
	if sampleColumn == "" {
		return s.detectID(candidates)
	}
	var headed []*column
	var matched []*candidate
	for _, col := range s.grid.columns {
		if col.name != sampleColumn {
			continue
		}
		if col.err != nil {
			return nil, col.err
		}
		headed = append(headed, col)
		if c := newCandidate(col, names, namematch.LooseNumbers); c != nil {
			matched = append(matched, c)
		}
	}
	switch {
	case len(headed) == 0: // it may be meant for another sheet
		id, err := s.detectID(candidates)
		if err != nil {
			err = fmt.Errorf("it has no column %s (--sample-column), and %w", prose.Quote(sampleColumn), err)
		}
		return id, err
	case len(matched) == 0:
		return nil, fault.Inputf("%s (--sample-column) names none of the samples of the matrix (%s)%s; correct the names, or give another column",
			s.grid.title(headed[0]), prose.QuoteSome(s.samples), s.missesIn(headed))
	case len(matched) > 1 && disagreement(matched[0], matched[1]) >= 0:
		return nil, fault.Inputf("two columns are headed %s (--sample-column), and they disagree; rename one", prose.Quote(sampleColumn))
	}
	return slices.MinFunc(matched, compareFit), nil
}

func (s *Sheet) detectID(candidates []*candidate) (*candidate, error) {
	if len(candidates) == 0 {
		return nil, s.noMatchError()
	}
	if slices.ContainsFunc(candidates, func(c *candidate) bool { return c.standing == headedIDs && c.isExact }) {
		// The ages in a large sheet may cover more numbered samples than its ids do.
		candidates = slices.DeleteFunc(slices.Clone(candidates), func(c *candidate) bool { return c.standing == attribute && c.isNumeric && c.repeats() })
	}
	// Only columns that name many samples matter, which keeps the comparison of all with all short.
	widest := slices.MinFunc(candidates, compareFit)
	candidates = slices.DeleteFunc(slices.Clone(candidates), func(c *candidate) bool { return 4*c.named() < widest.named() })
	slices.SortStableFunc(candidates, compareFit)
	var rivals []*candidate
	for _, c := range candidates {
		if (len(rivals) == 0 || c.namesNearlyAsMany(rivals[0])) && !slices.ContainsFunc(candidates, c.yieldsTo) {
			rivals = append(rivals, c)
		}
	}
	if len(rivals) == 0 {
		rivals = candidates
	}
	slices.SortStableFunc(rivals, compareStanding)
	id := rivals[0]
	for _, other := range rivals[1:] {
		if sample := disagreement(id, other); sample >= 0 && compareStanding(id, other) == 0 {
			return nil, fault.Inputf("%s and %s could each name the samples, and they disagree: %s; choose one with --sample-column",
				s.grid.title(id.column), s.grid.title(other.column), s.describeDisagreement(id, other, sample))
		}
	}
	s.warnIfThin(id, candidates)
	return id, nil
}

// compareFit puts first the column that names the most samples, and then the one that gives them the fewest rows.
func compareFit(a, b *candidate) int {
	return cmp.Or(cmp.Compare(b.named(), a.named()), cmp.Compare(a.rowCount, b.rowCount),
		cmp.Compare(b.Count(namematch.Exact), a.Count(namematch.Exact)), cmp.Compare(a.name, b.name))
}

// compareStanding puts first the column that looks most like ids. Among those that may well be ids, exact names count for more.
func compareStanding(a, b *candidate) int {
	merit := func(c *candidate) standing {
		if c.isExact && (c.standing >= unknownHeader || c.standing == attribute && !c.isNumeric && !relationHeader.MatchString(c.name)) {
			return c.standing + headedIDs + 1
		}
		return c.standing
	}
	return cmp.Compare(merit(b), merit(a))
}

func (s *Sheet) describeDisagreement(a, b *candidate, sample int) string {
	return fmt.Sprintf("sample %s is in %s by the first and in %s by the second",
		prose.Quote(s.samples[sample]), s.grid.rowPlace(a.rows[sample][0]), s.grid.rowPlace(b.rows[sample][0]))
}

// warnIfThin warns if another column would match the samples otherwise, and the headers do not rule it out.
func (s *Sheet) warnIfThin(id *candidate, candidates []*candidate) {
	for _, other := range candidates {
		isClear := id.standing == headedIDs && id.isExact && id.named() >= other.named() &&
			(other.standing == rowNumbers || other.isNumeric && (other.standing == attribute || !other.isExact))
		if sample := disagreement(id, other); sample >= 0 && other.namesNearlyAsMany(id) && !isClear {
			s.warnf("%s was taken to name the samples, but %s could too, and they disagree: %s; if the second is meant, give --sample-column",
				s.grid.title(id.column), s.grid.title(other.column), s.describeDisagreement(id, other, sample))
			return
		}
	}
	if id.standing != rowNumbers {
		return
	}
	for _, col := range s.grid.columns {
		if col.cells != nil && col.rank() == headedIDs && len(col.cells.Texts) == len(col.cells.Codes) {
			s.warnf("the samples were matched with the row numbers in %s, and not with %s; make sure that the rows are in the order of the samples, or give --sample-column",
				s.grid.title(id.column), s.grid.title(col))
			return
		}
	}
}
