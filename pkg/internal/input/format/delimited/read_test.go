package delimited

import (
	"errors"
	"io"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/limits"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

// cellsOf returns a frame's header and rows as text, with a bar between cells.
func cellsOf(t *testing.T, f *frame.Frame) []string {
	t.Helper()
	lines := append([]string{strings.Join(f.Names(), "|")}, make([]string, f.Rows)...)
	for c := range f.Columns {
		labels, err := f.Labels(c)
		if err != nil {
			t.Fatal(err)
		}
		for row := range f.Rows {
			lines[1+row] += strings.Repeat("|", min(c, 1)) + labels.At(row)
		}
	}
	return lines
}

func withIDs(o Options) Options {
	o.Headers.IsID = func(header string) bool { return header == "gene" }
	return o
}

func readText(t *testing.T, text string, o Options) (*frame.Frame, error) {
	return Read(t.Context(), strings.NewReader(text), withIDs(o), limits.NewBudget(limits.Limits{}), &frame.Notes{})
}

func TestTablesAsTheirWritersSaveThem(t *testing.T) {
	for writer, c := range map[string]struct {
		text, want string
		o          Options
	}{
		"write.csv2 of three decimals":    {text: "gene;a;b\nX;1,234;2,500\nY;3,125;4,001\n", want: "gene|a|b X|1.234|2.5 Y|3.125|4.001"},
		"a spreadsheet's thousands":       {text: "gene\ta\tb\nX\t1,234.5\t2 500\nY\t3\t4\n", want: "gene|a|b X|1234.5|2500 Y|3|4"},
		"thousands that --decimal names":  {"gene\ta\tb\nX\t1,234\t2\nY\t3\t4\n", "gene|a|b X|1234|2 Y|3|4", Options{Decimal: "point"}},
		"write.table's quotes":            {text: "\"a\" \"b\"\n\"5\\\"end\" 1 2\n\"Y\" 3 4\n", want: "|a|b 5\"end|1|2 Y|3|4"},
		"a header wrapped by hand":        {text: "gene,\"a\nday 1\",\"b\nday 2\"\nX,1,2\nY,3,4\n", want: "gene|a\nday 1|b\nday 2 X|1|2 Y|3|4"},
		"numpy.savetxt":                   {text: "# made today\n# gene\ta\tb\nX\t1\t2\n# a remark\nY\t3\t4\n", want: "gene|a|b X|1|2 Y|3|4"},
		"a failed lookup":                 {text: "gene,a,b\nX,1,2\n#N/A,3,4\n", want: "gene|a|b X|1|2 #N/A|3|4"},
		"pandas with named axes":          {text: ",a,b\ngene,,\nX,1,2\nY,3,4\n", want: "gene|a|b X|1|2 Y|3|4"},
		"numbered samples":                {text: "gene,1,2\nX,1.5,2\nY,3,4\n", want: "gene|1|2 X|1.5|2 Y|3|4"},
		"numbers that --header-row names": {"7,8,9\n1.5,2,3\n4,5,6\n", "7|8|9 1.5|2|3 4|5|6", Options{HeaderRow: 1}},
		"names kept from a spreadsheet":   {text: "gene,=\"1-2\",'b'\nX,1,2\nY,3,4\n", want: "gene|1-2|b X|1|2 Y|3|4"},
	} {
		t.Run(writer, func(t *testing.T) {
			f, err := readText(t, c.text, c.o)
			if err != nil {
				t.Fatal(err)
			}
			if got := strings.Join(cellsOf(t, f), " "); got != c.want {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}

func TestWhatIsAmbiguousNamesItsLineAndTheFix(t *testing.T) {
	for text, want := range map[string][]string{
		"gene\ta\tb\nX\t1,234\t2\n":                        {"line 2", "--decimal"},
		"gene;a;b\nX;1.234;2\n":                            {"line 2", "--decimal"},
		"7,8,9,10\n1.5,2,3,4\n4.5,5,6,7\n":                 {"line 1", "--header-row 1"},
		"id,a,b\nname,c,d\nkind,e,f\nX,1,2\nY,3,4\n":       {"line 1 and line 2", "--header-row"},
		"gene,a,b\nX,1,2\nY,3,4\ngene,a,b\nZ,5,6\n":        {"line 4 repeats the header"},
		"gene,a,b\n\"X,1,2\nY\",3,4\n":                     {"line 2 opens a quote"},
		"g\x00e\x00n\x00e\x00,\x00a\x00\n\x00":             {"line 1", "--encoding"},
		"#1.2\ntwo\t2\nName\tDescription\ta\tb\n":          {"second line of a GCT file"},
		"#1.2\n1\t3\nName\tDescription\ta\tb\nX\t\t1\t2\n": {"line 2 promises 3 samples"},
	} {
		_, err := readText(t, text, Options{})
		for _, part := range want {
			if !errors.Is(err, fault.ErrInput) || !strings.Contains(err.Error(), part) {
				t.Errorf("%q: got %v, want %q", text, err, part)
			}
		}
	}
}

type rowsSheet [][]string

func (s *rowsSheet) Row() (cells []string, err error) {
	if len(*s) == 0 {
		return nil, io.EOF
	}
	cells, *s = (*s)[0], (*s)[1:]
	return cells, nil
}

func TestTheCellsOfASheetAreNotCutAgain(t *testing.T) {
	sheet := rowsSheet{{"Table 1"}, {}, {"gene", "a\tb", "day\n2", `"c`}, {`"X`, "1", "2", "3"}, {"Y,Z", " 4 ", "5"}}
	f, err := ReadSheet(t.Context(), &sheet, withIDs(Options{}), limits.NewBudget(limits.Limits{}), &frame.Notes{})
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff([]string{"gene|a\tb|day 2|\"c", "\"X|1|2|3", "Y,Z|4|5|"}, cellsOf(t, f)); diff != "" || f.Place(1) != "row 5" {
		t.Errorf("the last is in %s (-want +got):\n%s", f.Place(1), diff)
	}
}

func TestAWrittenMatrixReadsBackAndRunsNoFormula(t *testing.T) {
	m := &expression.Matrix{Genes: []string{"=SUM(A1)", `#a "b", c`}, Samples: []string{"-x", "y"}, Values: []float64{1e-7, math.NaN(), 0.1, -3}}
	var text strings.Builder
	if err := WriteMatrix(&text, ',', "gene", m); err != nil {
		t.Fatal(err)
	}
	if want := "gene,'-x,y\n'=SUM(A1),1e-07,NA\n\"#a \"\"b\"\", c\",0.1,-3\n"; text.String() != want {
		t.Errorf("got %q, want %q", text.String(), want)
	}
	f, err := readText(t, text.String(), Options{})
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff([]string{"gene|-x|y", "'=SUM(A1)|0.0000001|", `#a "b", c|0.1|-3`}, cellsOf(t, f)); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
