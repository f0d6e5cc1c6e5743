// Package report writes a run's results as one self-contained web page.
//
// The page carries its results as JSON, and a script draws only the part in
// view, so it opens at once however many subsets there are. limits.go bounds
// the findings that it carries.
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

	"github.com/sggm-step/sggm-step/pkg/evidence"
	"github.com/sggm-step/sggm-step/pkg/internal/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/plotdata"
	"github.com/sggm-step/sggm-step/pkg/internal/support/omission"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// Run is all that a report shows.
type Run struct {
	Title   string // names the data set
	Version string // of the program
	// Genes and Samples count what remained after filtering.
	Genes, Samples int
	// Pairs is the number of gene pairs that the q-values of strata allow for.
	Pairs    int
	Settings []Setting
	Warnings []string
	// Before and After describe the samples around normalization. After is
	// empty if there was none.
	Before, After []plotdata.Spread
	LeftOut       []omission.Omission
	Subsets       []Subset

	// EarlierMethod says that the analysis was planned before there were findings.
	EarlierMethod bool
	// Families is empty if no link was tested against a context. Then so are the Contexts and the Findings.
	Families []findings.Family
	// Contexts and Findings are in order, best first.
	Contexts []findings.Tally
	Findings []Finding
}

// Finding is a link that varies with a context. Its Subset is an index in Run.Subsets.
type Finding struct {
	findings.Finding
	// HasStratum says that the subset's best-scoring model has a stratum on the pair.
	HasStratum bool
}

// Setting is an option of the run.
type Setting struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// Subset is the result for one subset of the genes.
type Subset struct {
	Name        string
	Model       *sggm.Model
	PlainScore  float64
	ChainScores []float64
	Notes       []string
	Evidence    *evidence.Assessment // with its q-values set; may be nil
	Pictures    []plotdata.Picture
	// ValidatedStrata counts the strata of validated.json.
	ValidatedStrata int
}

//go:embed web/page.html web/style.css web/*.js
var web embed.FS

var pageTemplate = template.Must(template.ParseFS(web, "web/page.html"))

// scripts share one scope, and the last starts the page.
var scripts = []string{
	"dom", "table", "plot", "scatter", "stratum-plots", "strata", "finding-plots", "finding", "contexts", "guide", "findings",
	"layout", "network", "subsets", "data", "main",
}

// Write writes the page. The same run gives the same bytes.
func Write(w io.Writer, run Run) error {
	results := newResults(run)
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
	for _, name := range scripts {
		text, err := web.ReadFile("web/" + name + ".js")
		if err != nil {
			return err
		}
		script = append(script, text...)
	}
	return pageTemplate.Execute(w, map[string]any{
		"Title":  run.Title,
		"Static": newStaticPart(run, results),
		// The browser may run this one script and style, and load nothing.
		"Policy": "default-src 'none'; img-src data:; base-uri 'none'; form-action 'none'; style-src " + digest(style) + "; script-src " + digest(script),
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
