package pipeline

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"path"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/output/report"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

// An option is declared once, by the tags of its field. They give the command's flags, and through those the chart's
// parameters and docs/flags.md. Here they give its checks, its name in a comparison and its place in the report.
//
//	flag    its name
//	help    what it does; a word in [brackets] names its value
//	group   a name for options that only some commands take
//	zero    the spelling of its empty value
//	oneof   the values that it may have, besides an empty one that JSON omits
//	range   its least and its greatest value
//	kind    limit, which never changes a result; file, whose place does not count; or auto, a count that may be Auto
//	report  its name in the report; with a ? it shows only if it is set, and any text after that replaces its value

// declared yields the tags and the value of each option in a struct, given a pointer to that.
func declared(options any) iter.Seq2[reflect.StructTag, reflect.Value] {
	return func(yield func(reflect.StructTag, reflect.Value) bool) {
		for field, value := range reflect.ValueOf(options).Elem().Fields() {
			if field.Tag.Get("flag") != "" && !yield(field.Tag, value) {
				return
			}
		}
	}
}

// parts returns pointers to the groups of options.
func (o *Options) parts() (parts []any) {
	for _, part := range reflect.ValueOf(o).Elem().Fields() {
		parts = append(parts, part.Addr().Interface())
	}
	return parts
}

// checkDeclared reports each option that is none of its values, or outside its range.
func checkDeclared(options any) error {
	var errs []error
	for tag, value := range declared(options) {
		flag, allowed := tag.Get("flag"), strings.Split(tag.Get("oneof"), ",")
		isOmitted := value.IsZero() && strings.HasSuffix(tag.Get("json"), ",omitempty")
		if len(allowed) > 1 && !isOmitted && !slices.Contains(allowed, value.String()) {
			errs = append(errs, fault.Usagef("--%s must be one of %s, not %q", flag, strings.Join(allowed, ", "), value))
		}
		if limits := tag.Get("range"); limits != "" {
			var low, high float64
			_, err := fmt.Sscanf(limits, "%g,%g", &low, &high)
			if x := value.Convert(reflect.TypeFor[float64]()).Float(); !(x >= low && x <= high) {
				err = cmp.Or(err, fault.Usagef("--%s must be from %.13g to %.13g, not %.13g", flag, low, high, x))
			}
			errs = append(errs, err)
		}
	}
	return errors.Join(errs...)
}

// withEmptyDefaults returns the options with each default spelled one way.
func (o InputOptions) withEmptyDefaults() InputOptions {
	for tag, value := range declared(&o) {
		if value.Kind() == reflect.String && value.String() == tag.Get("zero") {
			value.SetZero()
		}
	}
	return o
}

// withoutLimits returns the options that can change a result, each default spelled one way.
func (o InputOptions) withoutLimits() InputOptions {
	for tag, value := range declared(&o) {
		if tag.Get("kind") == "limit" {
			value.SetZero()
		}
	}
	return o.withEmptyDefaults()
}

// byFlag returns the options that decide a result, by the names of their flags. Those that are not set are
// empty. A file is only said to be given: its place does not count, and its content is compared apart.
// A list of context genes goes by its usable genes, which listDigest names.
func (o Options) byFlag(listDigest string) map[string]string {
	o.Input, o.Findings = o.Input.withoutLimits(), o.Findings.identity(o.Findings.Contexts, listDigest)
	flags := map[string]string{}
	for _, part := range o.parts() {
		for tag, value := range declared(part) {
			text := optionText(tag, value)
			if tag.Get("kind") == "file" && text != "" {
				text = "given"
			}
			flags[tag.Get("flag")] = text
		}
	}
	return flags
}

// settings are the options that the report shows.
func (o Options) settings() (settings []report.Setting) {
	o.Findings = o.Findings.identity(o.Findings.Contexts, path.Base(o.Findings.ContextGenes))
	if o.Search.NoStrata {
		o.Search.MinBlock = 0
	}
	hasSets := o.Subsets.GeneSets != "" || len(o.Subsets.Genes) > 0
	isMoot := map[string]bool{"gamma": o.Search.Kappa > 0, "top": hasSets, "subset-size": hasSets}
	for _, part := range o.parts() {
		for tag, value := range declared(part) {
			name, text, ifSet := strings.Cut(tag.Get("report"), "?")
			if name == "" || isMoot[tag.Get("flag")] || ifSet && (value.IsZero() || optionText(tag, value) == "") {
				continue
			}
			if text = cmp.Or(text, optionText(tag, value), tag.Get("zero")); tag.Get("kind") == "file" {
				text = filepath.Base(text)
			}
			settings = append(settings, report.Setting{Name: name, Value: text})
		}
	}
	return settings
}

// optionText is empty for a text, a list or a switch that is not set.
func optionText(tag reflect.StructTag, value reflect.Value) string {
	switch v := value.Interface().(type) {
	case []string:
		return listText(v)
	case *int:
		if v == nil {
			return "auto"
		}
		return strconv.Itoa(*v)
	case bool:
		return map[bool]string{true: "set"}[v]
	case int:
		if tag.Get("kind") == "auto" && v == Auto {
			return "auto"
		}
	}
	return fmt.Sprint(value)
}
