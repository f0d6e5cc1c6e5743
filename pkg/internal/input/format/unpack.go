package format

import (
	"archive/zip"
	"bufio"
	"bytes"
	"cmp"
	"compress/bzip2"
	"errors"
	"io"
	"path"
	"regexp"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/pierrec/lz4/v4"
	"github.com/ulikunitz/xz"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/internal/damage"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/limits"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/workbook"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// content is what a file holds once any compression is undone.
type content struct {
	kind   contentKind
	stream *bufio.Reader     // for text
	file   *io.SectionReader // for the other kinds
}

var bzip2Magic = regexp.MustCompile(`^BZh[1-9](1AY&SY|\x17rE8P)`)

func compressionOf(head []byte) string {
	has := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	switch {
	case has("\x1f\x8b"):
		return "gzip"
	case has("\x28\xb5\x2f\xfd"), len(head) > 3 && head[0]>>4 == 5 && string(head[1:4]) == "\x2a\x4d\x18":
		return "zstd"
	case has("\xfd7zXZ\x00"):
		return "xz"
	case has("\x04\x22\x4d\x18"):
		return "lz4"
	case bzip2Magic.Match(head):
		return "bzip2"
	}
	return ""
}

func (in *Input) decompressor(name string, src io.Reader) (io.Reader, error) {
	switch name {
	case "gzip":
		return gzip.NewReader(src)
	case "xz":
		return xz.NewReader(src)
	case "lz4":
		return lz4.NewReader(src), nil
	case "bzip2":
		return bzip2.NewReader(src), nil
	}
	z, err := limits.NewZstdReader(src)
	if err == nil {
		in.open = append(in.open, z)
	}
	return z, err
}

// unpack undoes compression, which a download may have applied twice, and tells what is inside.
func (in *Input) unpack(file *io.SectionReader, wanted purpose) (content, error) {
	const maxLayers = 4
	var stream io.Reader = file
	for range maxLayers {
		src := bufio.NewReaderSize(stream, 1<<16)
		c, head, err := sniff(src, wanted)
		if err != nil || c.kind == plainText {
			return c, err
		}
		name := compressionOf(head)
		if c.kind != compressed && file == nil { // the other formats need random access
			if file, err = in.inMemory(src); err != nil {
				return c, err
			}
		}
		switch c.file = file; c.kind {
		case compressed:
			stream, err = in.decompressor(name, src)
		case zipArchive:
			name = "zip"
			if stream, err = in.onlyMember(file); err == nil && stream == nil {
				return content{kind: xlsx, file: file}, nil
			}
		default:
			return c, nil
		}
		if err != nil {
			return c, damage.Blame(name, err)
		}
		in.Notes.Compression = strings.TrimPrefix(in.Notes.Compression+", "+name, ", ")
		stream, file = &limitedDecompressor{r: stream, name: name, budget: in.Budget}, nil
	}
	return content{}, fault.Inputf("it is compressed more than %d times over; decompress it", maxLayers-1)
}

func (in *Input) inMemory(src io.Reader) (*io.SectionReader, error) {
	var whole bytes.Buffer
	for {
		const step, copies = 1 << 20, 4                           // while the buffer doubles
		if _, err := io.CopyN(&whole, src, step); err == io.EOF { //nolint:errorlint // a wrapped end of file is damage
			return io.NewSectionReader(bytes.NewReader(whole.Bytes()), 0, int64(whole.Len())), nil
		} else if err := cmp.Or(err, in.ctx.Err(), in.Budget.CheckMemory(copies*float64(whole.Len()))); err != nil {
			return nil, err
		}
	}
}

func sniff(src *bufio.Reader, wanted purpose) (content, []byte, error) {
	head, err := src.Peek(headBytes)
	if err != nil && err != io.EOF { //nolint:errorlint // a wrapped end of file is damage
		return content{}, nil, err
	}
	kind, err := kindOf(head, wanted)
	return content{kind: kind, stream: src}, head, err
}

// limitedDecompressor holds a decompressor to the limit, and blames the file for its errors.
type limitedDecompressor struct {
	r      io.Reader
	name   string
	budget *limits.Budget
	n      int64
}

func (z *limitedDecompressor) Read(p []byte) (int, error) {
	n, err := z.r.Read(p)
	z.n += int64(n)
	if err := z.budget.CheckDecompressed(z.n); err != nil {
		return 0, err
	}
	if err != nil && err != io.EOF { //nolint:errorlint // a wrapped end of file is damage
		err = damage.Blame(z.name, err)
	}
	return n, err
}

// onlyMember opens the one file in a zip archive. It returns nil if the archive is a workbook.
func (in *Input) onlyMember(file *io.SectionReader) (io.Reader, error) {
	archive, err := zip.NewReader(file, file.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // no member's name is used as a path
		return nil, err
	}
	var names []string
	var member *zip.File
	for _, f := range archive.File {
		switch name := strings.ToLower(strings.ReplaceAll(f.Name, `\`, "/")); {
		case name == "xl/workbook.xml":
			return nil, workbook.Check(in.ctx, archive, in.Budget)
		case name == "xl/workbook.bin" || name == "content.xml":
			return nil, fault.Inputf("it is a binary (.xlsb) or OpenDocument (.ods) workbook; save it as .xlsx or CSV")
		case !f.FileInfo().IsDir() && !strings.HasPrefix(path.Base(name), "."):
			names, member = append(names, f.Name), f
		}
	}
	if len(names) != 1 {
		return nil, fault.Inputf("it is a zip archive of %d files (%s); unpack it, and give one of them", len(names), prose.QuoteSome(names))
	}
	src, err := member.Open()
	if err == nil {
		in.open = append(in.open, src)
	}
	return src, err
}
