package design

import (
	"fmt"
	"math"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/names/vocabulary"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/ranks"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/subjects"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/dataset"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// WarnOfRepeats warns if the samples are less independent than the tests will take them to be. It needs the values that will be tested.
func WarnOfRepeats(d *dataset.Dataset) {
	if len(d.Genes) == 0 {
		return
	}
	of, profiles := subjects.New(d.Subjects.Labels), ranks.Profiles(someGenes(d.Matrix), len(d.Samples))
	if column, likeness := likeliestSubjects(d, profiles); column.Name != "" {
		label := commonestLabel(column)
		members := lists.Keep(d.Samples, lists.Map(column.Labels, func(own string) bool { return own == label }))
		d.Remarks.Warn("the samples that share a value of the column %s are alike (their values correlate by %s), such as %s of %s; "+
			"if it names patients, donors or specimens, the p-values are too small, so add --subject-column %s",
			prose.Quote(column.Name), prose.Correlation(likeness), prose.SomeOf(members), prose.Quote(label), prose.Quote(column.Name))
		return
	}
	share, example := nearCopies(profiles, of)
	if share < leastCopied {
		return
	}
	fix := "name their specimen or patient in a sample sheet and add --subject-column, or average or sum each set"
	if d.Subjects.Name != "" {
		fix = fmt.Sprintf("the column %s of --subject-column does not join them, so name one that does, or average or sum each set", prose.Quote(d.Subjects.Name))
	}
	d.Remarks.Warn("about %.0f%% of the samples come in sets of near copies, such as %s; counted as independent, they give false findings: %s",
		100*share, prose.SomeOf(lists.Pick(d.Samples, example)), fix)
}

// likeliestSubjects returns the column of a sheet that looks most like one of subjects, and how alike the samples of one are. It has no name if none does.
//
// The samples of a subtype or a batch are alike too. So a column needs many levels and a clear likeness, or a header such as "patient".
func likeliestSubjects(d *dataset.Dataset, profiles [][]float64) (best expression.Covariate, likeness float64) {
	const manyLevels, marked, slight, errors = 10, 0.25, 0.1, 4
	named, genes := subjects.New(d.Subjects.Labels), len(profiles[0])
	for _, column := range d.Groupings {
		of := subjects.New(column.Labels)
		if of == nil || d.Subjects.Name != "" && !joinsSubjects(column, named) {
			continue
		}
		least, levels := slight, lists.Count(lists.Map(of.Sizes(), func(size int) bool { return size > 1 }))
		if !vocabulary.IsSubjectHeader(column.Name) {
			if least = marked; levels < manyLevels || d.Subjects.Name != "" {
				continue
			}
		}
		own := 0.0
		for g := range genes {
			own += of.Likeness(lists.Map(profiles, func(p []float64) float64 { return p[g] })) / float64(genes)
		}
		// Genes go together, so they count as a few.
		chance := math.Sqrt(2 / (of.Siblings() * float64(len(profiles)) * float64(min(genes, fewestGenes))))
		if own >= least && own > errors*chance && own > likeness {
			best, likeness = column, own
		}
	}
	return best, likeness
}

// joinsSubjects reports whether any level of a column has samples of two of the named subjects, as a patient does of two specimens.
func joinsSubjects(column expression.Covariate, named *subjects.Index) bool {
	first := map[string]int{}
	for s, label := range column.Labels {
		if subject, seen := first[label]; seen && label != "" && subject != named.Of(s) {
			return true
		}
		first[label] = named.Of(s)
	}
	return false
}

// commonestLabel returns the one that first reaches the most samples.
func commonestLabel(column expression.Covariate) (commonest string) {
	sizes := map[string]int{}
	for _, label := range column.Labels {
		if label != "" {
			if sizes[label]++; sizes[label] > sizes[commonest] {
				commonest = label
			}
		}
	}
	return commonest
}

// WarnOfSmallLevels warns of a covariate that erases what is to be found. Regressing out levels of m samples mixes
// each sample with the others of its level, which leaves a share of 1 - 2/m of any difference between their links.
func WarnOfSmallLevels(d *dataset.Dataset) {
	const smallLevel = 4
	for _, c := range d.Covariates {
		levels := len(c.Levels())
		if levels < 2 || len(d.Samples) > smallLevel*levels {
			continue
		}
		loss := "half or more of any"
		if len(d.Samples) <= 2*levels {
			loss = "any"
		}
		d.Remarks.Warn("the covariate %s has only %.2g samples in each level, so regressing it out erases %s difference between their links, as between two visits, "+
			"and makes them count twice; if it names patients, donors or specimens, leave it out of the covariates and give --subject-column %s",
			prose.Quote(c.Name), float64(len(d.Samples))/float64(levels), loss, prose.Quote(c.Name))
	}
}
