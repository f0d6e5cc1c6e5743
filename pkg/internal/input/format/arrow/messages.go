package arrow

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/apache/arrow/go/v17/arrow/ipc"
	"github.com/apache/arrow/go/v17/arrow/memory"
	"github.com/pierrec/lz4/v4"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/internal/columnar"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/internal/damage"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/limits"
)

// messageReader feeds Arrow's reader the messages of a file or a stream, once
// every length in them is checked. Left to itself, Arrow allocates whatever a
// length asks for, and takes a stream that is cut short for a whole one.
type messageReader struct {
	r      io.ReaderAt
	size   int64
	budget *limits.Budget

	schema       []byte  // a file's, from its footer
	blocks       []int64 // where a file's remaining messages begin
	isFile       bool
	next         int64 // where a stream's next message begins
	decompressed int64
	views        int // fields of the schema that hold string or binary views
	// scales holds those of the columns that are disguised decimals, by column.
	scales map[int]int
}

func (*messageReader) Retain()  {}
func (*messageReader) Release() {}

// The fields of a record batch, and the size of a node or a buffer in its lists.
const nodesField, buffersField, compressionField, variadicField, pair = 1, 2, 3, 4, 16

var errLength = errors.New("a length in its metadata points past the end of the data")

func (m *messageReader) read(offset, n int64) ([]byte, error) {
	if offset < 0 || n < 0 || n > m.size-offset {
		return nil, errLength
	}
	return columnar.ReadAt(m.r, nil, offset, n)
}

func (m *messageReader) readFooter() error {
	const schemaField, dictionariesField, batchesField, blockSize = 1, 2, 3, 24
	tailAt := m.size - 4 - int64(len(ipc.Magic))
	tail, err := m.read(tailAt, m.size-tailAt)
	if err != nil {
		return err
	}
	if !bytes.Equal(tail[4:], ipc.Magic) {
		return errors.New("it does not end in a footer")
	}
	length := int64(binary.LittleEndian.Uint32(tail))
	data, err := m.read(tailAt-length, length)
	if err != nil {
		return err
	}
	footer := rootOf(data)
	for _, field := range []int{dictionariesField, batchesField} {
		for block := range slices.Chunk(footer.vector(field, blockSize), blockSize) {
			m.blocks = append(m.blocks, int64(binary.LittleEndian.Uint64(block)))
		}
	}
	schema, ok := footer.table(schemaField)
	if !ok {
		return errors.New("its footer has no schema")
	}
	// A message of type Schema, put before the footer, whose header is the footer's schema.
	head := [32]byte{0: 16, 4: 10, 6: 12, 8: 8, 10: 10, 12: 4, 16: 12, 24: byte(ipc.MetadataV5), 26: byte(ipc.MessageSchema)}
	binary.LittleEndian.PutUint32(head[20:], uint32(len(head)-20)+uint32(schema.Pos))
	m.schema, m.isFile = slices.Concat(head[:], data), true
	return nil
}

// Message implements ipc.MessageReader.
func (m *messageReader) Message() (*ipc.Message, error) {
	meta, body := m.schema, []byte(nil)
	m.schema = nil
	if meta == nil {
		if m.isFile {
			if len(m.blocks) == 0 {
				return nil, io.EOF
			}
			m.next, m.blocks = m.blocks[0], m.blocks[1:]
		}
		var err error
		if meta, body, err = m.readMessage(); err != nil {
			return nil, err
		}
	}
	meta, err := m.check(rootOf(meta), body)
	if err != nil {
		return nil, err
	}
	return ipc.NewMessage(memory.NewBufferBytes(meta), memory.NewBufferBytes(body)), nil
}

func (m *messageReader) readMessage() (meta, body []byte, err error) {
	const continuation, bodyLengthField = math.MaxUint32, 3
	if m.next == m.size {
		return nil, nil, errors.New("it lacks the mark that ends a stream")
	}
	take := func(n int64) (data []byte) {
		if err == nil {
			data, err = m.read(m.next, n)
			m.next += n
		}
		return data
	}
	word := func() int64 {
		if data := take(4); len(data) == 4 {
			return int64(binary.LittleEndian.Uint32(data))
		}
		return 0
	}
	length := word()
	if length == continuation {
		length = word()
	}
	meta = take(length)
	switch {
	case err != nil:
		return nil, nil, err
	case length == 0 && (m.isFile || m.next < m.size):
		return nil, nil, errors.New("data follows the mark that ends a stream")
	case length == 0:
		return nil, nil, io.EOF
	}
	body = take(rootOf(meta).GetInt64Slot(slot(bodyLengthField), 0))
	return meta, body, err
}

// check returns the message as Arrow may have it.
func (m *messageReader) check(message flatTable, body []byte) ([]byte, error) {
	const typeField, headerField, dictionaryDataField = 1, 2, 1
	header, ok := message.table(headerField)
	kind := ipc.MessageType(message.GetByteSlot(slot(typeField), 0))
	if ok && kind == ipc.MessageDictionaryBatch {
		header, ok = header.table(dictionaryDataField)
	}
	switch {
	case ok && kind == ipc.MessageSchema:
		budget := 16 * len(header.Bytes)
		m.scales = map[int]int{}
		m.checkFields(header, 1, 2, 0, &budget)
		return message.Bytes, nil
	case ok && (kind == ipc.MessageRecordBatch || kind == ipc.MessageDictionaryBatch):
		return m.fence(header), m.checkBatch(header, body)
	}
	return nil, errors.New("it holds a message that is not part of a table")
}

