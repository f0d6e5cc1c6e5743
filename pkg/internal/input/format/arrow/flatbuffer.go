package arrow

import (
	"encoding/binary"
	"slices"

	flatbuffers "github.com/google/flatbuffers/go"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/internal/damage"
)

// flatTable is a table in a FlatBuffer. Like the library, it panics on an offset that is out of range.
type flatTable struct{ *flatbuffers.Table }

func rootOf(data []byte) flatTable {
	return flatTable{&flatbuffers.Table{Bytes: slices.Clip(data), Pos: flatbuffers.GetUOffsetT(data)}}
}

func slot(field int) flatbuffers.VOffsetT { return flatbuffers.VOffsetT(4 + 2*field) }

func (t flatTable) at(pointer flatbuffers.UOffsetT) flatTable {
	return flatTable{&flatbuffers.Table{Bytes: t.Bytes, Pos: t.Indirect(pointer)}}
}

func (t flatTable) table(field int) (flatTable, bool) {
	offset := flatbuffers.UOffsetT(t.Offset(slot(field)))
	if offset == 0 {
		return flatTable{}, false
	}
	return t.at(t.Pos + offset), true
}

// vector returns the bytes of a vector whose elements have the given size.
func (t flatTable) vector(field, size int) []byte {
	offset := flatbuffers.UOffsetT(t.Offset(slot(field)))
	if offset == 0 {
		return nil
	}
	data := t.Bytes[t.Vector(offset):]
	if n := t.VectorLen(offset); n <= len(data)/size {
		return data[:n*size]
	}
	panic(damage.Blame("Arrow", errLength))
}

func (t flatTable) tables(field int) []flatTable {
	tables := make([]flatTable, len(t.vector(field, 4))/4)
	for i := range tables {
		tables[i] = t.at(t.Vector(flatbuffers.UOffsetT(t.Offset(slot(field)))) + flatbuffers.UOffsetT(4*i))
	}
	return tables
}

// moveToEnd copies a vector to the end of data, which begins with the table's own buffer, and points the field at the copy.
func (t flatTable) moveToEnd(data []byte, field, size int) []byte {
	offset := flatbuffers.UOffsetT(t.Offset(slot(field)))
	if offset == 0 {
		return data
	}
	elements, pointer := t.vector(field, size), t.Pos+offset
	binary.LittleEndian.PutUint32(data[pointer:], uint32(len(data))-uint32(pointer))
	return append(binary.LittleEndian.AppendUint32(data, uint32(len(elements)/size)), elements...)
}
