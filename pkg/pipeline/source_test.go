package pipeline

import (
	"os"
	"path/filepath"
	"testing"
)

// fingerprintOfParts identifies a folder whose parts differ only in their paths.
func fingerprintOfParts(t *testing.T, paths []string) string {
	t.Helper()
	folder := t.TempDir()
	for _, path := range paths {
		path = filepath.Join(folder, path)
		must(t, os.MkdirAll(filepath.Dir(path), 0o755))
		must(t, os.WriteFile(path, []byte("the same bytes"), 0o644))
	}
	s, err := identify(t.Context(), new(Runner).store(), NewJob(folder, ""))
	must(t, err)
	return s.fingerprint
}

func TestFolderNamesCountWhereTheyAreData(t *testing.T) {
	for _, c := range []struct {
		before, after []string
		same          bool
	}{
		{[]string{"sample=A/0.parquet", "sample=B/0.parquet"}, []string{"sample=A/0.parquet", "sample=C/0.parquet"}, false},
		{[]string{"batch=1/0.parquet"}, []string{"batch=2/0.parquet"}, false},
		{[]string{"sample=A/0.parquet", "sample=B/0.parquet"}, []string{"sample=A/1.parquet", "sample=B/1.parquet"}, true},
		{[]string{"old/0.parquet", "old/1.parquet"}, []string{"new/0.parquet", "new/1.parquet"}, true},
	} {
		if same := fingerprintOfParts(t, c.before) == fingerprintOfParts(t, c.after); same != c.same {
			t.Errorf("%v and %v have the same fingerprint: got %t, want %t", c.before, c.after, same, c.same)
		}
	}
}
