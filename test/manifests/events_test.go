package manifests_test

import (
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"text/template"

	"github.com/Masterminds/sprig/v3"
	eventsv1 "github.com/argoproj/argo-events/pkg/apis/events/v1alpha1"
	"github.com/argoproj/argo-events/pkg/sensors/dependencies"
	wfv1 "github.com/argoproj/argo-workflows/v3/pkg/apis/workflow/v1alpha1"
	"github.com/johannesboyne/gofakes3"
	"github.com/johannesboyne/gofakes3/backend/s3mem"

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
	// An empty bucket, so that the event alone decides.
	store := httptest.NewServer(gofakes3.New(s3mem.New(), gofakes3.WithAutoBucket(true)).Server())
	defer store.Close()
	t.Setenv("AWS_EC2_METADATA_DISABLED", "true")
	t.Setenv("AWS_ENDPOINT_URL_S3", store.URL)
	t.Setenv("AWS_ACCESS_KEY_ID", "dummy")
	t.Setenv("AWS_SECRET_ACCESS_KEY", "dummy")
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
	return string(read(t, "pkg/internal/store/trigger/testdata/events/"+name+".json"))
}

func TestSensorsStartRunsOnlyForDatasets(t *testing.T) {
	for event, source := range map[string]string{"sqs": "sqs", "sns": "sqs", "eventbridge": "sqs", "eventbridge-sns": "sqs", "minio": "minio"} {
		sensor := only[eventsv1.Sensor](t, load(t, "workflows/examples/events-"+source+".yaml"))
		for _, c := range []struct {
			name, old, new string
			want           []string
		}{
			{"a dataset", "", "", []string{"a b+c%/x.parquet"}},
			{"a name in capitals", "x.parquet", "X.PARQUET", []string{"a b+c%/X.PARQUET"}},
			{"a name with a year", "x.parquet", "data_2026.parquet", []string{"a b+c%/data_2026.parquet"}},
			{"a name that is a date", "x.parquet", "20260302.parquet", []string{"a b+c%/20260302.parquet"}},
			{"a finished folder of parts", "x.parquet", "_SUCCESS", []string{"a b+c%"}},
			{"a finished partition", "x.parquet", "day=1/_SUCCESS", []string{"a b+c%/day=1"}},
			{"a part from pyarrow", "x.parquet", "part-0.parquet", nil},
			{"a part from Spark", "x.parquet", "part-00003-c000.snappy.parquet", nil},
			{"a part from DuckDB", "x.parquet", "data_12.parquet", nil},
			{"a part from polars", "x.parquet", "0000000a.parquet", nil},
			{"a part from pandas", "x.parquet", "5c7d85bbf37d48b79cc099d1538f3318-0.parquet", nil},
			{"a part of an Iceberg table", "x.parquet", "00000-0-5c7d85bb-f37d-48b7-9cc0-99d1538f3318.parquet", nil},
			{"a file in a partition", "x.parquet", "day=1/x.parquet", nil},
			{"a hidden file", "x.parquet", "_temporary/x.parquet", nil},
			{"a result", `"datasets/`, `"results/`, nil},
			{"a folder with a longer name", `"datasets/`, `"datasets2/`, nil},
			{"another bucket", `"my-bucket`, `"other`, nil},
			{"another kind of file", "x.parquet", "x.pdf", nil},
			{"a deletion", "Created", "Removed", nil},
		} {
			got, started := deliver(t, sensor, strings.Replace(exampleEvent(t, event), c.old, c.new, 1))
			if !slices.Equal(got, c.want) || started != (c.want != nil) {
				t.Errorf("%s, %s: started is %v, with %q; want %q", event, c.name, started, got, c.want)
			}
		}
		for _, other := range []string{exampleEvent(t, "sqs-test"), `{"body": "text"}`, `{"body": {"Message": "text"}}`} {
			if _, started := deliver(t, sensor, other); started {
				t.Errorf("%s: a run starts for %s", source, other)
			}
		}
	}
}

// In a message from SNS, the filter has to undo JSON's escapes itself.
func TestChartFilterReadsEscapedKeys(t *testing.T) {
	sensor := only[eventsv1.Sensor](t, renderValid(t, `
s3: {region: eu-west-1}
events: {enabled: true, prefix: 's3://my-bucket/é&€😀', output: s3://b/out, sqs: {queue: q}}`))
	message, err := json.Marshal(`{"detail-type": "Object Created", "detail": {"bucket": {"name": "my-bucket"},
		"object": {"key": "\u00e9\u0026\u20ac\ud83d\ude00\/a \"b\" \\.parquet"}}}`)
	if err != nil {
		t.Fatal(err)
	}
	if got, _ := deliver(t, sensor, `{"body": {"Message": `+string(message)+`}}`); !slices.Equal(got, []string{`a "b" \.parquet`}) {
		t.Errorf("the datasets are %q", got)
	}
}
