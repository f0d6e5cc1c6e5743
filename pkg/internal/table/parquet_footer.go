package table

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/apache/arrow/go/v17/parquet"
	"github.com/apache/arrow/go/v17/parquet/metadata"
	"github.com/apache/arrow/go/v17/parquet/schema"

	"github.com/sggm-step/sggm-step/pkg/internal/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/format/damage"
	"github.com/sggm-step/sggm-step/pkg/internal/format/frame"
)

// parquetFile is a Parquet file whose footer has been read and checked against its size.
type parquetFile struct {
	name    string // within its folder, if it is one part of several
	r       io.ReaderAt
	columns []parquetColumn // the top-level fields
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

type parquetColumn struct {
	frame.Column
	leaf     int
	optional bool
	physical parquet.Type
	width    int // bytes in a value, or 0 if that varies
	scale    int // digits after the decimal point
	unsigned bool
	half     bool // float16
	boolean  bool
}

// readAt returns n bytes from offset, in room if they fit.
func readAt(r io.ReaderAt, room []byte, offset, n int64) ([]byte, error) {
	room = slices.Grow(room[:0], int(n))[:n]
	if got, err := r.ReadAt(room, offset); got < len(room) {
		return nil, err
	}
	return room, nil
}

func openParquet(r io.ReaderAt, size int64) (*parquetFile, error) {
	const envelope = 12 // two magic numbers and the footer's length
	if size < envelope {
		return nil, damage.Blame("Parquet", errors.New("it has no footer"))
	}
	tail, err := readAt(r, nil, size-8, 8)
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
	footer, err := readAt(r, nil, size-8-length, length)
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
	t := &thrift{cursor: cursor{data: footer}}
	var rest []byte
	var claimed int64
	t.fields(func(id int, kind byte) bool {
		switch {
		case id == schemaField && kind == thriftList:
			checkSchema(t)
		case id == rowGroupsField && kind == thriftList && rest == nil:
			before := footer[:len(footer)-len(t.data)]
			t.structs(func() { claimed += p.parseRowGroup(t, dataEnd) })
			rest = slices.Concat(before, []byte{thriftStruct}, t.data) // with an empty list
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
		p.columns = append(p.columns, describeField(root.Field(i), leaf))
		leaf += leavesOf(root.Field(i))
	}
	return nil
}

// checkSchema fails unless the schema is one shallow tree with as many nodes as it claims.
func checkSchema(t *thrift) {
	const childrenField, deepest = 5, 64
	awaited := []int64{1} // by level
	t.structs(func() {
		var element [childrenField + 1]int64
		t.integers(element[:], nil)
		if len(awaited) == 0 || len(awaited) > deepest || element[childrenField] < 0 {
			t.fail(errThrift)
			return
		}
		awaited[len(awaited)-1]--
		awaited = append(awaited, element[childrenField])
		for len(awaited) > 0 && awaited[len(awaited)-1] == 0 {
			awaited = awaited[:len(awaited)-1]
		}
	})
	if len(awaited) > 0 {
		t.fail(errThrift)
	}
}

// parseRowGroup adds a row group, unless it is empty, and returns the bytes that it claims.
func (p *parquetFile) parseRowGroup(t *thrift, dataEnd int64) (claimed int64) {
	const chunksField, rowsField = 1, 3
	var group rowGroup
	var fields [rowsField + 1]int64
	t.integers(fields[:], func(id int, kind byte) bool {
		if id != chunksField || kind != thriftList {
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

func parseChunk(t *thrift) chunk {
	const pathField, metadataField = 1, 3
	const codec, decompressed, size, dataOffset, dictionaryOffset = 4, 6, 7, 9, 11
	var meta [dictionaryOffset + 1]int64
	found := false
	t.fields(func(id int, kind byte) bool {
		if id == pathField && kind == thriftBinary && len(t.data) > 0 && t.data[0] > 0 {
			t.fail(fault.Inputf("it is a Parquet summary whose data is in other files; give the folder that holds them"))
		}
		if id != metadataField || kind != thriftStruct {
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

func leavesOf(node schema.Node) int {
	group, ok := node.(*schema.GroupNode)
	if !ok {
		return 1
	}
	leaves := 0
	for i := range group.NumFields() {
		leaves += leavesOf(group.Field(i))
	}
	return leaves
}

func describeField(node schema.Node, leaf int) parquetColumn {
	c := parquetColumn{Column: frame.Column{Name: node.Name()}, leaf: leaf}
	other := func(what string) parquetColumn {
		c.Kind, c.NotData = frame.Unsupported, "it holds "+what
		return c
	}
	primitive, ok := node.(*schema.PrimitiveNode)
	if !ok || node.RepetitionType() == parquet.Repetitions.Repeated {
		return other("nested values")
	}
	c.optional, c.physical = node.RepetitionType() == parquet.Repetitions.Optional, primitive.PhysicalType()
	switch c.physical {
	case parquet.Types.Int32, parquet.Types.Float:
		c.width = 4
	case parquet.Types.Int64, parquet.Types.Double:
		c.width = 8
	case parquet.Types.FixedLenByteArray:
		c.width, c.Kind = primitive.TypeLength(), frame.Text
	case parquet.Types.ByteArray:
		c.Kind = frame.Text
	case parquet.Types.Boolean:
		c.Kind, c.boolean, c.NotData = frame.Text, true, "it holds true and false"
	default:
		return other("dates or times")
	}
	switch logical := primitive.LogicalType().(type) {
	case *schema.DecimalLogicalType:
		c.Kind, c.scale = frame.Numeric, int(logical.Scale())
	case *schema.IntLogicalType:
		c.unsigned = !logical.IsSigned()
	case schema.Float16LogicalType:
		c.Kind, c.half = frame.Numeric, true
	case schema.DateLogicalType, *schema.TimeLogicalType, *schema.TimestampLogicalType, schema.IntervalLogicalType:
		return other("dates or times")
	case schema.UUIDLogicalType, schema.BSONLogicalType:
		return other("binary values")
	}
	return c
}
