package trigger_test

import (
	"bytes"
	"fmt"
	"log/slog"
	"net/url"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/s3test"
	"github.com/sggm-step/sggm-step/pkg/pipeline"
)

func exampleCollection(event string) pipeline.Collection {
	return pipeline.Collection{
		Input: "s3://my-bucket/datasets", Output: "s3://my-bucket/results",
		Suffixes: []string{".parquet", ".csv.gz"}, Event: []byte(event),
	}
}

func creationEvent(bucket, key string) string {
	return fmt.Sprintf(`{"Records": [{"eventName": "ObjectCreated:Put", "s3": {"bucket": {"name": %q}, "object": {"key": %q}}}]}`,
		bucket, url.QueryEscape(key))
}

func TestListingAndEventsAgreeOnDatasets(t *testing.T) {
	datasetOf := map[string]string{
		"datasets/a.parquet":                        "a.parquet",
		"datasets/deep/er/B.CSV.GZ":                 "deep/er/B.CSV.GZ",
		`datasets/it's "$(HOME)" a+b%20&é.parquet`:  `it's "$(HOME)" a+b%20&é.parquet`,
		"datasets/part-1.parquet":                   "part-1.parquet",
		"datasets/spark/_SUCCESS":                   "spark",
		"datasets/spark/part-00000-c000.parquet":    "",
		"datasets/spark/_temporary/0/x.parquet":     "",
		"datasets/unfinished/part-00000-c0.parquet": "",
		"datasets/_SUCCESS":                         "",
		"datasets/._a.parquet":                      "",
		"datasets/../up.parquet":                    "",
		"datasets/notes.txt":                        "",
		"datasets/{{workflow.name}}.parquet":        "",
		"datasets/two\nlines.parquet":               "",
		"datasets/a//b.parquet":                     "",
		"datasets-old/a.parquet":                    "",
		"results/a.parquet/scores.parquet":          "",

		"datasets/dated/20260302.parquet":                     "dated/20260302.parquet",
		"datasets/dated/data_2026.parquet":                    "dated/data_2026.parquet",
		"datasets/named/_SUCCESS":                             "named",
		"datasets/named/first.parquet":                        "",
		"datasets/named/samples.csv.gz":                       "",
		"datasets/named/cohort=a/_SUCCESS":                    "",
		"datasets/named/cohort=a/part-0.parquet":              "",
		"datasets/batch/_SUCCESS":                             "",
		"datasets/batch/a.csv.gz":                             "batch/a.csv.gz",
		"datasets/batch/b.csv.gz":                             "batch/b.csv.gz",
		"datasets/iceberg/metadata/00001-a.metadata.json":     "",
		"datasets/iceberg/data/added.parquet":                 "",
		"datasets/delta/_delta_log/00000000000000000000.json": "",
		"datasets/delta/_SUCCESS":                             "",
		"datasets/delta/added.parquet":                        "",
	}
	server := s3test.Start(t)
	for key := range datasetOf {
		server.Put("s3://my-bucket/"+key, []byte("x"))
	}
	var all []string
	for key, name := range datasetOf {
		want := slices.DeleteFunc([]string{name}, func(s string) bool { return s == "" })
		all = append(all, want...)
		got, err := new(pipeline.Runner).Datasets(t.Context(), exampleCollection(creationEvent("my-bucket", key)))
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("an event for %q gives %q, %v; want %q", key, got, err, want)
		}
	}
	slices.Sort(all)

	var log bytes.Buffer
	runner := pipeline.Runner{Log: slog.New(slog.NewTextHandler(&log, nil))}
	got, err := runner.Datasets(t.Context(), exampleCollection(""))
	if err != nil || !slices.Equal(got, all) {
		t.Errorf("the listing gives %q, %v; want %q", got, err, all)
	}
	for warning, want := range map[string]int{"skipped a dataset": 3, "no _SUCCESS file": 1, "Delta, Hudi or Iceberg": 2} {
		if got := strings.Count(log.String(), warning); got != want {
			t.Errorf("%d warnings say %q, want %d:\n%s", got, warning, want, &log)
		}
	}
}

func wantDatasets(t *testing.T, event string, want ...string) {
	t.Helper()
	if got, err := new(pipeline.Runner).Datasets(t.Context(), exampleCollection(event)); err != nil || !slices.Equal(got, want) {
		t.Errorf("the event %q gives %q, %v; want %q", event, got, err, want)
	}
}

// The first four are as pyarrow 25, DuckDB 1.5, polars 1.44 and pandas 3.0 write them.
func TestAPartIsNeverADataset(t *testing.T) {
	for _, part := range []string{
		"part-0.parquet", "data_0.parquet", "00000000.parquet", "5c7d85bbf37d48b79cc099d1538f3318-0.parquet",
		"part-12.parquet", "part-1200.parquet", "data_7.parquet", "0000001f.parquet", "part.3.parquet", "part-00000-c000.snappy.parquet",
		"00000-0-5c7d85bb-f37d-48b7-9cc0-99d1538f3318.parquet", "cohort=a/part-0.parquet", "cohort=a/expression.parquet",
	} {
		t.Run(part, func(t *testing.T) {
			server, key := s3test.Start(t), "datasets/table/"+part
			server.Put("s3://my-bucket/"+key, []byte("x"))
			wantDatasets(t, "")
			wantDatasets(t, creationEvent("my-bucket", key))
			server.Put("s3://my-bucket/datasets/table/_SUCCESS", nil)
			wantDatasets(t, "", "table")
			wantDatasets(t, creationEvent("my-bucket", key))
			wantDatasets(t, creationEvent("my-bucket", "datasets/table/_SUCCESS"), "table")

			server.Inject(s3test.Fault{Kind: s3test.Denied})
			wantDatasets(t, creationEvent("my-bucket", key))
			wantDatasets(t, creationEvent("my-bucket", "datasets/table/_SUCCESS"), "table")
		})
	}
}

