package manifests_test

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"testing"

	wfv1 "github.com/argoproj/argo-workflows/v3/pkg/apis/workflow/v1alpha1"
	"github.com/argoproj/argo-workflows/v3/util/expr/argoexpr"
	"github.com/argoproj/argo-workflows/v3/util/expr/env"
	"github.com/argoproj/argo-workflows/v3/util/template"
)

// ending is how a pod ended, as inferFailedReason in Argo's controller words it. Without an exit code
// Argo says -1. A pod has outputs if its wait container lived to report them.
type ending struct {
	status, exit, message string
	hasOutputs            bool
}

var (
	success     = ending{"Succeeded", "0", "", true}
	outOfMemory = ending{"Failed", "137", "main: OOMKilled (exit code 137)", true}
	preemption  = ending{"Failed", "143", "Pod was terminated in response to imminent node shutdown.", true}
	lost        = ending{"Failed", "137", "main: ContainerStatusUnknown (exit code 137): The container could not be located when the pod was terminated", false}
	smallNode   = ending{"Failed", "71", "main: Error (exit code 71): give it more", true}
	pending     = ending{"Failed", "-1", "Pending for over 2h0m0s: Unschedulable: 0/1 nodes are available: 1 Insufficient cpu.", false}
	badInput    = ending{"Failed", "3", "main: Error (exit code 3): no such object", true}
)

func isRetried(t *testing.T, pod *wfv1.Template, e ending) bool {
	t.Helper()
	retry, err := argoexpr.EvalBool(pod.RetryStrategy.Expression, env.GetFuncMap(map[string]any{
		"lastRetry.status": e.status, "lastRetry.exitCode": e.exit, "lastRetry.message": e.message,
	}))
	if err != nil {
		t.Fatal(err)
	}
	return retry
}

func TestAllButFinalFaultsAreRetried(t *testing.T) {
	for _, pod := range workingPods(t, shippedTemplate(t)) {
		for e, want := range map[ending]bool{
			{"Error", "-1", "pod deleted", false}:                                                              true,
			{"Failed", "-1", "The node was low on resource: memory.", false}:                                   true,
			{"Failed", "255", "main: Unknown (exit code 255)", false}:                                          true,
			{"Failed", "128", "main: StartError (exit code 128): failed to create containerd task", true}:      true,
			{"Error", "0", "wait: Error (exit code 1): context deadline exceeded", false}:                      true,
			{"Error", "0", "wait: OOMKilled (exit code 137)", false}:                                           true,
			{"Error", "1", "init: Error (exit code 1)", false}:                                                 true,
			{"Failed", "64", "main: Error (exit code 64)", true}:                                               true,
			{"Failed", "75", "main: Error (exit code 75): s3://b/OOMKilled: Step exceeded its deadline", true}: true,
			preemption: true, lost: true,

			{"Failed", "143", "Pod was active on the node longer than the specified deadline", true}: false,
			{"Failed", "-1", "Step exceeded its deadline", false}:                                    false,
			{"Failed", "1", "main: Error (exit code 1)", true}:                                       false,
			{"Failed", "2", "main: Error (exit code 2)", true}:                                       false,
			badInput: false, outOfMemory: false, smallNode: false, pending: false,
		} {
			if got := isRetried(t, &pod, e); got != want {
				t.Errorf("%s after %+v: retry is %v", pod.Name, e, got)
			}
		}
	}
}

// fill resolves the tags in a text as the controller does when it starts a group of steps.
func fill(text string, scope map[string]any) (string, error) {
	quoted, err := json.Marshal(text)
	if err != nil {
		return "", err
	}
	filled, err := template.ReplaceStrictAny(string(quoted), scope, []string{"steps", "tasks"})
	if err != nil {
		return "", err
	}
	err = json.Unmarshal([]byte(filled), &text)
	return text, err
}

