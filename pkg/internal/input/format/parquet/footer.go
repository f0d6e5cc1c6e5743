package parquet

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/apache/arrow/go/v17/parquet/metadata"
	"github.com/apache/thrift/lib/go/thrift"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/internal/columnar"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/internal/damage"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

// parquetFile is a Parquet file whose footer has been read and checked against its size.
type parquetFile struct {
	name    string // within its folder, if it is one part of several
	r       io.ReaderAt
	columns []column // the top-level fields
	groups  []rowGroup
	rows    int64
	keys    metadata.KeyValueMetadata

	decompressed int64
}

type rowGroup struct {
	rows   int
	chunks []chunk // by leaf column
}

// chunk is one column of one row group.
type chunk struct {
	start, size, decompressed int64
	codec                     int32
}

func readFooter(r io.ReaderAt, size int64) (*parquetFile, error) {
	const envelope = 12 // two magic numbers and the footer's length
	if size < envelope {
		return nil, damage.Blame("Parquet", errors.New("it has no footer"))
	}
	tail, err := columnar.ReadAt(r, nil, size-8, 8)
	if err != nil {
		return nil, err
	}
	length := int64(binary.LittleEndian.Uint32(tail))
	switch {
	case string(tail[4:]) == "PARE":
		return nil, errEncrypted
	case string(tail[4:]) != "PAR1":
		return nil, damage.Blame("Parquet", errors.New("it does not end in a footer"))
	case length > size-envelope:
		return nil, damage.Blame("Parquet", fmt.Errorf("its footer claims %d of the file's %d bytes", length, size))
	}
	footer, err := columnar.ReadAt(r, nil, size-8-length, length)
	if err != nil {
		return nil, err
	}
	p := &parquetFile{r: r}
	if err := damage.Guard(func() error { return p.parseFooter(footer, size-8-length) }); err != nil {
		return nil, damage.Blame("Parquet", err)
	}
	return p, nil
}

var errEncrypted = fault.Inputf("it is an encrypted Parquet file; save it without encryption")

// parseFooter reads the row groups itself, into a twentieth of the memory that
// Arrow would take for them, and leaves the schema to Arrow.
func (p *parquetFile) parseFooter(footer []byte, dataEnd int64) error {
	const schemaField, rowGroupsField, encryptionField = 2, 4, 8
	t := newWalker(footer)
	var rest []byte
	var claimed int64
	var unknown map[int]bool
	t.fields(func(id int, kind thrift.TType) bool {
		switch {
		case id == schemaField && kind == thrift.LIST:
			unknown = checkSchema(t)
		case id == rowGroupsField && kind == thrift.LIST && rest == nil:
			before := footer[:len(footer)-t.data.Len()]
			t.structs(func() { claimed += p.parseRowGroup(t, dataEnd) })
			rest = slices.Concat(before, []byte{thrift.COMPACT_STRUCT}, t.data.Bytes()) // with an empty list
		case id == encryptionField:
			t.fail(errEncrypted)
		default:
			return false
		}
		return true
	})
	if t.err != nil {
		return t.err
	}
	meta, err := metadata.NewFileMetaData(rest, nil)
	if err != nil {
		return errThrift
	}
	// Some writers leave the total at zero.
	if meta.NumRows != p.rows && meta.NumRows != 0 {
		return fmt.Errorf("its footer claims %d rows, but its row groups %d", meta.NumRows, p.rows)
	}
	if claimed > dataEnd {
		return fmt.Errorf("its columns claim %d of the file's %d bytes of data", claimed, dataEnd)
	}
	for _, group := range p.groups {
		if len(group.chunks) != meta.Schema.NumColumns() {
			return fmt.Errorf("a row group has %d of its %d columns", len(group.chunks), meta.Schema.NumColumns())
		}
	}
	p.keys = meta.KeyValueMetadata()
	leaf, root := 0, meta.Schema.Root()
	for i := range root.NumFields() {
		p.columns = append(p.columns, describeField(root.Field(i), leaf, unknown[i]))
		leaf += leavesOf(root.Field(i))
	}
	return nil
}

// parseRowGroup adds a row group, unless it is empty, and returns the bytes that it claims.
func (p *parquetFile) parseRowGroup(t *walker, dataEnd int64) (claimed int64) {
	const chunksField, rowsField = 1, 3
	var group rowGroup
	var fields [rowsField + 1]int64
	t.integers(fields[:], func(id int, kind thrift.TType) bool {
		if id != chunksField || kind != thrift.LIST {
			return false
		}
		t.structs(func() { group.chunks = append(group.chunks, parseChunk(t)) })
		return true
	})
	rows := fields[rowsField]
	if rows < 0 || rows > math.MaxInt32 {
		t.fail(fmt.Errorf("a row group claims %d rows", rows))
	}
	if rows == 0 || t.err != nil {
		return 0
	}
	for _, c := range group.chunks {
		if c.start < 4 || c.size <= 0 || c.size > dataEnd-c.start || c.decompressed < 0 || c.decompressed > 1<<44 {
			t.fail(fmt.Errorf("a column claims %d bytes from byte %d, and %d when decompressed", c.size, c.start, c.decompressed))
			return 0
		}
		claimed += c.size
		p.decompressed = min(p.decompressed+c.decompressed, math.MaxInt64/2)
	}
	group.rows = int(rows)
	p.groups, p.rows = append(p.groups, group), p.rows+rows
	return claimed
}

func parseChunk(t *walker) chunk {
	const pathField, metadataField = 1, 3
	const codec, decompressed, size, dataOffset, dictionaryOffset = 4, 6, 7, 9, 11
	var meta [dictionaryOffset + 1]int64
	found := false
	t.fields(func(id int, kind thrift.TType) bool {
		if id == pathField && kind == thrift.STRING && t.data.Len() > 0 && t.data.Bytes()[0] > 0 {
			t.fail(fault.Inputf("it is a Parquet summary whose data is in other files; give the folder that holds them"))
		}
		if id != metadataField || kind != thrift.STRUCT {
			return false
		}
		t.integers(meta[:], nil)
		found = true
		return true
	})
	if !found {
		t.fail(errThrift)
	}
	start := meta[dataOffset]
	if offset := meta[dictionaryOffset]; offset > 0 && offset < start {
		start = offset
	}
	return chunk{start, meta[size], meta[decompressed], int32(meta[codec])}
}
