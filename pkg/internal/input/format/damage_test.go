package format_test

import (
	"maps"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/tabletest"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/table"
)

// sealedFiles returns files of the formats that mark their own end.
func sealedFiles(t testing.TB) map[string][]byte {
	t.Helper()
	files := columnarFiles(t)
	files["Arrow file"], files["xlsx"] = tabletest.Saved(t, format.Arrow, tabletest.CleanMatrix()), tabletest.WorkbookOf(t, "Sheet1")
	for name, text := range tabletest.Packed(t, tabletest.CleanText) {
		files[name] = []byte(text)
	}
	files["GEO"] = []byte(tabletest.Dialects()["GEO"])
	return files
}

func TestACutFileIsNeverAShortMatrix(t *testing.T) {
	for name, data := range sealedFiles(t) {
		t.Run(name, func(t *testing.T) {
			whole, _ := tabletest.MustRead(t, data, table.Options{})
			for size := 0; size < len(data); size += 1 + len(data)/400 {
				if m := tabletest.SoundOrRefused(t, data[:size], table.Options{}); m != nil {
					tabletest.Same(t, m, whole)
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
				tabletest.SoundOrRefused(t, data, table.Options{})
			}
		})
	}
}

func FuzzText(f *testing.F) {
	for _, texts := range []map[string]string{tabletest.Dialects(), tabletest.Resavings(f, tabletest.CleanText)} {
		for _, text := range texts {
			f.Add([]byte(text))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) { tabletest.SoundOrRefused(t, data, table.Options{}) })
}

func FuzzColumnar(f *testing.F) {
	for _, data := range columnarFiles(f) {
		f.Add(data)
	}
	f.Add(tabletest.Saved(f, format.Arrow, tabletest.CleanMatrix()))
	fixtures, err := filepath.Glob("parquet/testdata/*.parquet")
	if err != nil || len(fixtures) == 0 {
		f.Fatal("no fixtures", err)
	}
	newTypes, _ := filepath.Glob("parquet/testdata/new_types/*")
	for _, file := range append(fixtures, newTypes...) {
		f.Add(tabletest.ContentOf(f, file))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		tabletest.SoundOrRefused(t, data, table.Options{GenesIn: frame.InRows})
	})
}
