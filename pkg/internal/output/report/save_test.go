package report

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"encoding/xml"
	"errors"
	"image/color"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
)

// saved clicks the first button with a label below a selector, and returns the file that the browser stores.
func (b *browser) saved(selector, label string) (name string, content []byte) {
	b.Helper()
	dir := b.TempDir()
	check(chromedp.Call(b.ctx, cdpbrowser.SetDownloadBehavior, cdpbrowser.SetDownloadBehaviorParams{Behavior: cdpbrowser.SetDownloadBehaviorBehaviorAllow, DownloadPath: dir}))(b)
	b.click(selector+" .save button", label)
	for b.ctx.Err() == nil {
		if files := check(filepath.Glob(filepath.Join(dir, "*."+strings.ToLower(label))))(b); len(files) > 0 {
			if content = check(os.ReadFile(files[0]))(b); len(content) > 0 {
				return filepath.Base(files[0]), content
			}
		}
		time.Sleep(20 * time.Millisecond)
	}
	b.Fatal("no file was saved")
	return "", nil
}

// savedFigure returns the lines of text in a figure's SVG, which must stand on its own.
func (b *browser) savedFigure(selector string) (lines string) {
	b.Helper()
	_, content := b.saved(selector, "SVG")
	if needs := regexp.MustCompile(`class=|href=|style=|var\(|foreignObject|<script|NaN`).Find(content); needs != nil {
		b.Errorf("the SVG has %s", needs)
	}
	for decoder := xml.NewDecoder(bytes.NewReader(content)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return lines
		}
		switch token := check(token, err)(b).(type) {
		case xml.CharData:
			lines += string(token)
		case xml.EndElement:
			if token.Name.Local == "text" {
				lines += "\n"
			}
		}
	}
}

func (b *browser) wantLines(text string, lines ...string) {
	b.Helper()
	for _, line := range lines {
		if !strings.Contains("\n"+text, "\n"+line+"\n") {
			b.Errorf("no line is %q in:\n%s", line, text)
		}
	}
}

func (b *browser) savedTable(selector string) [][]string {
	b.Helper()
	_, content := b.saved(selector, "TSV")
	reader := csv.NewReader(bytes.NewReader(content))
	reader.Comma = '\t'
	return check(reader.ReadAll())(b)
}

// wantAllSavable checks that every plot and table of every view has its buttons.
func (b *browser) wantAllSavable() {
	b.Helper()
	for _, view := range b.views {
		b.show(view)
		b.want(view+": plots without buttons", b.count("main svg:not(.savable svg)"), 0)
		b.want(view+": tables with a button", b.count(".scroll:has(table) + .controls .save"), b.count("table"))
	}
}

func TestFiguresAndTablesAreSaved(t *testing.T) {
	step := steps(t, open(t, probeRun(t)))
	step("everything has its buttons", "", (*browser).wantAllSavable)
	step("a finding keeps its captions", "#finding/1", func(b *browser) {
		b.wantLines(b.savedFigure(".finding"), "The link between ER and GATA3 vanishes where subtype is Luminal", "Luminal · weak", "r = 0.70 (0.60 to 0.80)", "usual interval 0.65 to 0.80", "ER residual")
		name, content := b.saved(".finding", "PNG")
		picture, colours := check(png.Decode(bytes.NewReader(content)))(b), map[color.Color]bool{}
		for x := range picture.Bounds().Dx() {
			for y := range picture.Bounds().Dy() {
				colours[color.RGBAModel.Convert(picture.At(x, y))] = true
			}
		}
		b.want("the PNG", []any{name, picture.Bounds().Dx() > 2400, colours[color.RGBA{0xc9, 0x6a, 0, 0xff}], colours[color.RGBA{0x35, 0x60, 0x8f, 0xff}]}, []any{"finding_1_ER_GATA3.png", true, true, true})
	})
	step("a network keeps its legend", "#subset/0", func(b *browser) {
		b.wantLines(b.savedFigure(".card"), "The network of weak", "P53 (TP53)", "finding without an edge", "r = 0.6")
	})
	step("a table has the rows that pass the filter, in their order, on all pages", "#edges", func(b *browser) {
		b.click("th button", "Partial")
		all := b.savedTable("main")
		b.want("rows", len(all), 1+97)
		b.want("sorted", slices.IsSortedFunc(all[1:], func(x, y []string) int {
			return cmp.Compare(check(strconv.ParseFloat(x[5], 64))(b), check(strconv.ParseFloat(y[5], 64))(b))
		}), true)
		b.filter("cd8a")
		b.want("filtered", len(b.savedTable("main")), 1+2)
	})
	step("a saved table has symbols, ids and both intervals", "#table", func(b *browser) {
		b.filter("ESR1")
		rows := b.savedTable(".tight")
		b.want("header", rows[0][1:5], []string{"Gene A", "Gene A id", "Gene B", "Gene B id"})
		b.want("row", rows[1][1:5], []string{"ER", "ESR1", "GATA3", "GATA3"})
		b.want("intervals", rows[1][slices.Index(rows[0], "r strong"):][:5], []string{"0.7", "0.6", "0.8", "0.65", "0.8"})
	})
	step("print loses no row or column", "#edges", func(b *browser) {
		b.do(chromedp.EmulateViewport(680, 900))
		check(chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: "print"}))(b)
		for _, view := range []string{"#table", "#subsets", "#strata", "#edges"} {
			b.show(view)
			b.want(view+": cells past the edge", evaluate[int](b, `[...document.querySelectorAll("td, th")].filter(e => e.getBoundingClientRect().right > innerWidth).length`), 0)
		}
		evaluate[bool](b, `(addEventListener("beforeprint", () => { window.printedRows = document.querySelectorAll("tbody tr").length; }), true)`)
		check(chromedp.Run(b.ctx, chromedp.PrintToPDF()))(b)
		b.want("rows on paper, and on the screen", []int{evaluate[int](b, "printedRows"), b.count("tbody tr")}, []int{97, 50})
	})
}

func TestOtherPagesSaveToo(t *testing.T) {
	openPage(t, written(t, rewiredRun(t)), []string{"#findings", "#rewiring", "#rewired/1"}).wantAllSavable()
	open(t, changedRun(t)).wantAllSavable()
	b := openReplication(t, smallReplication())
	b.wantAllSavable()
	b.show("#overview")
	b.wantLines(b.savedFigure(".effects"), "Effects in both cohorts", "opposite sign", "effect in counts.csv (second cohort)")
	b.want("a count", b.savedTable(".cohorts")[1], []string{"Samples", "1000", "80"})
}

func TestNamesStayTextInSavedFiles(t *testing.T) {
	genes := [3]string{"=1+1", "<b>\x01&", "a\t\"b"}
	b := open(t, Run{Subsets: []Subset{triangle(t, "../x", genes, 0.01)}})
	b.show("#subsets")
	b.wantLines(b.savedFigure(".card"), "<b>\ufffd&")
	name, _ := b.saved(".card", "SVG")
	b.want("the file", name, "network_x.svg")
	rows := b.savedTable(".partial")
	b.want("cells", []string{rows[1][0], rows[len(rows)-1][1]}, []string{"'=1+1", genes[2]})
}
