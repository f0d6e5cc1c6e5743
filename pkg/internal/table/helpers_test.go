package table

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/omission"
	"github.com/sggm-step/sggm-step/pkg/internal/storage"
)

var nan = math.NaN()

// oneFile is a store that holds the same bytes under every name, and counts those that are read.
type oneFile struct {
	storage.Store
	data    []byte
	fetched chan int
}

type openedFile struct {
	*bytes.Reader
	fetched chan int
}

func (s oneFile) Open(context.Context, string) (storage.Object, error) {
	return openedFile{bytes.NewReader(s.data), s.fetched}, nil
}

func (openedFile) Close() error { return nil }

func (f openedFile) ReadAt(p []byte, offset int64) (int, error) {
	if f.fetched != nil {
		f.fetched <- len(p)
	}
	return f.Reader.ReadAt(p, offset)
}

func readBytes[T string | []byte](data T, opts Options, wanted ...string) (*expression.Matrix, *Description, error) {
	return Read(context.Background(), oneFile{data: []byte(data)}, "input", opts, wanted)
}

func mustRead[T string | []byte](t testing.TB, data T, opts Options, wanted ...string) (*expression.Matrix, *Description) {
	t.Helper()
	m, d, err := readBytes(data, opts, wanted...)
	if err != nil {
		t.Fatal(err)
	}
	return m, d
}

func same(t testing.TB, got, want any) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateNaNs(), cmpopts.EquateEmpty()); diff != "" {
		t.Errorf("(-want +got):\n%.2000s", diff)
	}
}

// refused fails unless err blames the input and has each of the given parts.
func refused(t testing.TB, err error, parts ...string) {
	t.Helper()
	if fault.KindOf(err) != fault.Input {
		t.Fatalf("got %v, want an error about the input", err)
	}
	mentions(t, []string{err.Error()}, parts...)
}

func mentions(t testing.TB, texts []string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(strings.Join(texts, "\n"), part) {
			t.Errorf("%q does not mention %q", texts, part)
		}
	}
}

func namesOf(left []omission.Omission) (names []string) {
	for _, l := range left {
		names = append(names, l.Name)
	}
	return names
}

// randomMatrix has values of many sizes, and a few that are missing.
func randomMatrix(genes, samples int) *expression.Matrix {
	rng := rand.New(rand.NewPCG(uint64(genes), uint64(samples)))
	m := &expression.Matrix{Values: make([]float64, genes*samples)}
	for g := range genes {
		m.Genes = append(m.Genes, fmt.Sprintf("ENSG%011d", g))
	}
	for s := range samples {
		m.Samples = append(m.Samples, fmt.Sprintf("S%d", s+1))
	}
	for i := range m.Values {
		if m.Values[i] = rng.NormFloat64() * math.Pow(10, float64(rng.IntN(12)-6)); rng.IntN(50) == 0 {
			m.Values[i] = nan
		}
	}
	return m
}

func written(t testing.TB, write func(io.Writer) error) []byte {
	t.Helper()
	var out bytes.Buffer
	if err := write(&out); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func saved(t testing.TB, format Format, m *expression.Matrix) []byte {
	t.Helper()
	return written(t, func(w io.Writer) error { return WriteMatrix(w, format, m) })
}

func folderOf(t testing.TB, files map[string][]byte) string {
	t.Helper()
	dir := t.TempDir()
	for name, data := range files {
		if err := storage.WriteAll(t.Context(), storage.New(), filepath.Join(dir, name), data); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func contentOf(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// distinct reports whether no name but an empty one is repeated.
func distinct(names []string) bool {
	names = slices.DeleteFunc(slices.Sorted(slices.Values(names)), func(name string) bool { return name == "" })
	return len(slices.Compact(names)) == len(names)
}
