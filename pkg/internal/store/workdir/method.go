package workdir

import (
	"fmt"

	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// Method is the version of what an analysis computes. It is not part of the fingerprint: an
// analysis keeps the method that it was planned with until it is asked to be renewed.
// The files of a method hold all that those of earlier ones do, so the format version stays.
type Method int

// The methods. There is no method 3, as that number stands for a feature: see gates.
const (
	// FirstMethod searches and tests strata. Its files name no method.
	FirstMethod Method = 0
	// FindingsMethod adds the findings, plain.json and validated.json.
	FindingsMethod Method = 2
	// CaveatsMethod adds subjects and caveats. It passes over hardly expressed genes, tells a column that
	// explains a finding from one that is confounded with it, and counts only the links that could be tested.
	CaveatsMethod Method = 4
	// RewiringMethod adds programmes, the tables rewiring and link_tests, and genes in focus. It tests
	// the common neighbours beside a pool that includes them.
	RewiringMethod Method = 5
	// SymbolsMethod adds gene symbols with the caveat same_gene, the usual intervals, each column's networks, methods.md and the run's network.graphml.
	SymbolsMethod Method = 6
	// CurrentMethod is that of a new analysis.
	CurrentMethod = SymbolsMethod
)

// Feature is something in an analysis of any method that a release must know, or it would compute another result without noticing.
type Feature string

// ContextGenes says that the context genes are other than each link's common neighbours.
const ContextGenes Feature = "context_genes"

// gates has every feature of this release, with a Gate that the releases without it refuse.
// Release 1f8dc40 accepts up to 3, and later ones up to their CurrentMethod, so a new feature's is above both.
var gates = map[Feature]int{ContextGenes: 3}

// Computation says in a plan and a manifest what a release must know to go on with the analysis.
type Computation struct {
	// Gate is for the releases up to 1f8dc40, which look at no other field and refuse a plan whose number they
	// do not know. It is the highest of the method and its features' gates, and is set when the file is written.
	Gate     int       `json:"method,omitempty"`
	Method   Method    `json:"method_version,omitempty"`
	Features []Feature `json:"features,omitempty"`
}

func (c *Computation) setGate() {
	c.Gate = int(c.Method)
	for _, feature := range c.Features {
		c.Gate = max(c.Gate, gates[feature])
	}
}

// checkKnown fails if the file at a URI takes a newer release.
func (c Computation) checkKnown(uri string) error {
	newer := func(what string, args ...any) error {
		return fault.Tag(fault.ErrNewerFormat, fault.Inputf("%s was planned with %s: use a newer release", uri, fmt.Sprintf(what, args...)))
	}
	for _, feature := range c.Features {
		if _, isKnown := gates[feature]; !isKnown {
			return newer("the feature %q, which this release lacks", feature)
		}
	}
	stored := c.Gate
	if c.setGate(); c.Method > CurrentMethod || stored > c.Gate {
		return newer("method %d, and this release knows up to %d", max(stored, int(c.Method)), CurrentMethod)
	}
	return nil
}

// Fingerprints returns those that an analysis can have, the oldest first. It starts with the one that the releases before
// CaveatsMethod gave it, or else with its own, which mostly is the same. Each method's renewal of a finished version gets another.
func Fingerprints(earlier, own string) []string {
	renewed := func(fingerprint string, method Method) string {
		return describeBytes("", fmt.Appendf(nil, "%s method %d", fingerprint, method)).SHA256[:fingerprintLength]
	}
	return lists.Distinct([]string{earlier, renewed(earlier, FindingsMethod), own, renewed(own, CaveatsMethod), renewed(own, RewiringMethod), renewed(own, SymbolsMethod)})
}
