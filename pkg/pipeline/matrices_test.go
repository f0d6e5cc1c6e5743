package pipeline

import (
	"maps"
	"path/filepath"
	"testing"
)

func TestNormalizeKeepsOutOfAFolderThatItReads(t *testing.T) {
	quick := quickJob(t, confounded(20), "")
	job := NormalizeJob{Input: filepath.Dir(quick.Input), Options: quick.Options}
	before := tree(t, job.Input)
	for _, name := range []string{"data.csv", "normalized.parquet"} {
		job.Output = filepath.Join(job.Input, name)
		checkFails(t, new(Runner).Normalize(t.Context(), job), 2, "which this command reads")
	}
	if !maps.Equal(tree(t, job.Input), before) {
		t.Error("the input has changed")
	}

	t.Chdir(t.TempDir())
	job.Output = "normalized.parquet"
	must(t, new(Runner).Normalize(t.Context(), job))
}
