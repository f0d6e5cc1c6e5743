package storage

import (
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/s3test"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

func TestJoinAndRel(t *testing.T) {
	for _, c := range []struct{ base, part, want string }{
		{"s3://b", "k", "s3://b/k"},
		{"s3://b/", "x/y", "s3://b/x/y"},
		{"s3://b/a//c/../", "k %2F+", "s3://b/a//c/../k %2F+"},
		{"out/", "x/y", "out/x/y"},
		{"./out", "x", "out/x"},
		{".", "x", "x"},
	} {
		if got := Join(c.base, c.part); got != c.want {
			t.Errorf("Join(%q, %q) = %q, want %q", c.base, c.part, got, c.want)
		}
		if got, ok := Rel(c.base, c.want); !ok || got != c.part {
			t.Errorf("Rel(%q, %q) = %q, %v, want %q", c.base, c.want, got, ok, c.part)
		}
	}
}

func TestRelOutside(t *testing.T) {
	for _, c := range [][2]string{
		{"s3://b/in", "s3://b/input/x"}, {"s3://b", "s3://bb/x"}, {"s3://b/in", "s3://b/in"}, {"s3://b/in/", "s3://b/in/"},
		{"in", "input/x"}, {"in", "in"}, {"in", "in/../x"}, {".", "s3://b/x"},
	} {
		if rel, ok := Rel(c[0], c[1]); ok {
			t.Errorf("%s lies below %s, as %q", c[1], c[0], rel)
		}
	}
}

func TestWrongURIs(t *testing.T) {
	s3test.Start(t)
	for uri, word := range map[string]string{"": "empty", "s3://": "no bucket", "s3:///key": "no bucket", "gs://b/k": "gs://", "S3://b/k": "s3://bucket/key"} {
		_, err := New().Open(t.Context(), uri)
		wantError(t, err, fault.Usage, word)
	}
	// Joining must not turn an unknown scheme into a local folder named "gs:".
	wantError(t, WriteAll(t.Context(), New(), Join("gs://b", "k"), nil), fault.Usage, "gs://")
	wantError(t, WriteAll(t.Context(), New(), "s3://test/folder/", nil), fault.Usage, "folder")
	wantError(t, New().Delete(t.Context(), "s3://test"), fault.Usage, "folder")
}
