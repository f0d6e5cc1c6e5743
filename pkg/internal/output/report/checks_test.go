package report

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

var views = []string{"#findings", "#findings/0", "#findings/1", "#table", "#finding/1", "#finding/2", "#link/1", "#subset/0/2", "#gene/0/0/2", "#subsets", "#subset/0", "#gene/0/0", "#strata", "#stratum/0", "#edges", "#data", "#changes"}

func (b *browser) want(what string, got, want any) {
	b.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateEmpty()); diff != "" {
		b.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func (b *browser) wantText(parts ...string) {
	b.Helper()
	text := b.texts("main")[0]
	for _, part := range parts {
		if !strings.Contains(text, part) {
			b.Errorf("the page lacks %q:\n%s", part, text)
		}
	}
}

// wantSound checks every view for gaps in its numbers and for content wider than the window.
func (b *browser) wantSound() {
	b.Helper()
	for _, view := range b.views {
		b.show(view)
		b.want(view+": stray values", evaluate[[]string](b, `document.querySelector("main").innerHTML.match(/NaN|Infinity|undefined|\[object/g) ?? []`), []string{})
		b.want(view+": overflow", evaluate[int](b, "document.documentElement.scrollWidth - document.documentElement.clientWidth"), 0)
	}
}

func (b *browser) wantLegibleLabels() {
	b.Helper()
	b.want("labels that overlap or spill", evaluate[[]string](b, `{
		const nodes = [...document.querySelectorAll(".node")];
		const box = (node, part) => node.querySelector(part).getBoundingClientRect();
		const meet = (p, q) => p.left < q.right && q.left < p.right && p.top < q.bottom && q.top < p.bottom;
		return nodes.filter(n => box(n, "text").width > box(n, "rect").width
			|| nodes.some(m => m !== n && meet(box(n, "rect"), box(m, "rect")))).map(n => n.textContent);
	}`), []string{})
}

// steps returns a function that runs a subtest on one view of a shared page, with an empty filter.
func steps(t *testing.T, opened *browser) func(name, view string, test func(b *browser)) {
	return func(name, view string, test func(b *browser)) {
		t.Run(name, func(t *testing.T) {
			b := &browser{t, opened.ctx, opened.url, opened.views}
			b.filter("")
			b.show(view)
			test(b)
		})
	}
}

// attributes returns an attribute of each element that a selector finds.
func (b *browser) attributes(selector, name string) []string {
	b.Helper()
	return evaluate[[]string](b, "[...document.querySelectorAll(%q)].map(e => e.getAttribute(%q))", selector, name)
}

// points counts the points of a colour in the scatter plots.
func (b *browser) points(role string) int {
	b.Helper()
	return strings.Count(strings.Join(b.attributes(".points."+role, "d"), ""), "M")
}

// wantFewElements checks that no view draws all that a large run has.
func (b *browser) wantFewElements() {
	b.Helper()
	for _, view := range b.views {
		b.show(view)
		if elements := evaluate[int](b, `document.querySelectorAll("*").length`); elements > 10000 {
			b.Errorf("%s has %d elements", view, elements)
		}
	}
}

// wantNoMarkupFromNames checks that no view turns hostileText into an element, or runs it.
func (b *browser) wantNoMarkupFromNames() {
	b.Helper()
	for _, view := range b.views {
		b.show(view)
		b.want(view+": elements from names", b.count(`img, main script, [onload], [onerror], a:not([href^="#"], [href^="../"])`), 0)
	}
	b.want("a name ran", evaluate[bool](b, `"hit" in window`), false)
}

const hostileText = `</script></noscript><img src=x onerror="window.hit=1">"><svg onload=window.hit=1>` + indexMark

// wantWithoutScript checks the text that a page shows without its script.
func wantWithoutScript(t *testing.T, page string, has, lacks []string) {
	t.Helper()
	_, static, _ := strings.Cut(page, "<noscript>")
	static, _, _ = strings.Cut(static, "</noscript>")
	static = strings.NewReplacer("<bdi>", "", "</bdi>", "").Replace(static)
	for _, text := range slices.Concat(has, lacks) {
		if want := slices.Contains(has, text); strings.Contains(static, text) != want {
			t.Errorf("holds %q should be %t of %s", text, want, static)
		}
	}
}
