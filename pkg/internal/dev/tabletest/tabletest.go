// Package tabletest holds the sample files and the checks that the tests of formats, tables and gene sets share.
package tabletest

import (
	"bytes"
	"context"
	"io"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/dev/testenv"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format"
	"github.com/sggm-step/sggm-step/pkg/internal/input/table"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

// ReadBytes reads a matrix from the content of a file.
func ReadBytes[T string | []byte](data T, opts table.Options, wanted ...string) (*expression.Matrix, *table.Description, error) {
	return table.Read(context.Background(), OneFile{Data: []byte(data)}, "input", opts, wanted)
}

// MustRead is [ReadBytes], and fails the test on an error.
func MustRead[T string | []byte](t testing.TB, data T, opts table.Options, wanted ...string) (*expression.Matrix, *table.Description) {
	t.Helper()
	m, d, err := ReadBytes(data, opts, wanted...)
	if err != nil {
		t.Fatal(err)
	}
	return m, d
}

// Same fails unless got equals want. NaNs are equal, and so are empty and nil slices.
func Same(t testing.TB, got, want any) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateNaNs(), cmpopts.EquateEmpty()); diff != "" {
		t.Errorf("(-want +got):\n%.2000s", diff)
	}
}

// Refused fails unless err blames the input and has each of the given parts.
func Refused(t testing.TB, err error, parts ...string) {
	t.Helper()
	if fault.KindOf(err) != fault.Input {
		t.Fatalf("got %v, want an error about the input", err)
	}
	Mentions(t, []string{err.Error()}, parts...)
}

// Mentions fails unless each part occurs in one of the texts.
func Mentions(t testing.TB, texts []string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(strings.Join(texts, "\n"), part) {
			t.Errorf("%q does not mention %q", texts, part)
		}
	}
}

// Written returns what write writes.
func Written(t testing.TB, write func(io.Writer) error) []byte {
	t.Helper()
	var out bytes.Buffer
	if err := write(&out); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

// Saved returns the content of a file that holds m.
func Saved(t testing.TB, as format.Format, m *expression.Matrix) []byte {
	t.Helper()
	return Written(t, func(w io.Writer) error { return format.WriteMatrix(w, as, m) })
}

// Distinct reports whether no name but an empty one is repeated.
func Distinct(names []string) bool {
	names = slices.DeleteFunc(slices.Sorted(slices.Values(names)), func(name string) bool { return name == "" })
	return len(slices.Compact(names)) == len(names)
}

// SoundOrRefused returns the matrix in some bytes, or nil if they are refused as bad input.
func SoundOrRefused(t *testing.T, data []byte, opts table.Options) *expression.Matrix {
	t.Helper()
	opts.MaxCells, opts.MaxDecompressedBytes = 1<<24, 1<<27
	m, _, err := ReadBytes(data, opts)
	if err != nil {
		Refused(t, err)
		// Reading turns a panic into an error. The libraries of binary formats may panic, but the code for text must not.
		if isText := utf8.Valid(data) && !slices.Contains(data, 0); isText && strings.Contains(err.Error(), "uses a feature that cannot be read") {
			t.Fatal(err)
		}
		return nil
	}
	switch {
	case len(m.Values) == 0 || len(m.Values) != len(m.Genes)*len(m.Samples):
		t.Fatalf("%d values for %d genes by %d samples", len(m.Values), len(m.Genes), len(m.Samples))
	case !Distinct(m.Genes) || !Distinct(m.Samples):
		t.Fatalf("a name is repeated in %q or %q", m.Genes, m.Samples)
	case slices.ContainsFunc(m.Values, func(x float64) bool { return math.IsInf(x, 0) }):
		t.Fatal("a value is infinite")
	}
	return m
}

// ByName returns the values of a matrix, whatever its order.
func ByName(m *expression.Matrix) map[[2]string]float64 {
	values := map[[2]string]float64{}
	for g, gene := range m.Genes {
		for s, x := range m.Gene(g) {
			values[[2]string{gene, m.Samples[s]}] = x
		}
	}
	return values
}

// RealFile returns the content of a file in ../shared, and skips the test if that folder is absent.
func RealFile(t *testing.T, name string) []byte {
	t.Helper()
	return ContentOf(t, testenv.Shared(t, name))
}

// ContentOf returns the content of a local file.
func ContentOf(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}
