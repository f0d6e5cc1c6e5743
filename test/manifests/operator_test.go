package manifests_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	eventsv1 "github.com/argoproj/argo-events/pkg/apis/events/v1alpha1"
	wfv1 "github.com/argoproj/argo-workflows/v3/pkg/apis/workflow/v1alpha1"
	"github.com/google/go-cmp/cmp"
	corev1 "k8s.io/api/core/v1"
	rbacv1 "k8s.io/api/rbac/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
)

const everyObject = `
s3: {region: eu-west-1}
cron: {enabled: true, input: s3://b/i.csv, output: s3://b/o}
events: {enabled: true, prefix: s3://b/in, output: s3://b/out, sqs: {queue: q, accountId: 12345678901}}
`

// copyChart copies the chart to a folder, and writes some files there besides.
func copyChart(t *testing.T, folder string, files map[string]string) {
	t.Helper()
	err := os.CopyFS(folder, os.DirFS(chart))
	for name, text := range files {
		err = errors.Join(err, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o644))
	}
	if err != nil {
		t.Fatal(err)
	}
}

// helm upgrade --reuse-values puts the earlier release's values.yaml in the place of the chart's.
func TestChartNeedsOnlyAnEarlierReleasesValues(t *testing.T) {
	for _, file := range []string{"first-values.yaml", "1f8dc40-values.yaml"} {
		folder := t.TempDir()
		copyChart(t, folder, map[string]string{"values.yaml": string(read(t, "test/manifests/testdata/"+file))})
		got, err := renderFrom(t, folder, everyObject)
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(renderValid(t, everyObject), got); diff != "" {
			t.Error(diff)
		}
	}
}

func TestChartNames(t *testing.T) {
	parent := t.TempDir()
	copyChart(t, filepath.Join(parent, "charts", "sggm-step"), map[string]string{"../../Chart.yaml": `{apiVersion: v2, name: parent, version: 1.0.0,
		dependencies: [{name: sggm-step, version: "*", alias: a}, {name: sggm-step, version: "*", alias: b}]}`})
	indented := strings.ReplaceAll(everyObject, "\n", "\n  ")
	for _, c := range []struct{ chart, values, want string }{
		{chart, everyObject, "lab"},
		{chart, everyObject + "nameOverride: networks", "lab-networks"},
		{chart, everyObject + "fullnameOverride: networks", "networks"},
		{parent, "a:" + indented + "\nb:" + indented, "lab-a lab-b"},
	} {
		objects, err := renderFrom(t, c.chart, c.values)
		if err != nil {
			t.Fatal(err)
		}
		var templates []string
		seen := map[string]bool{}
		for _, w := range all[wfv1.WorkflowTemplate](objects) {
			templates = append(templates, w.Name)
		}
		for _, object := range objects {
			name := object.(metav1.Object).GetName()
			id := fmt.Sprintf("%T %s", object, name)
			if seen[id] || !slices.ContainsFunc(templates, func(template string) bool { return strings.HasPrefix(name, template) }) {
				t.Errorf("beside %q, %s is there twice or has another name", templates, id)
			}
			seen[id] = true
		}
		if got := strings.Join(templates, " "); got != c.want {
			t.Errorf("the templates are %s, want %s", got, c.want)
		}
	}
}

func TestChartMarksEveryObject(t *testing.T) {
	objects := renderValid(t, everyObject+"commonLabels: {team: a}\ncommonAnnotations: {owner: b}")
	check := func(what any, labels, annotations map[string]string) {
		if labels["team"] != "a" || labels["app.kubernetes.io/instance"] != "lab" || annotations["owner"] != "b" {
			t.Errorf("%v has %v and %v", what, labels, annotations)
		}
	}
	for _, object := range objects {
		check(fmt.Sprintf("%T", object), object.(metav1.Object).GetLabels(), object.(metav1.Object).GetAnnotations())
	}
	w, source := only[wfv1.WorkflowTemplate](t, objects), only[eventsv1.EventSource](t, objects)
	check("a workflow", w.Spec.WorkflowMetadata.Labels, w.Spec.WorkflowMetadata.Annotations)
	check("the source's pod", source.Spec.Template.Metadata.Labels, source.Spec.Template.Metadata.Annotations)
	for _, pod := range containerTemplates(t, w) {
		check(pod.Name, pod.Metadata.Labels, pod.Metadata.Annotations)
	}
	if got := source.Spec.SQS["datasets"].QueueAccountID; got != "012345678901" {
		t.Errorf("the account of the queue is %s", got)
	}
}

func TestChartPlacesEachStep(t *testing.T) {
	w := only[wfv1.WorkflowTemplate](t, renderValid(t, `
pod: {nodeSelector: {pool: batch, capacity: steady}, tolerations: [{key: batch}], priorityClassName: usual, patchArgoContainers: false}
placement:
  fit: {nodeSelector: {capacity: spot}, tolerations: [{key: spot}], priorityClassName: low, affinity: {nodeAffinity: {}}}`))
	for _, pod := range containerTemplates(t, w) {
		got := fmt.Sprintln(pod.NodeSelector, len(pod.Tolerations), pod.PriorityClassName, pod.Affinity != nil)
		want := "map[capacity:steady pool:batch] 1 usual false\n"
		if pod.Name == "fit-pod" {
			want = "map[capacity:spot pool:batch] 2 low true\n"
		}
		if got != want {
			t.Errorf("%s has %swant %s", pod.Name, got, want)
		}
		if patch, err := patchOf(pod, "1", "100"); err != nil || len(patch.InitContainers) > 0 || len(patch.Containers) != 1 || patch.Containers[0].Name != "main" {
			t.Errorf("%s patches more than its main container: %v, %v", pod.Name, patch, err)
		}
	}
}

func TestChartSwitches(t *testing.T) {
	objects := renderValid(t, `
parallelism: {workflows: 0}
deadlines: {pendingSeconds: 0}
metrics: {enabled: false}
s3: {anonymousBuckets: [open, data], requesterPaysBuckets: ["*"], kmsKey: key, patience: 1h}
cron: {enabled: true, input: s3://b/i.csv, output: s3://b/o, alwaysReference: true}`)
	w := only[wfv1.WorkflowTemplate](t, objects)
	if w.Spec.Synchronization != nil || len(all[corev1.ConfigMap](objects)) > 0 || w.Spec.Metrics != nil || w.GetTemplateByName("count") != nil || len(all[rbacv1.Role](objects)) != 1 {
		t.Error("the cap, the metrics or the job for Pending pods is still there")
	}
	if spec := only[wfv1.CronWorkflow](t, objects).Spec.WorkflowSpec; spec.WorkflowTemplateRef == nil || len(spec.Templates) > 0 {
		t.Error("the schedule of a first install does not refer to the template")
	}
	want := []corev1.EnvVar{{Name: "SGGM_S3_PATIENCE", Value: "1h"}, {Name: "SGGM_S3_ANONYMOUS", Value: "open,data"}, {Name: "SGGM_S3_KMS_KEY", Value: "key"}, {Name: "SGGM_S3_REQUESTER_PAYS", Value: "*"}}
	if diff := cmp.Diff(want, w.GetTemplateByName("fit-pod").Container.Env); diff != "" {
		t.Error(diff)
	}
}
