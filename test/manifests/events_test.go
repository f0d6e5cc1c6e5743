package manifests_test

import (
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"text/template"

	"github.com/Masterminds/sprig/v3"
	eventsv1 "github.com/argoproj/argo-events/pkg/apis/events/v1alpha1"
	"github.com/argoproj/argo-events/pkg/sensors/dependencies"
	wfv1 "github.com/argoproj/argo-workflows/v3/pkg/apis/workflow/v1alpha1"

	"github.com/sggm-step/sggm-step/pkg/pipeline"
)

// deliver passes an event through a sensor and Argo Events' own filter. It
// returns the datasets of the workflow that starts, and whether one does.
func deliver(t *testing.T, sensor *eventsv1.Sensor, body string) ([]string, bool) {
	t.Helper()
	dependency, trigger := sensor.Spec.Dependencies[0], sensor.Spec.Triggers[0].Template.K8s
	event := &eventsv1.Event{Context: &eventsv1.EventContext{DataContentType: eventsv1.MediaTypeJSON}, Data: []byte(body)}
	passes, err := dependencies.Filter(event, dependency.Filters, dependency.FiltersLogicalOperator)
	if err != nil {
		t.Fatal(err)
	}
	if !passes {
		return nil, false
	}

	var workflow wfv1.Workflow
	var input any
	if err := errors.Join(unmarshal(trigger.Source.Resource.Value, &workflow), json.Unmarshal(event.Data, &input)); err != nil {
		t.Fatal(err)
	}
	parameter := trigger.Parameters[0]
	var index int
	if _, err := fmt.Sscanf(parameter.Dest, "spec.arguments.parameters.%d.value", &index); err != nil {
		t.Fatal(err)
	}
	var value strings.Builder
	fill := template.Must(template.New("").Funcs(sprig.TxtFuncMap()).Parse(parameter.Src.DataTemplate))
	if err := fill.Execute(&value, map[string]any{"Input": input}); err != nil {
		t.Fatal(err)
	}
	workflow.Spec.Arguments.Parameters[index].Value = wfv1.AnyStringPtr(value.String())

	argument := func(name string) string { return workflow.Spec.Arguments.GetParameterByName(name).Value.String() }
	decoded, err := base64.StdEncoding.DecodeString(argument("event"))
	if err != nil {
		t.Fatal(err)
	}
	names, err := new(pipeline.Runner).Datasets(t.Context(), pipeline.Collection{
		Input: argument("input"), Output: argument("output"), Suffixes: []string{".parquet"}, Event: decoded,
	})
	if err != nil {
		t.Fatal(err)
	}
	return names, true
}

func exampleEvent(t *testing.T, name string) string {
	t.Helper()
	return string(read(t, "pkg/internal/trigger/testdata/events/"+name+".json"))
}

func TestSensorsStartRunsOnlyForDatasets(t *testing.T) {
	for _, source := range []string{"sqs", "minio"} {
		sensor := only[eventsv1.Sensor](t, load(t, "workflows/examples/events-"+source+".yaml"))
		for _, c := range []struct {
			name, old, new string
			want           []string
		}{
			{"a dataset", "", "", []string{"a b+c%/x.parquet"}},
			{"a name in capitals", "x.parquet", "X.PARQUET", []string{"a b+c%/X.PARQUET"}},
			{"a finished folder of parts", "x.parquet", "_SUCCESS", []string{"a b+c%"}},
			{"a result", `"key": "datasets`, `"key": "results`, nil},
			{"a folder with a longer name", `"key": "datasets`, `"key": "datasets2`, nil},
			{"another bucket", `"name": "my-bucket"`, `"name": "other"`, nil},
			{"another kind of file", "x.parquet", "x.pdf", nil},
			{"a deletion", "ObjectCreated", "ObjectRemoved", nil},
		} {
			got, started := deliver(t, sensor, strings.Replace(exampleEvent(t, source), c.old, c.new, 1))
			if !slices.Equal(got, c.want) || started != (c.want != nil) {
				t.Errorf("%s, %s: started is %v, with %q; want %q", source, c.name, started, got, c.want)
			}
		}
		if _, started := deliver(t, sensor, exampleEvent(t, "sqs-test")); started {
			t.Errorf("%s: the test event starts a run", source)
		}
	}
}
