package report

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"html/template"
	"io"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

//go:embed web/*.html web/*.css web/*.js web/replication/*.html web/replication/*.js
var web embed.FS

// sharedScripts come before the scripts of any page. web/replication/tsconfig.json lists them too.
var sharedScripts = []string{"dom", "address", "lists", "genes", "save", "save-figure", "table", "plot", "scatter", "group-plots", "methods", "navigation"}

// page is one kind of page, within the frame of web/page.html.
type page struct {
	template *template.Template
	scripts  []string
}

// newPage takes the file that defines the template "main", and the page's own
// scripts, if it has any. They share one scope, and the last starts the page.
func newPage(body string, scripts ...string) page {
	if len(scripts) > 0 {
		scripts = slices.Concat(sharedScripts, scripts)
	}
	frame := template.New("page.html").Funcs(template.FuncMap{"count": prose.Count})
	return page{template.Must(frame.ParseFS(web, "web/page.html", "web/"+body)), scripts}
}

// write hands static to the page's template, and results to its script.
func (p page) write(w io.Writer, title string, static, results any) error {
	// Marshal escapes <, > and &, so no name can end the script element.
	data, err := json.Marshal(results)
	if err != nil {
		return fmt.Errorf("encoding the report: %w", err)
	}
	style, err := web.ReadFile("web/style.css")
	if err != nil {
		return err
	}
	var script []byte
	for _, name := range p.scripts {
		text, err := web.ReadFile("web/" + name + ".js")
		if err != nil {
			return err
		}
		script = append(script, text...)
	}
	// The browser may run this one script and style, and load nothing.
	policy := "default-src 'none'; img-src data:; base-uri 'none'; form-action 'none'; style-src " + digest(style)
	if script != nil {
		policy += "; script-src " + digest(script)
	}
	return p.template.Execute(w, map[string]any{
		"Title":  title,
		"Static": static,
		"Policy": policy,
		"Style":  template.CSS(style),
		"Script": template.JS(script),
		"Data":   template.JS(data),
	})
}

// digest names an inline text in a content security policy. A browser hashes
// it with plain line ends, even if a checkout on Windows gave it others.
func digest(text []byte) string {
	sum := sha256.Sum256(bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}