func TestAWatchedTableHasNoDatasets(t *testing.T) {
	server := s3test.Start(t)
	server.Put("s3://my-bucket/datasets/data_1.parquet", []byte("x"))
	wantDatasets(t, "", "data_1.parquet")
	server.Put("s3://my-bucket/datasets/data_0.parquet", []byte("x"))
	wantDatasets(t, "")
	wantDatasets(t, creationEvent("my-bucket", "datasets/data_1.parquet"))
}

func TestAnOutageDoesNotPassForAWholeFile(t *testing.T) {
	s3test.Start(t, "my-bucket").Inject(s3test.Fault{Kind: s3test.SlowDown})
	names, err := new(pipeline.Runner).Datasets(t.Context(), exampleCollection(creationEvent("my-bucket", "datasets/table/first.parquet")))
	if pipeline.ExitCode(err) != 75 {
		t.Errorf("got %q, %v; want an error that is worth a retry", names, err)
	}
}

func TestTheStoreDecidesHowEventBridgeSpeltAKey(t *testing.T) {
	const event = `{"detail-type": "Object Created", "detail": {"bucket": {"name": "my-bucket"}, "object": {"key": "datasets/CD4+cells.parquet"}}}`
	server := s3test.Start(t)
	server.Put("s3://my-bucket/datasets/CD4 cells.parquet", []byte("x"))
	wantDatasets(t, event, "CD4 cells.parquet")
	server.Put("s3://my-bucket/datasets/CD4+cells.parquet", []byte("x"))
	wantDatasets(t, event, "CD4+cells.parquet")
}

func TestDatasetsOfEvents(t *testing.T) {
	s3test.Start(t, "my-bucket")
	read := func(name string) string {
		body, err := os.ReadFile("testdata/events/" + name)
		if err != nil {
			t.Fatal(err)
		}
		return string(body)
	}
	for _, c := range []struct {
		name, event string
		want        []string
		exit        int
	}{
		{"SQS", read("sqs.json"), []string{"a b+c%/x.parquet"}, 0},
		{"MinIO", read("minio.json"), []string{"a b+c%/x.parquet"}, 0},
		{"SNS", read("sns.json"), []string{"a b+c%/x.parquet"}, 0},
		{"EventBridge", read("eventbridge.json"), []string{"a b+c%/x.parquet"}, 0},
		{"EventBridge through SNS", read("eventbridge-sns.json"), []string{"a b+c%/x.parquet"}, 0},
		{"a raw key that looks encoded", strings.Replace(read("minio.json"), "c%/", "c%20/", 1), []string{"a b+c%20/x.parquet"}, 0},
		{"a deletion from EventBridge", strings.Replace(read("eventbridge.json"), "Object Created", "Object Deleted", 1), nil, 0},
		{"the test event", read("sqs-test.json"), nil, 0},
		{"a deletion", strings.Replace(read("minio.json"), "ObjectCreated:Put", "ObjectRemoved:Delete", 1), nil, 0},
		{"another bucket", creationEvent("my-bucket-2", "datasets/a.parquet"), nil, 0},
		{"a key that is not encoded", strings.Replace(read("sqs.json"), "%25", "%", 1), nil, 3},
		{"an envelope without records", `{"body": {"Type": "Notification", "Message": "{\"Records\": []}"}}`, nil, 3},
		{"no JSON", "hello", nil, 3},
	} {
		got, err := new(pipeline.Runner).Datasets(t.Context(), exampleCollection(c.event))
		if !slices.Equal(got, c.want) || pipeline.ExitCode(err) != c.exit {
			t.Errorf("%s: got %q, %v; want %q and exit code %d", c.name, got, err, c.want, c.exit)
		}
	}
}

func TestCollectionKeepsResultsApart(t *testing.T) {
	s3test.Start(t, "my-bucket")
	for output, exit := range map[string]int{
		"s3://my-bucket/datasets":          2,
		"s3://my-bucket/datasets/":         2,
		"s3://my-bucket/datasets/results":  2,
		"s3://my-bucket":                   2,
		"results":                          2,
		"s3://my-bucket/datasets-analyzed": 0,
		"s3://other/datasets":              0,
	} {
		c := exampleCollection(creationEvent("my-bucket", "datasets/a.parquet"))
		c.Output = output
		if _, err := new(pipeline.Runner).Datasets(t.Context(), c); pipeline.ExitCode(err) != exit {
			t.Errorf("output %s: got %v, want exit code %d", output, err, exit)
		}
	}
}

func FuzzEvent(f *testing.F) {
	s3test.Start(f, "my-bucket")
	f.Add(creationEvent("my-bucket", "datasets/a b.parquet"))
	f.Add(creationEvent("my-bucket", "datasets/t/k=v/part-0.parquet"))
	f.Add(`{"body": {"Message": "{\"detail-type\": \"Object Created\", \"detail\": {\"object\": {\"key\": \"a+b\"}}}"}}`)
	f.Add(`{"body": {"body": null}, "notification": [{"eventName": "s3:ObjectCreated:Put"}]}`)
	f.Fuzz(func(t *testing.T, event string) {
		if event == "" {
			t.Skip("no event means a listing")
		}
		names, err := new(pipeline.Runner).Datasets(t.Context(), exampleCollection(event))
		if err != nil && pipeline.ExitCode(err) != 3 {
			t.Errorf("%v is not an input error", err)
		}
		for _, name := range names {
			if strings.Contains(name, "{{") || strings.Contains("/"+name, "/.") {
				t.Errorf("%q could leave its folder or be evaluated", name)
			}
		}
	})
}
