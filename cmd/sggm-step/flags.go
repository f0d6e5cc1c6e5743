package main

import (
	"cmp"
	"errors"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/sggm-step/sggm-step/pkg/pipeline"
)

//go:generate go test -run TestGeneratedFilesAreCurrent -update

// addJobFlags adds the flags of run and prepare. The values in job are their defaults.
func addJobFlags(flags *pflag.FlagSet, job *pipeline.Job, dryRun *bool) {
	addInputURI(flags, &job.Input)
	flags.StringVar(&job.Output, "output", job.Output, "the `URI` of the folder for the results")
	addDeclared(flags, job, "")
	flags.BoolVar(dryRun, "dry-run", false, "read and plan, write nothing, and print the subsets, the shards and an estimate of CPU time and memory")
	o := &job.Options
	addDeclared(flags, &o.Preprocess, "", "filter")
	addDeclared(flags, &o.Subsets, "")
	addDeclared(flags, &o.Findings, "")
	addDeclared(flags, &o.Search, "", "penalty")
	addDeclared(flags, &o.Evidence, "")
	addDeclared(flags, &o.Input, "")
}

// addDeclared adds the options of a struct that are in some groups, as pipeline/declared.go describes
// their tags. It takes a pointer to the struct, whose values are the defaults.
func addDeclared(flags *pflag.FlagSet, options any, groups ...string) {
	for field, value := range reflect.ValueOf(options).Elem().Fields() {
		tag := field.Tag.Get
		name, usage := tag("flag"), strings.NewReplacer("[", "`", "]", "`").Replace(tag("help"))
		if name == "" || !slices.Contains(groups, tag("group")) {
			continue
		}
		switch p := value.Addr().Interface().(type) {
		case *string:
			flags.StringVar(p, name, cmp.Or(*p, tag("zero")), usage)
		case *[]string:
			flags.StringSliceVar(p, name, *p, usage)
		case *bool:
			flags.BoolVar(p, name, *p, usage)
		case *float64:
			flags.Float64Var(p, name, *p, usage)
		case *int64:
			flags.Int64Var(p, name, *p, usage)
		case *uint64:
			flags.Uint64Var(p, name, *p, usage)
		case *int:
			if tag("kind") == "auto" {
				flags.Var((*autoInt)(p), name, usage)
			} else {
				flags.IntVar(p, name, *p, usage)
			}
		case **int:
			flags.Var(optionalInt{p}, name, usage)
		default:
			panic("no flag takes the type of --" + name)
		}
	}
}

func addInputURI(flags *pflag.FlagSet, uri *string) {
	flags.StringVar(uri, "input", *uri, "the `URI` of the expression matrix: Parquet, Arrow, CSV, TSV and more")
}

func addModelURI(flags *pflag.FlagSet, uri *string) {
	flags.StringVar(uri, "model", "", "the `URI` of a model: validated.json, plain.json or model.json")
}

func addPreparedOutput(flags *pflag.FlagSet, uri *string) {
	flags.StringVar(uri, "output", "", "the `URI` of the folder that prepare printed")
}

func addMatrixOutput(flags *pflag.FlagSet, uri *string) {
	flags.StringVar(uri, "output", "", "the `URI` of the file to write: .parquet, .arrow, .csv or .tsv")
}

// autoInt is a flag that takes a count or "auto".
type autoInt int

func (n *autoInt) Type() string { return "int" }

func (n *autoInt) String() string {
	if *n == pipeline.Auto {
		return "auto"
	}
	return strconv.Itoa(int(*n))
}

func (n *autoInt) Set(text string) error {
	if text == "auto" {
		*n = pipeline.Auto
		return nil
	}
	value, err := strconv.Atoi(text)
	if err != nil || value < 0 {
		return errors.New("want auto or a whole number from 0")
	}
	*n = autoInt(value)
	return nil
}

// optionalInt is autoInt for an option that is nil for "auto".
type optionalInt struct{ value **int }

func (n optionalInt) Type() string { return "int" }

func (n optionalInt) String() string {
	if *n.value == nil {
		return "auto"
	}
	return strconv.Itoa(**n.value)
}

func (n optionalInt) Set(text string) error {
	var count autoInt
	err := count.Set(text)
	if *n.value = nil; count != pipeline.Auto {
		*n.value = new(int(count))
	}
	return err
}
