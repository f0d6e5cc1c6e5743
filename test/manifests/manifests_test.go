// Package manifests_test checks the files in workflows/ and what the Helm chart
// renders against the types and validators of Argo Workflows and Argo Events.
package manifests_test

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	eventsv1 "github.com/argoproj/argo-events/pkg/apis/events/v1alpha1"
	wfv1 "github.com/argoproj/argo-workflows/v3/pkg/apis/workflow/v1alpha1"
	"github.com/argoproj/argo-workflows/v3/workflow/validate"
	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	rbacv1 "k8s.io/api/rbac/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	k8syaml "k8s.io/apimachinery/pkg/util/yaml"
	strictjson "sigs.k8s.io/json"
	"sigs.k8s.io/yaml"
)

const repo = "../.."

var kinds = map[string]func() any{
	"batch/v1 CronJob":                         func() any { return new(batchv1.CronJob) },
	"monitoring.coreos.com/v1 PrometheusRule":  func() any { return new(prometheusRule) },
	"v1 ConfigMap":                             func() any { return new(corev1.ConfigMap) },
	"v1 ServiceAccount":                        func() any { return new(corev1.ServiceAccount) },
	"rbac.authorization.k8s.io/v1 Role":        func() any { return new(rbacv1.Role) },
	"rbac.authorization.k8s.io/v1 RoleBinding": func() any { return new(rbacv1.RoleBinding) },
	"argoproj.io/v1alpha1 Workflow":            func() any { return new(wfv1.Workflow) },
	"argoproj.io/v1alpha1 WorkflowTemplate":    func() any { return new(wfv1.WorkflowTemplate) },
	"argoproj.io/v1alpha1 CronWorkflow":        func() any { return new(wfv1.CronWorkflow) },
	"argoproj.io/v1alpha1 EventSource":         func() any { return new(eventsv1.EventSource) },
	"argoproj.io/v1alpha1 Sensor":              func() any { return new(eventsv1.Sensor) },
}

// unmarshal is as strict as the API server: a field must be known, in the right case, and given once.
func unmarshal(text []byte, object any) error {
	data, err := yaml.YAMLToJSONStrict(text)
	if err != nil {
		return err
	}
	strict, err := strictjson.UnmarshalStrict(data, object)
	return errors.Join(append(strict, err)...)
}

// decode returns the objects of a YAML stream, each as a pointer to its own type.
func decode(stream []byte) ([]any, error) {
	var objects []any
	reader := k8syaml.NewYAMLReader(bufio.NewReader(bytes.NewReader(stream)))
	for {
		text, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return objects, nil
		}
		var meta metav1.TypeMeta
		if err := errors.Join(err, yaml.Unmarshal(text, &meta)); err != nil {
			return nil, err
		}
		create, ok := kinds[meta.APIVersion+" "+meta.Kind]
		if !ok {
			return nil, fmt.Errorf("unknown kind %v", meta)
		}
		object := create()
		if err := unmarshal(text, object); err != nil {
			return nil, fmt.Errorf("%s: %w", meta.Kind, err)
		}
		objects = append(objects, object)
	}
}

func read(t *testing.T, path string) []byte {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(repo, path))
	if err != nil {
		t.Fatal(err)
	}
	return text
}

func load(t *testing.T, path string) []any {
	t.Helper()
	objects, err := decode(read(t, path))
	if err != nil {
		t.Fatalf("%s: %v", path, err)
	}
	return objects
}

func all[T any](objects []any) []*T {
	var found []*T
	for _, object := range objects {
		if typed, ok := object.(*T); ok {
			found = append(found, typed)
		}
	}
	return found
}

func only[T any](t *testing.T, objects []any) *T {
	t.Helper()
	found := all[T](objects)
	if len(found) != 1 {
		t.Fatalf("found %d objects of type %T, want 1", len(found), found)
	}
	return found[0]
}

func shippedTemplate(t *testing.T) *wfv1.WorkflowTemplate {
	t.Helper()
	return only[wfv1.WorkflowTemplate](t, load(t, "workflows/workflow-template.yaml"))
}

// installed stands for a namespace that holds one WorkflowTemplate.
type installed struct{ template *wfv1.WorkflowTemplate }

func (i installed) Get(name string) (*wfv1.WorkflowTemplate, error) {
	if name != i.template.Name {
		return nil, fmt.Errorf("there is no WorkflowTemplate %q", name)
	}
	return i.template.DeepCopy(), nil
}

// check runs Argo's validator on an object, in a namespace that holds template.
func check(object any, template *wfv1.WorkflowTemplate) error {
	getter := installed{template}
	switch o := object.(type) {
	case *wfv1.WorkflowTemplate:
		return validate.ValidateWorkflowTemplate(getter, nil, o.DeepCopy(), nil, validate.ValidateOpts{})
	case *wfv1.Workflow:
		return validate.ValidateWorkflow(getter, nil, o.DeepCopy(), nil, validate.ValidateOpts{Submit: true})
	case *wfv1.CronWorkflow:
		return validate.ValidateCronWorkflow(context.Background(), getter, nil, o.DeepCopy(), nil)
	case *eventsv1.Sensor:
		var workflow wfv1.Workflow
		if err := unmarshal(o.Spec.Triggers[0].Template.K8s.Source.Resource.Value, &workflow); err != nil {
			return err
		}
		return check(&workflow, template)
	}
	return nil
}

func TestEveryManifestIsValid(t *testing.T) {
	top, _ := fs.Glob(os.DirFS(repo), "workflows/*.yaml")
	examples, _ := fs.Glob(os.DirFS(repo), "workflows/examples/*.yaml")
	seen := map[string]bool{}
	for _, path := range append(top, examples...) {
		for _, object := range load(t, path) {
			seen[fmt.Sprintf("%T", object)] = true
			if err := check(object, shippedTemplate(t)); err != nil {
				t.Errorf("%s: %T: %v", path, object, err)
			}
		}
	}
	if len(seen) != len(kinds) {
		t.Errorf("met only the kinds %v", seen)
	}
}

func TestChecksCatchMistakes(t *testing.T) {
	for _, c := range []struct{ path, right, wrong string }{
		{"workflow-template.yaml", "retryPolicy:", "retrypolicy:"},
		{"workflow-template.yaml", "steps.prepare.outputs.parameters.shards", "steps.prepare.outputs.parameters.count"},
		{"examples/caller.yaml", "template: analyze", "template: run"},
		{"examples/cron-prefix.yaml", "0 2 * * *", "0 25 * * *"},
		{"examples/events-sqs.yaml", "jsonBody:", "json:"},
		{"examples/events-minio.yaml", "entrypoint: analyze-prefix", "entrypoint: missing"},
	} {
		objects, err := decode(bytes.ReplaceAll(read(t, "workflows/"+c.path), []byte(c.right), []byte(c.wrong)))
		for _, object := range objects {
			err = errors.Join(err, check(object, shippedTemplate(t)))
		}
		if err == nil {
			t.Errorf("%s passes with %q in place of %q", c.path, c.wrong, c.right)
		}
	}
}
