package manifests_test

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	wfv1 "github.com/argoproj/argo-workflows/v3/pkg/apis/workflow/v1alpha1"
	"github.com/argoproj/argo-workflows/v3/util/template"
	corev1 "k8s.io/api/core/v1"
)

// workingPods returns the container templates that do a step's work.
func workingPods(t *testing.T, w *wfv1.WorkflowTemplate) []wfv1.Template {
	t.Helper()
	return slices.DeleteFunc(containerTemplates(t, w), func(step wfv1.Template) bool { return step.Name == "fail" })
}

func containerTemplates(t *testing.T, w *wfv1.WorkflowTemplate) []wfv1.Template {
	t.Helper()
	steps := slices.DeleteFunc(slices.Clone(w.Spec.Templates), func(step wfv1.Template) bool { return step.Container == nil })
	if len(steps) == 0 {
		t.Fatal("there is no container template")
	}
	return steps
}

// patchOf fills in a step's podSpecPatch as the controller does.
func patchOf(step wfv1.Template, cpu, memory string) (*corev1.PodSpec, error) {
	quoted, err := json.Marshal(step.PodSpecPatch)
	if err != nil {
		return nil, err
	}
	filled, err := template.Replace(string(quoted), map[string]any{"inputs.parameters.cpu": cpu, "inputs.parameters.memory-mib": memory}, false)
	if err != nil {
		return nil, err
	}
	var text string
	if err := json.Unmarshal([]byte(filled), &text); err != nil {
		return nil, err
	}
	patch := new(corev1.PodSpec)
	return patch, unmarshal([]byte(text), patch)
}

func TestQuantitiesReachThePod(t *testing.T) {
	for _, step := range workingPods(t, shippedTemplate(t)) {
		for _, c := range []struct{ cpu, memory, want string }{
			{"1.5", "1000", "1500m 1000Mi"}, {"500m", "512Mi", "500m 512Mi"}, {"2", "1.5Gi", "2 1536Mi"}, {"1e-1", "2000000", "100m 2000000Mi"},
		} {
			patch, err := patchOf(step, c.cpu, c.memory)
			if err != nil {
				t.Fatalf("%s: %v", step.Name, err)
			}
			main := patch.Containers[slices.IndexFunc(patch.Containers, func(c corev1.Container) bool { return c.Name == "main" })]
			for _, got := range []corev1.ResourceList{main.Resources.Requests, main.Resources.Limits} {
				if got.Cpu().String()+" "+got.Memory().String() != c.want {
					t.Errorf("%s with %+v gets %v of CPU and %v of memory", step.Name, c, got.Cpu(), got.Memory())
				}
			}
		}
	}
}

func TestOnlyNumbersReachThePatch(t *testing.T) {
	const text = "1\"\nhostname: \"x"
	for _, step := range workingPods(t, shippedTemplate(t)) {
		for _, c := range [][2]string{{text, "100"}, {text + "m", "100"}, {"1", text}, {"1", text + "Gi"}} {
			if patch, err := patchOf(step, c[0], c[1]); err == nil {
				t.Errorf("%s: %q gives the patch %v", step.Name, c, patch)
			}
		}
	}
}

// A caller by templateRef has its own spec, so each step must bring all of this itself.
func TestStepsAreRestrictedOnTheirOwn(t *testing.T) {
	for _, step := range containerTemplates(t, shippedTemplate(t)) {
		pod := step.SecurityContext
		if step.ServiceAccountName != "sggm-step" || !*pod.RunAsNonRoot || *pod.RunAsUser == 0 ||
			pod.SeccompProfile.Type != corev1.SeccompProfileTypeRuntimeDefault {
			t.Errorf("%s runs as %q with %v", step.Name, step.ServiceAccountName, pod)
		}
		patch, err := patchOf(step, "1", "100")
		if err != nil {
			t.Fatal(err)
		}
		contexts := map[string]*corev1.SecurityContext{}
		for _, c := range slices.Concat(patch.InitContainers, patch.Containers) {
			contexts[c.Name] = c.SecurityContext
		}
		contexts["main"] = step.Container.SecurityContext
		for _, name := range []string{"init", "wait", "main"} {
			c := contexts[name]
			if c == nil || *c.AllowPrivilegeEscalation || !*c.ReadOnlyRootFilesystem ||
				!slices.Equal(c.Capabilities.Drop, []corev1.Capability{"ALL"}) {
				t.Errorf("%s: the container %s has %v", step.Name, name, c)
			}
		}
	}
}

// Argo drops an argument that a template does not declare, and defaults one that is not given.
func TestEveryParameterIsHandedOn(t *testing.T) {
	w := shippedTemplate(t)
	for _, caller := range w.Spec.Templates {
		for _, group := range caller.Steps {
			for _, step := range group.Steps {
				var given, declared []string
				for _, p := range step.Arguments.Parameters {
					if p.Name != "raise" { // only ends the workflow
						given = append(given, p.Name)
					}
				}
				for _, p := range w.GetTemplateByName(step.Template).Inputs.Parameters {
					// Only a step that calls itself counts its kills, and only a batch has records.
					hasRecord := caller.Name == "analyses" || caller.Inputs.GetParameterByName("record") != nil
					if (p.Name != "kills" || step.Template == caller.Name) && (p.Name != "record" || hasRecord) {
						declared = append(declared, p.Name)
					}
				}
				slices.Sort(given)
				slices.Sort(declared)
				if !slices.Equal(given, declared) {
					t.Errorf("%s gives %s %q, which takes %q", caller.Name, step.Template, given, declared)
				}
			}
		}
	}
}

// Argo first fills in a template's inputs, with steps.name set. An expression that has a value by then never sees a step's result.
func TestConditionsWaitForTheirSteps(t *testing.T) {
	for _, caller := range shippedTemplate(t).Spec.Templates {
		scope := map[string]any{"steps.name": "caller"}
		for _, p := range caller.Inputs.Parameters {
			scope["inputs.parameters."+p.Name] = "1"
		}
		for _, group := range caller.Steps {
			for _, step := range group.Steps {
				quoted, err := json.Marshal(step.When)
				if err != nil {
					t.Fatal(err)
				}
				if got, err := template.Replace(string(quoted), scope, true); err != nil || step.When != "" && !strings.Contains(got, "{{") {
					t.Errorf("the condition of %s in %s is %s too early (%v)", step.Name, caller.Name, got, err)
				}
			}
		}
	}
}
