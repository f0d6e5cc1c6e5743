package pipeline

import (
	"errors"
	"fmt"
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

const mostProgrammes = 50

// FindingOptions say which links are tested against which contexts. The zero value
// tests each edge of the plain graph against its common neighbours and the programmes.
type FindingOptions struct {
	Contexts       string   `json:"contexts,omitempty" flag:"contexts" kind:"file" report:"sheet of contexts?" help:"the [URI] of a sample sheet; finds the links that vary with its columns"`
	ContextColumns []string `json:"context_columns,omitempty" flag:"context-columns" help:"test only these [columns] of the sheet of --contexts"`
	ContextGenes   string   `json:"context_genes,omitempty" flag:"context-genes" report:"context genes?" help:"the [genes] to try as a link's context: neighbours (its common ones; the default), subset, all (the default with --focus), or the URI of a list"`
	// Programmes is nil for the default.
	Programmes *int   `json:"programmes,omitempty" flag:"programmes" help:"test the [N] leading expression programmes (principal components) as contexts; auto is 6 from 100 genes up, 0 is none"`
	Pairs      string `json:"pairs,omitempty" flag:"pairs" oneof:"graph,all" report:"pairs?" help:"the pairs to test against the columns of --contexts: graph (its edges; the default) or all"`
	Off        bool   `json:"off,omitempty" flag:"no-findings" help:"test no link against a context, and write no findings table"`
	// SubjectColumn also reaches the test of strata, the validated models and the resamples.
	SubjectColumn string `json:"subject_column,omitempty" flag:"subject-column" report:"subjects?" help:"the [column], in the sheet of --contexts or --covariates, that names each sample's patient, donor or specimen; tests then count those"`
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
		checkDeclared(&o),
		refuse(o.Programmes != nil && (*o.Programmes < 0 || *o.Programmes > mostProgrammes), fmt.Sprintf("--programmes must be auto, or from 0 to %d", mostProgrammes)),
		refuse(o.Programmes != nil && *o.Programmes > 0 && o.Off, "--programmes asks for findings, so it does not go with --no-findings"),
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

// nextSteps says what else a run without findings could try.
func (o Options) nextSteps() (steps []string) {
	switch {
	case o.Findings.Contexts == "":
		steps = append(steps, "To compare groups of samples, such as subtypes, give a sample sheet with --contexts.")
	case o.Findings.Pairs != allPairs:
		steps = append(steps, "--pairs all tests every pair of a subset's genes against the sheet, and not only the edges. It finds most in one graph, with --subset-size 0.")
	}
	if o.Subsets.GeneSets == "" {
		steps = append(steps, "--gene-sets asks which pathways are rewired.")
	}
	if len(o.Subsets.Focus) == 0 {
		steps = append(steps, "--focus GENE asks what modulates one gene's links.")
	}
	return steps
}
