package format_test

import (
	"archive/zip"
	"bytes"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/tabletest"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format"
	"github.com/sggm-step/sggm-step/pkg/internal/input/table"
	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
)

func TestNotesBeyondThoseListedAreCounted(t *testing.T) {
	_, d := tabletest.MustRead(t, string(tabletest.Saved(t, format.TSV, tabletest.RandomMatrix(200, 4)))+strings.Repeat("not measured\n", 103), table.Options{})
	tabletest.Same(t, len(d.LeftOut), 100)
	tabletest.Mentions(t, d.Warnings, "line 302 holds a note", "lines like it: 3")
}

func TestLinksInAFolderOfPartsAreNotPassedOver(t *testing.T) {
	dir := tabletest.FolderOf(t, map[string][]byte{"part-0.parquet": tabletest.Saved(t, format.Parquet, tabletest.RandomMatrix(10, 4))})
	link := func(name, target string) (*table.Description, error) {
		if err := os.Symlink(target, filepath.Join(dir, name)); err != nil {
			t.Skip(err)
		}
		_, d, err := table.Read(t.Context(), storage.New(), dir, table.Options{}, nil)
		return d, err
	}
	d, err := link("more", t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	tabletest.Mentions(t, d.Warnings, `were not read: "more"`)
	_, err = link("part-1.parquet", "gone")
	tabletest.Refused(t, err, "part-1.parquet", "no such file")
}

func TestADamagedSheetDoesNotPassForAnEmptyOne(t *testing.T) {
	book := tabletest.WorkbookOf(t, "Sheet1", "Other")
	sound, err := zip.NewReader(bytes.NewReader(book), int64(len(book)))
	if err != nil {
		t.Fatal(err)
	}
	damaged := tabletest.Written(t, func(w io.Writer) error {
		out := zip.NewWriter(w)
		for _, file := range sound.File {
			text, err := fs.ReadFile(sound, file.Name)
			if err != nil {
				return err
			}
			if strings.HasSuffix(file.Name, "/sheet1.xml") {
				text = bytes.ReplaceAll(text, []byte(`<c r="`), []byte(`<c r="?`))
			}
			member, err := out.Create(file.Name)
			if err != nil {
				return err
			}
			if _, err := member.Write(text); err != nil {
				return err
			}
		}
		return out.Close()
	})
	_, d := tabletest.MustRead(t, damaged, table.Options{})
	tabletest.Mentions(t, d.Warnings, `of the sheets "Sheet1", "Other" only "Other"`)
}
