package report

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

// browser is a headless Chromium with a report open. The test fails if the page
// logs anything, which it does on an exception or on a load that its policy blocks.
type browser struct {
	testing.TB
	ctx context.Context
	url string
	// views are the fragments that the checks of a whole page visit.
	views []string
}

func open(t testing.TB, run Run) *browser {
	t.Helper()
	return openPage(t, written(t, run), views)
}

// startBrowser returns the context of a tab, which lasts as long as the test.
func startBrowser(t testing.TB) context.Context {
	t.Helper()
	program, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("needs chromium on the PATH")
	}
	// The defaults turn background networking off. Besides, no name resolves.
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(program), chromedp.NoSandbox, chromedp.DisableGPU,
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"), chromedp.Flag("no-proxy-server", true),
		chromedp.Flag("disable-component-update", true), chromedp.WindowSize(1200, 900), chromedp.WSURLReadTimeout(2*time.Minute))
	ctx, stopClock := context.WithTimeout(context.Background(), 5*time.Minute)
	ctx, stopBrowser := chromedp.NewExecAllocator(ctx, options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(func() {
		closeTab()
		stopBrowser()
		stopClock()
	})
	return ctx
}

func openPage(t testing.TB, page string, views []string) *browser {
	t.Helper()
	path := filepath.Join(t.TempDir(), "report.html")
	if err := os.WriteFile(path, []byte(page), 0o600); err != nil {
		t.Fatal(err)
	}
	// Cleanups run last first, so this one waits when the browser has stopped.
	var listening sync.WaitGroup
	t.Cleanup(listening.Wait)
	ctx := startBrowser(t)
	messages := chromedp.Console(ctx)
	listening.Go(func() {
		for message, err := range messages {
			if err == nil {
				t.Errorf("the page logged: %s", message.Text)
			}
		}
	})
	b := &browser{t, ctx, (&url.URL{Scheme: "file", Path: filepath.ToSlash(path)}).String(), views}
	b.do(chromedp.Navigate(b.url))
	return b
}

func (b *browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.Fatal(err)
	}
}

// evaluate returns the value of an expression, once the events that are due have been handled.
func evaluate[T any](b *browser, format string, args ...any) T {
	b.Helper()
	settled := "new Promise(done => requestAnimationFrame(() => setTimeout(done))).then(() => " + fmt.Sprintf(format, args...) + ")"
	return check(chromedp.Run(b.ctx, chromedp.Evaluate[T](settled, chromedp.EvalAwaitPromise)))(b)
}

func (b *browser) texts(selector string) []string {
	b.Helper()
	return evaluate[[]string](b, "[...document.querySelectorAll(%q)].map(e => e.textContent)", selector)
}

func (b *browser) count(selector string) int {
	b.Helper()
	return len(b.texts(selector))
}

// show goes to a view and waits until it is drawn.
func (b *browser) show(fragment string) {
	b.Helper()
	evaluate[bool](b, `location.hash === %[1]q || new Promise(done => {
		addEventListener("hashchange", () => done(true), {once: true});
		location.hash = %[1]q;
	})`, fragment)
}

// click clicks the first element of a kind whose text starts so.
func (b *browser) click(selector, text string) {
	b.Helper()
	evaluate[bool](b, "([...document.querySelectorAll(%q)].find(e => e.textContent.startsWith(%q)).click(), true)", selector, text)
}

// filter types into the gene filter, in place of what it held.
func (b *browser) filter(text string) {
	b.Helper()
	evaluate[bool](b, `(filter.value = "", filter.dispatchEvent(new Event("input")))`)
	b.do(chromedp.SendKeys(chromedp.CSS("#filter"), text))
}

func (b *browser) column(n int) []string {
	b.Helper()
	return b.texts("tbody td:nth-child(" + strconv.Itoa(n) + ")")
}
