package changes

import (
	"fmt"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// difference is what became of the genes, the samples or the columns of an input.
type difference struct {
	added, removed, altered []string
	// common are in both versions, in the order of this one.
	common []string
}

func compareNames(earlier, this []string) difference {
	was, is := lists.Among(earlier), lists.Among(this)
	return difference{
		added:   slices.DeleteFunc(slices.Clone(this), was),
		removed: slices.DeleteFunc(slices.Clone(earlier), is),
		common:  lists.Keep(this, lists.Map(this, was)),
	}
}

func (d difference) sameNames() bool { return len(d.added)+len(d.removed) == 0 }

// inputDifference is what differs between the inputs of two versions.
type inputDifference struct {
	samples, genes, columns difference
	// renamed are samples with a new name and the values of a removed one. They count as neither added nor removed.
	renamed  []string
	geneSets bool
	limits   []string
}

func compareInputs(earlier, this *Version) (d inputDifference) {
	d.columns = compareColumns(earlier, this)
	then, now := earlier.Input, this.Input
	if then == nil || now == nil {
		d.samples = compareNames(earlier.Cohort.Samples, this.Cohort.Samples)
		d.limits = []string{fmt.Sprintf("A version from an earlier release has no record of its input, so genes and values were not compared. The input had %s, and has %d.",
			prose.Count(earlier.InputGenes, "gene"), this.InputGenes)}
		return d
	}
	d.samples, d.genes = compareNames(then.Samples, now.Samples), compareNames(then.Genes, now.Genes)
	d.geneSets = then.GeneSets != now.GeneSets && then.GeneSets != "" && now.GeneSets != ""
	d.findAltered(then, now)
	d.findRenamed(then, now)
	return d
}

// findAltered names the samples or else the genes with an altered value, whichever are the smaller share. One
// sample that was measured again alters every gene, and one gene that was corrected alters every sample.
func (d *inputDifference) findAltered(then, now *Input) {
	samples, genes := map[string]bool{}, map[string]bool{}
	sampleThen, sampleNow := lists.Places(then.Samples), lists.Places(now.Samples)
	geneThen, geneNow := lists.Places(then.Genes), lists.Places(now.Genes)
	for _, name := range d.samples.common {
		samples[name] = d.genes.sameNames() && then.sampleDigest(sampleThen[name]) != now.sampleDigest(sampleNow[name])
	}
	for _, name := range d.genes.common {
		genes[name] = d.samples.sameNames() && then.geneDigest(geneThen[name]) != now.geneDigest(geneNow[name])
	}
	watchedThen, watched := lists.Places(lists.Pick(then.Genes, then.Watched)), 0
	places := lists.Map(d.samples.common, func(name string) [2]int { return [2]int{sampleThen[name], sampleNow[name]} })
	for w, gene := range lists.Pick(now.Genes, now.Watched) {
		wThen, both := watchedThen[gene]
		if !both {
			continue
		}
		watched++
		for i, s := range places {
			if then.cellDigest(wThen, s[0]) != now.cellDigest(w, s[1]) {
				samples[d.samples.common[i]], genes[gene] = true, true
			}
		}
	}
	genesSeen := watched
	if d.samples.sameNames() {
		genesSeen = len(d.genes.common)
	} else if !d.genes.sameNames() && watched < len(d.genes.common) {
		d.limits = append(d.limits, fmt.Sprintf("Both the genes and the samples differ, so altered values were looked for in only %d of the %s in common.", watched, prose.Count(len(d.genes.common), "gene")))
	}
	bySample := slices.DeleteFunc(slices.Clone(d.samples.common), func(name string) bool { return !samples[name] })
	byGene := slices.DeleteFunc(slices.Clone(d.genes.common), func(name string) bool { return !genes[name] })
	if len(byGene) == 0 || len(bySample) > 0 && len(bySample)*genesSeen <= len(byGene)*len(d.samples.common) {
		d.samples.altered = bySample
	} else {
		d.genes.altered = byGene
	}
}

func (d *inputDifference) findRenamed(then, now *Input) {
	sampleThen, sampleNow := lists.Places(then.Samples), lists.Places(now.Samples)
	removed, formerNames := map[uint64]string{}, map[string]bool{}
	for _, name := range d.samples.removed {
		removed[then.sampleDigest(sampleThen[name])] = name
	}
	d.samples.added = slices.DeleteFunc(d.samples.added, func(name string) bool {
		former, found := removed[now.sampleDigest(sampleNow[name])]
		if found {
			d.renamed, formerNames[former] = append(d.renamed, name), true
		}
		return found
	})
	d.samples.removed = slices.DeleteFunc(d.samples.removed, func(name string) bool { return formerNames[name] })
}

// compareColumns compares the contexts and covariates in the samples that both versions analysed.
func compareColumns(earlier, this *Version) difference {
	byName := func(v *Version) (names []string, columns map[string]expression.Covariate) {
		columns = map[string]expression.Covariate{}
		for _, c := range slices.Concat(v.Covariates, v.Cohort.Columns) {
			names, columns[c.Name] = append(names, c.Name), c
		}
		return lists.Distinct(names), columns
	}
	namesThen, then := byName(earlier)
	namesNow, now := byName(this)
	d, places := compareNames(namesThen, namesNow), lists.Places(earlier.Cohort.Samples)
	for _, name := range d.common {
		for s, sample := range this.Cohort.Samples {
			if sThen, both := places[sample]; both && cellOf(then[name], sThen) != cellOf(now[name], s) {
				d.altered = append(d.altered, name)
				break
			}
		}
	}
	return d
}

func cellOf(c expression.Covariate, sample int) string {
	switch {
	case !c.Has(sample):
		return ""
	case c.Numbers != nil:
		return fmt.Sprint(c.Numbers[sample])
	}
	return c.Labels[sample]
}
