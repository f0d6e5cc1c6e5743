package manifests_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	wfv1 "github.com/argoproj/argo-workflows/v3/pkg/apis/workflow/v1alpha1"
	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/parser"
)

// paths collects the chains of members in an expression. Like getIdentifiers in util/template of Argo 3.7.11 to 3.7.15 and 4.0.2
// to 4.0.6, it heeds neither ?. nor ??. Those versions wait until every chain has a value, the first of them even in a skipped step.
type paths []string

func (p *paths) Visit(node *ast.Node) {
	path := ""
	for at := *node; ; {
		switch n := at.(type) {
		case *ast.IdentifierNode:
			*p = append(*p, n.Value+path)
		case *ast.MemberNode:
			if name, isText := n.Property.(*ast.StringNode); isText {
				path, at = "."+name.Value+path, n.Node
				continue
			}
		}
		return
	}
}

func pathsOf(t *testing.T, step wfv1.WorkflowStep) (all paths) {
	texts := []string{step.When, step.WithParam}
	for _, p := range step.Arguments.Parameters {
		texts = append(texts, p.Value.String())
	}
	for _, tag := range regexp.MustCompile(`(?s)\{\{(=?)(.*?)\}\}`).FindAllStringSubmatch(strings.Join(texts, " "), -1) {
		if tag[1] == "" {
			all = append(all, tag[2])
			continue
		}
		tree, err := parser.Parse(tag[2])
		if err != nil {
			t.Fatal(err)
		}
		ast.Walk(&tree.Node, &all)
	}
	return all
}

func TestChartNamesNoValueThatMayBeAbsent(t *testing.T) {
	objects, err := render(t, "exitHook: {workflowTemplate: notices, template: notify}")
	if err != nil {
		t.Fatal(err)
	}
	w := only[wfv1.WorkflowTemplate](t, objects)
	checked := 0
	for _, caller := range w.Spec.Templates {
		mayBeAbsent := []string{"workflow.outputs"}
		for _, group := range caller.Steps {
			for _, step := range group.Steps {
				for _, path := range pathsOf(t, step) {
					if checked++; slices.ContainsFunc(mayBeAbsent, func(start string) bool { return strings.HasPrefix(path, start) }) {
						t.Errorf("%s in %s names %s", step.Name, caller.Name, path)
					}
				}
				if step.When != "" || step.ContinueOn != nil {
					mayBeAbsent = append(mayBeAbsent, "steps."+step.Name+".outputs", "steps."+step.Name+".exitCode")
				}
			}
		}
	}
	if checked < 100 {
		t.Errorf("met only %d paths", checked)
	}
}

// Each line of the file has a template of release 1f8dc40, with the inputs that it takes (? if optional) or the outputs that it gives.
func TestReleasedTemplatesStay(t *testing.T) {
	w, released := shippedTemplate(t), map[string]bool{}
	for line := range strings.Lines(string(read(t, "test/manifests/testdata/1f8dc40-templates.txt"))) {
		fields := strings.Fields(line)
		template := w.GetTemplateByName(fields[0])
		if template == nil {
			t.Fatalf("the template %s is gone", fields[0])
		}
		present := map[string][]wfv1.Parameter{"takes": template.Inputs.Parameters, "gives": template.Outputs.Parameters}[fields[1]]
		for _, name := range fields[2:] {
			name, isOptional := strings.CutSuffix(name, "?")
			released[fields[0]+" "+name] = true
			if !slices.ContainsFunc(present, func(p wfv1.Parameter) bool { return p.Name == name && (p.Default != nil || !isOptional) }) {
				t.Errorf("%s no longer %s %s as it did", fields[0], fields[1], name)
			}
		}
		for _, p := range template.Inputs.Parameters {
			if p.Default == nil && !released[fields[0]+" "+p.Name] {
				t.Errorf("%s now needs %s", fields[0], p.Name)
			}
		}
	}
}