// play takes a step through the endings of its pods. It returns the memory of each, and the cause if the step fails.
func play(t *testing.T, w *wfv1.WorkflowTemplate, name string, inputs map[string]any, endings []ending) (sizes []string, cause string) {
	t.Helper()
	pod := w.GetTemplateByName(name + "-pod")
	var last ending
	for attempt := 0; attempt == 0 || last != success && attempt <= pod.RetryStrategy.Limit.IntValue() && isRetried(t, pod, last); attempt++ {
		last, endings, sizes = endings[0], endings[1:], append(sizes, inputs["inputs.parameters.memory-mib"].(string))
	}
	scope := maps.Clone(inputs)
	if scope["steps."+name+".status"] = last.status; last.exit != "-1" {
		scope["steps."+name+".exitCode"] = last.exit
	}
	if last.hasOutputs {
		scope["steps."+name+".outputs.parameters.failure"] = map[ending]string{badInput: "no such object", smallNode: "give it more"}[last]
	}
	mustFill := func(text string) string {
		filled, err := fill(text, scope)
		if err != nil {
			t.Fatal(err)
		}
		return filled
	}
	for _, next := range w.GetTemplateByName(name).Steps[1].Steps {
		if mustFill(next.When) != "true" {
			continue
		}
		if next.Template == "fail" {
			cause += mustFill(next.Arguments.GetParameterByName("cause").Value.String())
			continue
		}
		inputs = maps.Clone(inputs)
		for _, p := range []string{"memory-mib", "kills"} {
			inputs["inputs.parameters."+p] = mustFill(next.Arguments.GetParameterByName(p).Value.String())
		}
		more, itsCause := play(t, w, next.Template, inputs, endings)
		sizes, cause = append(sizes, more...), itsCause
	}
	return sizes, cause
}

func TestMemoryDoublesWithEachKillAndNeverFalls(t *testing.T) {
	w := shippedTemplate(t)
	for _, pod := range workingPods(t, w) {
		name := strings.TrimSuffix(pod.Name, "-pod")
		for _, c := range []struct {
			endings      []ending
			sizes, cause string
		}{
			{[]ending{success}, "1000", ""},
			{[]ending{outOfMemory, preemption, outOfMemory, success}, "1000 2000 2000 4000", ""},
			{[]ending{preemption, preemption, preemption, lost, success}, "1000 1000 1000 1000 1000", ""},
			{slices.Repeat([]ending{lost}, 5), "1000 1000 1000 1000 1000", "its pod was stopped"},
			{slices.Repeat([]ending{outOfMemory}, 5), "1000 2000 4000 8000 16000", "out of memory with 16000 MiB"},
			{slices.Repeat([]ending{outOfMemory}, 3), "10Gi 20480 32768", "out of memory with 32768 MiB"},
			{[]ending{smallNode, smallNode, success}, "1000 2000 4000", ""},
			{[]ending{pending}, "1000", "did not start"},
			{[]ending{outOfMemory}, "50000", "out of memory with 50000 MiB"},
			{[]ending{outOfMemory, badInput}, "1000 2000", name + ": no such object"},
		} {
			inputs := map[string]any{"inputs.parameters.memory-mib": strings.Fields(c.sizes)[0], "inputs.parameters.cpu": "1", "inputs.parameters.kills": "0"}
			sizes, cause := play(t, w, name, inputs, c.endings)
			if strings.Join(sizes, " ") != c.sizes || !strings.Contains(cause, c.cause) || (cause == "") != (c.cause == "") {
				t.Errorf("%s has %q and fails with %q; want %s and %q", name, sizes, cause, c.sizes, c.cause)
			}
		}
	}
}

// Argo waits for ever on an error that it takes for a variable that is yet to come.
func TestAnyCauseFailsTheWorkflow(t *testing.T) {
	for _, name := range []string{"analyze", "analyze-prefix"} {
		raise := shippedTemplate(t).GetTemplateByName(name).Steps[1].Steps[0].Arguments.GetParameterByName("raise").Value.String()
		for cause, want := range map[string]string{
			"":                                  "passed its deadline",
			`prepare: "a" \ $(b)`:               `prepare: "a" \ $(b)`,
			"the gene is missing in 3 samples":  "in 3 samples",
			"variable not in env.csv is absent": ".csv is absent",
		} {
			scope := map[string]any{"workflow.name": "w", "steps.stages.status": "Failed", "steps.each.status": "Failed"}
			if cause != "" {
				scope["workflow.outputs.parameters.sggm-step-failure"] = cause
			}
			if _, err := fill(raise, scope); err == nil || template.IsMissingVariableErr(err) || !strings.Contains(err.Error(), want) {
				t.Errorf("%s with the cause %q: got %v", name, cause, err)
			}
		}
	}
}
