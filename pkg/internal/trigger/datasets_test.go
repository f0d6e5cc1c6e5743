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
	}
	server := s3test.Start(t)
	var all []string
	for key, name := range datasetOf {
		server.Put("s3://my-bucket/"+key, []byte("x"))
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
	if n := strings.Count(log.String(), "skipped a dataset"); n != 3 {
		t.Errorf("%d warnings, want one for each of the 3 unsafe names:\n%s", n, &log)
	}
}

func TestDatasetsOfEvents(t *testing.T) {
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
		{"the test event", read("sqs-test.json"), nil, 0},
		{"a deletion", strings.Replace(read("minio.json"), "ObjectCreated:Put", "ObjectRemoved:Delete", 1), nil, 0},
		{"another bucket", creationEvent("my-bucket-2", "datasets/a.parquet"), nil, 0},
		{"a key that is not encoded", strings.Replace(read("sqs.json"), "%25", "%", 1), nil, 3},
		{"an SNS envelope", `{"body": {"Type": "Notification", "Message": "{\"Records\": []}"}}`, nil, 3},
		{"no JSON", "hello", nil, 3},
	} {
		got, err := new(pipeline.Runner).Datasets(t.Context(), exampleCollection(c.event))
		if !slices.Equal(got, c.want) || pipeline.ExitCode(err) != c.exit {
			t.Errorf("%s: got %q, %v; want %q and exit code %d", c.name, got, err, c.want, c.exit)
		}
	}
}

func TestCollectionKeepsResultsApart(t *testing.T) {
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
	f.Add(creationEvent("my-bucket", "datasets/a b.parquet"))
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
