package pipeline

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/s3test"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
)

const (
	s3Input  = "s3://test/in/data.csv"
	s3Output = "s3://test/out 1+%"
)

// onS3 uploads a job's files, and returns the job for them.
func onS3(t *testing.T, server *s3test.Server, job Job) Job {
	t.Helper()
	server.Put(s3Input, []byte(load(t, job.Input)))
	if uri := &job.Options.Subsets.GeneSets; *uri != "" {
		server.Put("s3://test/in/sets.gmt", []byte(load(t, *uri)))
		*uri = "s3://test/in/sets.gmt"
	}
	job.Input, job.Output = s3Input, s3Output
	return job
}

func objects(server *s3test.Server, prefix string) map[string]string {
	files := map[string]string{}
	for _, uri := range server.List(prefix + "/") {
		content, _ := server.Get(uri)
		files[strings.TrimPrefix(uri, prefix+"/")] = string(content)
	}
	return files
}

func TestAFlakyS3GivesTheLocalResults(t *testing.T) {
	local := quickJob(t, triangles(3, 80), threeSets)
	run(t, local)
	server := s3test.Start(t)
	server.Flaky()
	run(t, onS3(t, server, local))
	if checkSameResults(t, objects(server, s3Output), tree(t, local.Output)); server.Injected() < 20 {
		t.Errorf("only %d faults were injected", server.Injected())
	}
}

func TestLastingS3FaultsGiveTheirExitCodeAndARerunFixesThem(t *testing.T) {
	local := quickJob(t, triangles(3, 80), threeSets)
	run(t, local)
	want := tree(t, local.Output)
	for name, c := range map[string]struct {
		fault s3test.Fault
		code  int
	}{
		"500 on the input":       {s3test.Fault{Kind: s3test.InternalError, Match: "data.csv"}, 75},
		"no body of the input":   {s3test.Fault{Kind: s3test.NoBody, Method: "GET", Match: "data.csv"}, 75},
		"input replaced":         {s3test.Fault{Kind: s3test.Replace, Method: "GET", Match: "data.csv", Skip: 1, Times: 1, Content: []byte(csvOf(triangles(3, 81)))}, 75},
		"input denied":           {s3test.Fault{Kind: s3test.Denied, Match: "data.csv"}, 1},
		"503 on the plan":        {s3test.Fault{Kind: s3test.SlowDown, Method: "PUT", Match: workdir.PlanFile}, 75},
		"no body of the matrix":  {s3test.Fault{Kind: s3test.NoBody, Method: "GET", Match: workdir.MatrixFile}, 75},
		"500 on a model":         {s3test.Fault{Kind: s3test.InternalError, Method: "PUT", Match: workdir.ModelFile("second")}, 75},
		"no body of a result":    {s3test.Fault{Kind: s3test.NoBody, Method: "GET", Match: workdir.FitFile("second")}, 75},
		"503 on a table":         {s3test.Fault{Kind: s3test.SlowDown, Method: "PUT", Match: "strata.parquet"}, 75},
		"500 on a first look-up": {s3test.Fault{Kind: s3test.InternalError, Match: workdir.ManifestFile}, 75},
	} {
		t.Run(name, func(t *testing.T) {
			server := s3test.Start(t)
			job := onS3(t, server, local)
			server.Inject(c.fault)
			_, err := new(Runner).Run(t.Context(), job)
			checkFails(t, err, c.code, c.fault.Match)
			for path, content := range objects(server, s3Output) {
				if path == workdir.ManifestFile || path != workdir.PlanFile && !strings.HasPrefix(path, "fits/") && content != want[path] {
					t.Errorf("the failed run left a wrong %s", path)
				}
			}
			server.Reset()
			run(t, onS3(t, server, local))
			checkSameResults(t, objects(server, s3Output), want)
		})
	}
}

func TestAStopIsNotAFailedSubset(t *testing.T) {
	local := quickJob(t, triangles(3, 80), threeSets)
	run(t, local)
	server := s3test.Start(t)
	job := onS3(t, server, local)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r := Runner{Threads: 1, Progress: func(p Progress) {
		if p.Share > 0 {
			cancel()
		}
	}}
	if _, err := r.Run(ctx, job); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v, want a cancellation", err)
	}
	run(t, job)
	checkSameResults(t, objects(server, s3Output), tree(t, local.Output))
}

func TestAShardReadsOnlyItsOwnGenes(t *testing.T) {
	server := s3test.Start(t)
	job := onS3(t, server, quickJob(t, triangles(40, 2000), ""))
	job.Shards, job.Options.Subsets.SubsetSize, job.Options.Search.NoStrata = 20, 3, true
	var r Runner
	_, err := r.Prepare(t.Context(), job)
	must(t, err)
	server.Reset()
	must(t, r.Fit(t.Context(), job.Output, 7))
	matrix, _ := server.Get(s3Output + "/" + workdir.MatrixFile)
	if read := server.BytesServed(workdir.MatrixFile); read == 0 || read > int64(len(matrix))/5 || server.BytesServed(s3Input) > 0 {
		t.Errorf("one of 20 shards read %d of the matrix's %d bytes, and %d of the input", read, len(matrix), server.BytesServed(s3Input))
	}
}