// fence returns a copy of a batch's message that is safe to read too far. Arrow takes as many sizes from its lists as the schema
// needs, whatever their lengths. Past the counts of the views' buffers it now finds zeros, and past the buffers the message's end.
func (m *messageReader) fence(batch flatTable) []byte {
	data := batch.moveToEnd(slices.Clone(batch.Bytes), variadicField, 8)
	return batch.moveToEnd(append(data, make([]byte, 8*m.views)...), buffersField, pair)
}

// checkFields walks a schema or a field. Tables can share their children, so a
// small schema could stand for a huge one; the budget is on its size when unshared.
// It disguises the decimals that Arrow would refuse, and notes the scales of those that are columns.
func (m *messageReader) checkFields(parent flatTable, childrenField, metadataField, depth int, budget *int) {
	const nameField, typeTagField, typeField, children, metadata, unionTag, maxDepth = 0, 2, 3, 5, 6, 14, 64
	const binaryViewTag, textViewTag = 23, 24
	spend := func(n int) {
		if *budget -= n + 16; *budget < 0 || depth > maxDepth {
			panic(damage.Blame("Arrow", errors.New("its schema is malformed")))
		}
	}
	for _, pair := range parent.tables(metadataField) {
		spend(len(pair.vector(0, 1)) + len(pair.vector(1, 1)))
	}
	for i, field := range parent.tables(childrenField) {
		if scale, ok := disguiseDecimal(field); ok && depth == 0 {
			m.scales[i] = scale
		}
		spend(len(field.vector(nameField, 1)))
		if union, ok := field.table(typeField); ok && field.GetByteSlot(slot(typeTagField), 0) == unionTag {
			spend(len(union.vector(1, 4)))
		}
		if tag := field.GetByteSlot(slot(typeTagField), 0); tag == binaryViewTag || tag == textViewTag {
			m.views++
		}
		m.checkFields(field, children, metadata, depth+1, budget)
	}
}

func (m *messageReader) checkBatch(batch flatTable, body []byte) error {
	le := binary.LittleEndian
	nodes, buffers := batch.vector(nodesField, pair), batch.vector(buffersField, pair)
	if rows := batch.GetInt64Slot(slot(0), 0); rows < 0 {
		return errLength
	} else if err := m.budget.CheckCells(rows, int64(len(nodes)/pair), limits.DirectCell); err != nil {
		return err
	}
	for count := range slices.Chunk(batch.vector(variadicField, 8), 8) {
		if le.Uint64(count) > uint64(len(buffers)/pair) {
			return errLength
		}
	}
	compression, compressed := batch.table(compressionField)
	stored := uint64(0)
	for buffer := range slices.Chunk(buffers, pair) {
		offset, length := le.Uint64(buffer), le.Uint64(buffer[8:])
		if stored += length; max(offset, length, offset+length, stored) > uint64(len(body)) {
			return errLength
		}
		size := int64(length)
		if compressed && length > 0 {
			var err error
			if size, err = m.checkCompressed(compression, body[offset:offset+length]); err != nil {
				return err
			}
		}
		if err := m.checkSize(size); err != nil {
			return err
		}
		m.decompressed += size
	}
	return nil
}

// checkSize holds one more buffer to the limits. All stay in memory while the matrix is filled from them.
func (m *messageReader) checkSize(size int64) error {
	total := m.decompressed + size
	return cmp.Or(m.budget.CheckDecompressed(total), m.budget.CheckMemory(2*float64(total)))
}

// checkCompressed returns the size of a buffer when decompressed. If that is out
// of all proportion, it first makes sure that the buffer does expand so far.
func (m *messageReader) checkCompressed(compression flatTable, buffer []byte) (int64, error) {
	const notCompressed, zstdTag, usualRatio = -1, 1, 64
	if len(buffer) < 8 {
		return 0, errLength
	}
	size, stored := int64(binary.LittleEndian.Uint64(buffer)), bytes.NewReader(buffer[8:])
	switch {
	case size == notCompressed:
		return stored.Size(), nil
	case size < 0:
		return 0, errLength
	case m.checkSize(size) != nil:
		return 0, m.checkSize(size)
	case size <= max(usualRatio*stored.Size(), 1<<16):
		return size, nil
	}
	var r io.Reader = lz4.NewReader(stored)
	if compression.GetByteSlot(slot(0), 0) == zstdTag {
		z, err := limits.NewZstdReader(stored)
		if err != nil {
			return 0, err
		}
		defer z.Close()
		r = z
	}
	if _, err := io.CopyN(io.Discard, r, size); err != nil {
		return 0, fmt.Errorf("a buffer does not decompress to the %d bytes that it claims", size)
	}
	return size, nil
}
