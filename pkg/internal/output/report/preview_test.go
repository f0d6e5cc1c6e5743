package report

import (
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
)

// artifactPolicy is the header with which Argo 3.7's server sends an artifact to its UI.
const artifactPolicy = "sandbox allow-same-origin; base-uri 'none'; default-src 'none'; img-src 'self'; style-src 'self' 'unsafe-inline'"

func TestTheSummaryShowsInArgosPreview(t *testing.T) {
	run := withFindings(strataRun(t), acrossLevels(1, "ESR1", "GATA3", "subtype", "basal", "luminal"))
	run.Warnings = []string{"3 samples are unlike the others"}
	page := written(t, run)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Security-Policy", artifactPolicy)
		_, _ = io.WriteString(w, page)
	}))
	defer server.Close()

	b := &browser{TB: t, ctx: startBrowser(t)}
	b.do(chromedp.Navigate(server.URL))
	shown := check(chromedp.Run(b.ctx, chromedp.Evaluate[string]("document.body.innerText")))(b)
	for _, want := range []string{"samples, ", "1 finding", "ESR1 and GATA3", "unlike the others", "download the page"} {
		if !strings.Contains(shown, want) {
			t.Errorf("the page does not show %q:\n%s", want, shown)
		}
	}
}
