package samplesheet

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/spelling"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/namematch"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

const mostMisses = 3

// describeMatches says how many samples each loose rule matched, with an example.
func (s *Sheet) describeMatches() {
	seen := map[namematch.Rule]bool{namematch.Exact: true}
	for _, p := range s.id.Pairs {
		if seen[p.Rule] {
			continue
		}
		seen[p.Rule] = true
		note := fmt.Sprintf("matched %d of %d samples %s, such as %s with the sheet's %s", s.id.Count(p.Rule), len(s.samples), p.Rule,
			prose.Quote(s.samples[p.Sample]), prose.Quote(s.id.cells.Texts[p.IDs[0]]))
		switch {
		case p.Rule == namematch.Affix && (s.id.isNumeric || spelling.IsDigits(s.samples[p.Sample])):
			s.warnf("%s; only the numbers agree, so make sure that %s names the samples", note, s.grid.title(s.id.column))
		case s.id.isExact && p.Rule != namematch.RNames: // R rewrites only some names, where other programs change them all
			s.warnf("%s; the others are mostly spelt the same in both files, so make sure that these are not different samples", note)
		default:
			s.Notes = append(s.Notes, note)
		}
	}
	s.warnOfJoinedTissues()
}

// warnOfJoinedTissues warns if a patient's row describes both a tumour and a normal sample.
func (s *Sheet) warnOfJoinedTissues() {
	tissues := map[int]string{} // by id
	var patients []string
	for _, p := range s.id.Pairs {
		if p.Rule != namematch.Barcode {
			continue
		}
		id, tissue := p.IDs[0], namematch.Tissue(s.samples[p.Sample])
		if tissues[id] == "" {
			tissues[id] = tissue
		} else if tissue != "" && tissue != tissues[id] {
			patients = append(patients, s.id.cells.Texts[id])
		}
	}
	if patients = lists.Distinct(patients); len(patients) > 0 {
		s.warnf("for %s, one row describes both a tumour and a normal sample: %s; if a column holds only for the tumour, leave out the normal samples or give them rows of their own",
			prose.Count(len(patients), "patient"), prose.SomeOf(patients))
	}
}

func (s *Sheet) noMatchError() error {
	var unread string
	if i := slices.IndexFunc(s.grid.columns, func(c *column) bool { return c.err != nil && !c.unsupported }); i >= 0 {
		unread = fmt.Sprintf("; %s could not be read (%v)", s.grid.title(s.grid.columns[i]), s.grid.columns[i].err)
	}
	columns := s.grid.columns[:min(len(s.grid.columns), mostLooseColumns)]
	if turned := s.grid.transpose(); turned != nil {
		_, upright := s.nearestColumn(columns)
		if _, across := s.nearestColumn(turned.columns[:1]); likeness(across) > likeness(upright) {
			s.grid = turned
			return fault.Inputf("neither its header nor any column names the samples of the matrix (%s)%s; correct the names", prose.QuoteSome(s.samples), s.missesIn(turned.columns[:1]))
		}
	}
	return fault.Inputf("none of its columns (%s) names the samples of the matrix (%s)%s%s; correct the names, or add a column that has them",
		prose.QuoteSome(s.grid.headers()), prose.QuoteSome(s.samples), s.missesIn(columns), unread)
}

func likeness(misses []namematch.Miss) (sum float64) {
	for _, miss := range misses {
		sum += miss.Likeness
	}
	return sum
}

// nearestColumn returns the column that most resembles the samples' names, or nil. One that is headed as ids has a head start.
func (s *Sheet) nearestColumn(columns []*column) (nearest *column, misses []namematch.Miss) {
	const headStart = 0.25 * mostMisses
	best := -1.0
	for _, c := range columns {
		if c.cells == nil || c.holdsMeasurements() && c.rank() != headedIDs {
			continue
		}
		own := namematch.NearestMisses(s.samples, c.cells.Texts, mostMisses)
		score := likeness(own)
		if c.rank() == headedIDs {
			score += headStart
		}
		if score > best {
			nearest, misses, best = c, own, score
		}
	}
	return nearest, misses
}

// missesIn returns clauses that show the names in the likeliest of some columns, of which none names a sample.
func (s *Sheet) missesIn(columns []*column) string {
	c, misses := s.nearestColumn(columns)
	if c == nil || len(c.cells.Texts) == 0 {
		return ""
	}
	return fmt.Sprintf("; %s has %s%s", s.grid.title(c), prose.QuoteSome(c.cells.Texts), s.describeMisses(c, misses, s.samples, c.cells.Texts))
}

func (s *Sheet) describeMisses(c *column, misses []namematch.Miss, samples, ids []string) string {
	if len(misses) == 0 {
		return ""
	}
	return "; nearest misses: " + strings.Join(lists.Map(misses, func(miss namematch.Miss) string {
		code, _ := c.cells.Find(ids[miss.ID])
		return fmt.Sprintf("sample %s and %s in %s", prose.Quote(samples[miss.Sample]), prose.Quote(ids[miss.ID]), s.grid.rowPlace(slices.Index(c.cells.Codes, code)))
	}), ", ")
}

// SpareRows lists the ids that name no sample, and shows those that most resemble
// these samples, which have no row. It returns "" if there are none of either.
func (s *Sheet) SpareRows(absent []string) string {
	spare := lists.Map(s.id.cells.Texts, func(id string) bool { return id != "" })
	for _, p := range s.id.Pairs {
		for _, id := range p.IDs {
			spare[id] = false
		}
	}
	ids := lists.Keep(s.id.cells.Texts, spare)
	if len(ids) == 0 || len(absent) == 0 {
		return ""
	}
	return fmt.Sprintf("%s: %s has %s that no sample has: %s%s", s.uri, s.grid.title(s.id.column), prose.Count(len(ids), "name"), prose.QuoteSome(ids),
		s.describeMisses(s.id.column, namematch.NearestMisses(absent, ids, mostMisses), absent, ids))
}
