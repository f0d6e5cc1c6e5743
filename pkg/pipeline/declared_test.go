package pipeline

import (
	"fmt"
	"reflect"
	"testing"
)

func TestEveryOptionIsDeclaredAndChecked(t *testing.T) {
	checked := 0
	for i, part := range new(Options).parts() {
		for field := range reflect.TypeOf(part).Elem().Fields() {
			if field.Tag.Get("flag") == "" || field.Tag.Get("help") == "" {
				t.Errorf("%s has no flag, or no help", field.Name)
			}
			o := DefaultOptions()
			switch value := reflect.ValueOf(o.parts()[i]).Elem().FieldByIndex(field.Index); {
			case field.Tag.Get("oneof") != "":
				value.SetString("other")
			case field.Tag.Get("range") != "":
				value.Set(reflect.ValueOf(-1).Convert(value.Type()))
			default:
				continue
			}
			checked++
			checkFails(t, o.Validate(), 2, "--"+field.Tag.Get("flag")+" must be")
		}
	}
	if err := DefaultOptions().Validate(); err != nil || checked < 14 {
		t.Errorf("%d options have a check, and the defaults give %v", checked, err)
	}
}

func TestTheReportShowsTheOptionsThatApply(t *testing.T) {
	const reading = "[{rule for genes of one name highest} {largest share of missing values in a gene 0.2} {largest share of equal values in a gene 0.8} "
	text := func(o Options) string { return fmt.Sprint(o.settings()) }
	o := DefaultOptions()
	o.Findings = FindingOptions{ContextGenes: "neighbors", Pairs: graphPairs}
	if got, want := text(o), reading+"{most variable genes auto} {genes in a module auto} {gamma 0.5} {effort 1} {seed 1} {permutations 1000} {resamples 0}]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	o.Subsets.GeneSets, o.Search.Kappa, o.Search.MinBlock, o.Search.NoStrata = "s3://lab/sets.gmt", 2, 30, true
	o.Findings = FindingOptions{ContextGenes: "s3://lab/tf.txt", Pairs: allPairs}
	if got, want := text(o), reading+"{gene sets sets.gmt} {kappa 2} {strata not searched} {effort 1} {seed 1} {permutations 1000} {resamples 0} {context genes tf.txt} {pairs all}]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
