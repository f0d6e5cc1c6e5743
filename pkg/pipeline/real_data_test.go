package pipeline

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/s3test"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/testenv"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/subsets"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

func TestBreastCancerPathwaysFromBucketToBucket(t *testing.T) {
	data, sets := testenv.Shared(t, "data/brca_rnaseq.parquet"), testenv.Shared(t, "data/hallmark.gmt")
	server := s3test.Start(t, "results")
	job := NewJob("s3://test/brca.parquet", "s3://results/whole")
	job.Options.Subsets.GeneSets, job.Options.Preprocess.Transform, job.Options.Search.Effort = "s3://test/hallmark.gmt", expression.MethodLog2, 0.1
	server.Put(job.Input, []byte(load(t, data)))
	server.Put(job.Options.Subsets.GeneSets, []byte(load(t, sets)))
	if s := run(t, job); s.Samples != 445 || s.Subsets < 30 || s.Failed > 0 || s.Score < s.PlainScore {
		t.Errorf("got %+v", s)
	}

	job.Output = "s3://results/stopped"
	for _, skip := range []int{1, 20, 60} {
		ctx, cancel := context.WithCancel(t.Context())
		server.Reset()
		server.Inject(s3test.Fault{Kind: s3test.Hook, Method: "PUT", Skip: skip, Times: 1, Call: cancel})
		if _, err := new(Runner).Run(ctx, job); !errors.Is(err, context.Canceled) {
			t.Fatalf("stopping after %d more files gave %v", skip, err)
		}
		cancel()
	}
	run(t, job)
	checkSameResults(t, objects(server, job.Output), objects(server, "s3://results/whole"))
}

func TestProteinsFormOneGraph(t *testing.T) {
	job := NewJob(testenv.Shared(t, "data/aml_rppa.csv"), t.TempDir())
	job.Options.Search.Effort = 0.1
	s := run(t, job)
	checkColumn(t, job.Output, "scores", "subset", subsets.AllGenes)
	if s.Genes != 51 || s.Samples != 256 || s.Score < s.PlainScore {
		t.Errorf("got %+v", s)
	}
	again := score(t, ScoreJob{job.Input, filepath.Join(job.Output, workdir.ModelFile(subsets.AllGenes)), job.Options})
	checkNear(t, "the score of the stored structure", parse[*sggm.Model](t, again).Score.Total, s.Score, 0.01)
}

func TestTheShippedExampleEqualsItsSource(t *testing.T) {
	got, want := matrixAt(t, testenv.Repo(t, "examples/all_leukemia.parquet")), matrixAt(t, testenv.Shared(t, "data/all_leukemia.csv"))
	if !slices.Equal(got.Genes, want.Genes) || !slices.Equal(got.Samples, want.Samples) || !slices.Equal(got.Values, want.Values) {
		t.Error("the example differs from its source")
	}
}
