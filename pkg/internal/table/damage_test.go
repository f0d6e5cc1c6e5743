package table

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/format/frame"
)

// soundOrRefused returns the matrix in some bytes, or nil if they are refused as bad input.
func soundOrRefused(t *testing.T, data []byte, opts Options) *expression.Matrix {
	t.Helper()
	opts.MaxCells, opts.MaxDecompressedBytes = 1<<24, 1<<27
	m, _, err := readBytes(data, opts)
	if err != nil {
		refused(t, err)
		return nil
	}
	switch {
	case len(m.Values) == 0 || len(m.Values) != len(m.Genes)*len(m.Samples):
		t.Fatalf("%d values for %d genes by %d samples", len(m.Values), len(m.Genes), len(m.Samples))
	case !distinct(m.Genes) || !distinct(m.Samples):
		t.Fatalf("a name is repeated in %q or %q", m.Genes, m.Samples)
	case slices.ContainsFunc(m.Values, func(x float64) bool { return math.IsInf(x, 0) }):
		t.Fatal("a value is infinite")
	}
	return m
}

// sealedFiles returns files of the formats that mark their own end.
func sealedFiles(t testing.TB) map[string][]byte {
	t.Helper()
	files := columnarFiles(t)
	files["Arrow file"], files["xlsx"] = saved(t, Arrow, cleanMatrix()), workbookOf(t, "Sheet1")
	for name, text := range packed(t, cleanText) {
		files[name] = []byte(text)
	}
	files["GEO"] = []byte(dialects()["GEO"])
	return files
}

func TestACutFileIsNeverAShortMatrix(t *testing.T) {
	for name, data := range sealedFiles(t) {
		t.Run(name, func(t *testing.T) {
			whole, _ := mustRead(t, data, Options{})
			for size := 0; size < len(data); size += 1 + len(data)/400 {
				if m := soundOrRefused(t, data[:size], Options{}); m != nil {
					same(t, m, whole)
				}
			}
		})
	}
}

func TestChangedBytesGiveAMatrixOrARefusal(t *testing.T) {
	files, rng := sealedFiles(t), rand.New(rand.NewPCG(1, 2))
	for _, name := range slices.Sorted(maps.Keys(files)) {
		t.Run(name, func(t *testing.T) {
			for range 300 {
				data := slices.Clone(files[name])
				for range 1 + rng.IntN(3) {
					data[rng.IntN(len(data))] = []byte{0, 0x7f, 0xff, byte(rng.Uint32())}[rng.IntN(4)]
				}
				soundOrRefused(t, data, Options{})
			}
		})
	}
}

func FuzzText(f *testing.F) {
	for _, texts := range []map[string]string{dialects(), resavings(f, cleanText)} {
		for _, text := range texts {
			f.Add([]byte(text))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) { soundOrRefused(t, data, Options{}) })
}

func FuzzColumnar(f *testing.F) {
	for _, data := range columnarFiles(f) {
		f.Add(data)
	}
	f.Add(saved(f, Arrow, cleanMatrix()))
	f.Fuzz(func(t *testing.T, data []byte) { soundOrRefused(t, data, Options{GenesIn: frame.InRows}) })
}

func FuzzGeneSets(f *testing.F) {
	for _, text := range []string{cleanSets, "set,gene\nA,TP53\nB,MYC\n", "gene\nTP53\nMDM2\n", "sep=;\nTP53; MDM2\n"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		sets, _, err := readSets(text)
		if err != nil {
			refused(t, err)
		}
		var names []string
		for _, set := range sets {
			if names = append(names, set.Name); !distinct(set.Genes) || slices.Contains(set.Genes, "") {
				t.Errorf("the genes of %q are %q", set.Name, set.Genes)
			}
		}
		if !distinct(names) {
			t.Errorf("the sets are named %q", names)
		}
	})
}
