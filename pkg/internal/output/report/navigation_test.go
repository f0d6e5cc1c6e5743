package report

import (
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// back goes back in the history, and waits until the view is drawn.
func (b *browser) back() {
	b.Helper()
	evaluate[bool](b, `new Promise(done => { addEventListener("hashchange", () => done(true), {once: true}); history.back(); })`)
}

// press gives the focus to the first element of a kind whose text starts so, and presses Enter. It returns the text of what then has the focus.
func (b *browser) press(selector, text string) string {
	b.Helper()
	evaluate[bool](b, "([...document.querySelectorAll(%q)].find(e => e.textContent.startsWith(%q)).focus(), true)", selector, text)
	b.do(chromedp.KeyEvent(kb.Enter))
	return b.focused()
}

func (b *browser) focused() string {
	b.Helper()
	return evaluate[string](b, `document.activeElement === document.body ? "the body" : document.activeElement.textContent`)
}

func TestTheAddressHoldsTheView(t *testing.T) {
	step := steps(t, open(t, crowdedRun(t, 300)))
	state := func(b *browser) []any {
		return []any{evaluate[string](b, "filter.value"), b.texts("th[aria-sort]"), b.texts(".position"), b.texts("tbody td:first-child, .finding .rank"), evaluate[int](b, "Math.round(scrollY)")}
	}
	step("a reload keeps the filter, the sort and the page", "#table", func(b *browser) {
		b.filter("gene")
		b.click("th button", "Gene B")
		b.click("button", "Next")
		before := state(b)
		b.want("the page", before[2], []string{"51–100 of 300"})
		b.do(chromedp.Reload())
		b.want("after a reload", state(b), before)
		b.filter("gene1")
		b.want("a new filter starts on the first page", recalledIn(b, "findings-page"), "")
	})
	for view, more := range map[string]string{"#table": "Next", "#findings": "Show more (290"} {
		step("Back returns to the place in "+view, view, func(b *browser) {
			b.click("button", more)
			link := evaluate[string](b, `{ const link = [...document.querySelectorAll("td:first-child a, a.rank")].at(-2); link.focus(); return link.textContent; }`)
			before := state(b)
			b.do(chromedp.KeyEvent(kb.Enter))
			b.want("the finding", []any{b.focused(), evaluate[int](b, "scrollY")}, []any{"Finding " + link[1:] + " of 300", 0})
			b.filter("A")
			b.back()
			b.want("after Back", []any{state(b), b.focused(), before[4].(int) > 0}, []any{before, link, true})
		})
	}
	step("a reload keeps what is open, and the form of a graph", "#data", func(b *browser) {
		b.show("#table")
		b.click("summary", "How to read")
		b.count("dl")
		b.do(chromedp.Reload())
		b.want("open", b.count(".guide[open] dl"), 1)
	})
	step("nonsense in the address does no harm", "#table?findings-sort=99&findings-page=1e9&findings-shown=-1&%zz", func(b *browser) {
		b.want("the page", b.texts(".position"), []string{"1–50 of 300"})
	})
}

func recalledIn(b *browser, key string) string { return evaluate[string](b, "recalled(%q)", key) }

func TestTheKeyboardKeepsItsFocus(t *testing.T) {
	step := steps(t, open(t, crowdedRun(t, 100)))
	step("after each kind of action", "#findings", func(b *browser) {
		b.want("Show more", strings.HasPrefix(b.press("button", "Show more (90"), "#11"), true)
		for _, action := range [][2]string{{"a.action", "Table"}, {"button", "Next"}, {"button", "Previous"}, {"th button", "q"}, {"a.context", "batch: 50 links"}, {"nav a", "Edges"}} {
			b.want(action[1], b.press(action[0], action[1]), action[1])
		}
		b.want("a link", b.press("td a", "all"), "all")
	})
	step("it is never under the bar", "#table", func(b *browser) {
		evaluate[bool](b, `([...document.querySelectorAll("td a")].at(-1).focus(), true)`)
		for range 70 {
			b.do(chromedp.KeyEvent(kb.Tab, chromedp.KeyModifiers(chromedp.ModifierShift)))
			if !evaluate[bool](b, `document.activeElement.getBoundingClientRect().top >= document.getElementById("bar").getBoundingClientRect().bottom`) {
				b.Fatalf("%s is hidden", b.focused())
			}
		}
	})
}
