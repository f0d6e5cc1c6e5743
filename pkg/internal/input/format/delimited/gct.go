package delimited

import (
	"strconv"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// readGCT reads a version line, a line of sizes, a header, and in version 1.3 rows that describe the samples.
func (t *textTable) readGCT(version string) error {
	t.notes.Format = "GCT " + version
	t.frame.Declared = frame.Declaration{GenesIn: frame.InRows, Why: "a GCT file has genes in rows"}
	t.setDelimiter()
	t.nextFilled()
	sizesLine, _ := t.nextFilled() // a line that is lacking is refused below, as an empty one
	sizes := []int{0, 0, 1, 0}     // genes, samples, columns that describe genes, rows that describe samples
	sizesText := strings.Join(trimEmpty(t.delimiter.strings(sizesLine)), " ")
	given := strings.FieldsFunc(sizesText, func(r rune) bool { return strings.ContainsRune(" \t,;|\"", r) })
	valid := len(given) == 2 || len(given) == 4 && version == "1.3"
	if version == "1.3" {
		sizes[2] = 0
	}
	for i := 0; valid && i < len(given); i++ {
		n, err := strconv.ParseUint(given[i], 10, 31)
		sizes[i], valid = int(n), err == nil
	}
	if !valid {
		return fault.Inputf("the second line of a GCT file gives its numbers of rows and columns, but it is %s; fix it", prose.Quote(sizesText))
	}
	genes, samples := sizes[0], sizes[1]
	t.annotations = 1 + sizes[2]
	if err := t.budget.CheckCells(int64(genes), int64(samples), 0); err != nil {
		return err
	}
	header, _ := t.nextFilled()
	names := trimEmpty(t.delimiter.strings(header))
	if len(names) != t.annotations+samples {
		return fault.Inputf("%s promises %d samples, but the header has %d; fix whichever is wrong",
			t.place(sizesLine.number), samples, max(0, len(names)-t.annotations))
	}
	t.setHeader(header.number, names)
	for range sizes[3] {
		if _, ok := t.nextFilled(); !ok {
			break
		}
	}
	if err := t.readRows(); err != nil {
		return err
	}
	if t.frame.Rows != genes {
		return fault.Inputf("%s promises %d genes, but the file has %d; copy it again if it is cut short, or fix that line",
			t.place(sizesLine.number), genes, t.frame.Rows)
	}
	return nil
}
