package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/vocabulary"
	"github.com/sggm-step/sggm-step/pkg/internal/input/quality"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
)

// This file looks at the matrix that was read, for what is not a gene, a sample or a measurement.

// endRows is how many rows at each end of a table are checked for annotations, which is where people add them.
const endRows = 20

// leaveOut drops the genes and samples that --leave-out names.
func (r *reading) leaveOut(m *expression.Matrix) error {
	if len(r.opts.LeaveOut) == 0 {
		return nil
	}
	const reason = "--leave-out names it"
	isGene, isSample := lists.Among(m.Genes), lists.Among(m.Samples)
	var unknown []string
	for _, name := range lists.Distinct(r.opts.LeaveOut) {
		switch {
		case isGene(name) && isSample(name):
			return fault.Inputf("--leave-out names %s, which is both a gene and a sample; rename one of them", prose.Quote(name))
		case isGene(name):
			r.notes.LeaveOut(remarks.Gene, name, reason)
		case isSample(name):
			r.notes.LeaveOut(remarks.Sample, name, reason)
		default:
			unknown = append(unknown, name)
		}
	}
	if len(unknown) > 0 {
		return fault.Inputf("--leave-out names %s, but its genes are %s and its samples are %s; check the spelling", prose.QuoteSome(unknown), prose.QuoteSome(m.Genes), prose.QuoteSome(m.Samples))
	}
	isNamed := lists.Among(r.opts.LeaveOut)
	m.KeepSamples(lists.Map(m.Samples, func(name string) bool { return !isNamed(name) }))
	dropGenes(m, isNamed)
	if len(m.Values) == 0 {
		return fault.Inputf("--leave-out leaves no gene or no sample; name fewer")
	}
	return nil
}

func dropGenes(m *expression.Matrix, isDropped func(name string) bool) {
	m.KeepGenes(slices.DeleteFunc(lists.Sequence(len(m.Genes)), func(g int) bool { return isDropped(m.Genes[g]) }))
}

// checkGenes looks for annotations of the samples among the first and last genes. One goes if its name
// is that of an annotation and something else agrees. A name alone could be a gene's, as rin is in Drosophila.
// So could one in capitals, whatever its values.
func (r *reading) checkGenes(m *expression.Matrix) {
	isWanted := lists.Among(slices.Concat(r.wanted, r.opts.KeepColumns))
	n, ends := len(m.Genes), min(endRows, len(m.Genes)/3)
	isAnnotation := func(g int) bool { return vocabulary.IsSampleAnnotation(m.Genes[g]) && !isWanted(m.Genes[g]) }
	// The other genes are the standard, so they must include no annotation.
	inner := slices.DeleteFunc(lists.Sequence(n)[ends:n-ends], isAnnotation)
	if len(inner) < 2 {
		return
	}
	genes := quality.DescribeGenes(m, inner)
	_, accessions := vocabulary.Most(m.Genes, vocabulary.IsGeneAccession)
	var dropped, suspects []string
	for _, g := range slices.Concat(lists.Sequence(ends), lists.Sequence(n)[n-ends:]) {
		name, why := m.Genes[g], genes.WhyUnlike(m.Gene(g))
		hasCompany := g > 0 && isAnnotation(g-1) || g < n-1 && isAnnotation(g+1)
		switch {
		case isAnnotation(g) && r.found.GenesIn == frame.InRows && (why != "" && name != strings.ToUpper(name) || accessions || hasCompany):
			dropped = append(dropped, name)
			r.notes.LeaveOut(remarks.Row, name, "its name says that it describes the samples")
		case isWanted(name) || vocabulary.IsGeneAccession(name) || vocabulary.IsWellKnownGene(strings.ToUpper(name)):
		case isAnnotation(g):
			suspects = append(suspects, prose.Quote(name)+" (by its name)")
		case why != "":
			suspects = append(suspects, fmt.Sprintf("%s (%s)", prose.Quote(name), why))
		}
	}
	if len(dropped) > 0 {
		dropGenes(m, lists.Among(dropped))
		r.notes.Warnf("rows of numbers were left out because their names do not name genes: %s; --keep-columns keeps them", prose.QuoteSome(dropped))
	}
	if len(suspects) > 0 {
		r.notes.Warnf("some genes may be annotations of the samples: %s; they were kept, and --leave-out drops them", strings.Join(suspects, ", "))
	}
}

func (r *reading) warnOfDecoys(genes []string) {
	if decoys := lists.Keep(genes, lists.Map(genes, vocabulary.IsDecoy)); len(decoys) > 0 {
		r.notes.Warnf("%s seem to be decoys or contaminants: %s; they were kept, so remove them unless they are wanted", prose.Count(len(decoys), "gene"), prose.QuoteSome(decoys))
	}
}

// checkSamples warns of those that are unlike the others. They stay, as a rare tissue is unlike the others too.
func (r *reading) checkSamples(m *expression.Matrix, floor *quality.Floor) {
	const mostExplained, mostNamed = 4, 50
	unusual := quality.UnusualSamples(m, floor)
	if r.found.UnusualSamples = unusual; len(unusual) == 0 {
		return
	}
	var named []string
	for i, u := range unusual[:min(len(unusual), mostNamed)] {
		if named = append(named, prose.Quote(u.Sample)); i < mostExplained {
			named[i] += " [" + u.Reasons[0] + "]"
		}
	}
	if len(unusual) > mostNamed {
		named = append(named, fmt.Sprintf("and %d more, which the report lists", len(unusual)-mostNamed))
	}
	r.notes.Warnf("kept %d of %d samples although they are unlike the others, as annotations and failed assays are: %s; --leave-out drops them",
		len(unusual), len(m.Samples), strings.Join(named, ", "))
}

// warnOfFloor warns of a value that seems to stand for "not measured".
func (r *reading) warnOfFloor(floor *quality.Floor) {
	if floor != nil {
		r.notes.Warnf("the value %[1]v is in %[2]s, far below the others, which begin at about %.3[3]g; if it stands for a missing value, give --missing-values%[4]s%[1]v",
			floor.Value+0, prose.Count(floor.Count, "cell"), floor.Next, map[bool]string{true: "=", false: " "}[floor.Value < 0])
	}
}
