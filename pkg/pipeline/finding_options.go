package pipeline

import (
	"cmp"
	"errors"
	"slices"
)

// The values of FindingOptions.Pairs.
const (
	graphPairs = "graph"
	allPairs   = "all"
)

// The values of FindingOptions.ContextGenes that are no URI.
const (
	neighbourContexts = "neighbours"
	subsetContexts    = "subset"
	allContexts       = "all"
)

// FindingOptions say which links are tested against which contexts. The zero value
// tests each edge of the plain graph against its common neighbours.
type FindingOptions struct {
	// Contexts is the URI of a sample sheet whose columns are tested as contexts too.
	Contexts string `json:"contexts,omitempty"`
	// ContextColumns picks columns of that sheet. Empty means all.
	ContextColumns []string `json:"context_columns,omitempty"`
	// ContextGenes are the genes that are tried as a link's context: its common "neighbours" (the
	// default), its "subset", "all" usable genes, or those in the list at a URI.
	ContextGenes string `json:"context_genes,omitempty"`
	// Pairs is "graph" (the default) to test the plain graph's edges against the
	// columns, or "all" to test every other pair of a subset too.
	Pairs string `json:"pairs,omitempty"`
	// Off tests no link, and writes no table findings.
	Off bool `json:"off,omitempty"`
}

// contextGenes returns ContextGenes with its default, which has one spelling.
func (o FindingOptions) contextGenes() string {
	if o.ContextGenes == "" || o.ContextGenes == "neighbors" {
		return neighbourContexts
	}
	return o.ContextGenes
}

// contextList returns the URI of the context genes, or "" if they are not from a list.
func (o FindingOptions) contextList() string {
	if slices.Contains([]string{neighbourContexts, subsetContexts, allContexts}, o.contextGenes()) {
		return ""
	}
	return o.ContextGenes
}

func (o FindingOptions) validate() error {
	return errors.Join(
		oneOf("pairs", cmp.Or(o.Pairs, graphPairs), graphPairs, allPairs),
		refuse(o.Contexts == "" && len(o.ContextColumns) > 0, "--context-columns needs a sample sheet: give it with --contexts"),
		refuse(o.Contexts == "" && o.Pairs == allPairs, "--pairs all tests pairs against the columns of a sample sheet: give it with --contexts"),
		refuse(o.Contexts != "" && o.Off, "--contexts asks for findings, so it does not go with --no-findings"),
		refuse(o.contextGenes() != neighbourContexts && o.Off, "--context-genes asks for findings, so it does not go with --no-findings"),
	)
}

// identity returns the options for a fingerprint: each default spelled one way, and each file by its digest.
func (o FindingOptions) identity(sheetDigest, listDigest string) FindingOptions {
	if o.contextList() != "" {
		o.ContextGenes = listDigest
	} else if o.contextGenes() == neighbourContexts {
		o.ContextGenes = ""
	}
	o.Contexts = sheetDigest
	if o.Pairs == graphPairs {
		o.Pairs = ""
	}
	if len(o.ContextColumns) == 0 {
		o.ContextColumns = nil
	}
	return o
}
