package parquet

import (
	"encoding/binary"
	"errors"
)

// cursor reads from a byte slice. After the first read past the end it has an error and yields zeros.
type cursor struct {
	data []byte
	err  error
}

var errCutShort = errors.New("a length points past the end of its data")

func (c *cursor) fail(err error) {
	if c.err == nil {
		c.err = err
	}
	c.data = nil
}

func (c *cursor) take(n int) []byte {
	if n < 0 || n > len(c.data) {
		c.fail(errCutShort)
		return nil
	}
	taken := c.data[:n:n]
	c.data = c.data[n:]
	return taken
}

// little reads an unsigned little-endian number of n bytes.
func (c *cursor) little(n int) (v uint64) {
	for i, b := range c.take(n) {
		v |= uint64(b) << (8 * i)
	}
	return v
}

func (c *cursor) uvarint() uint64 {
	v, n := binary.Uvarint(c.data)
	if n <= 0 {
		c.fail(errCutShort)
		return 0
	}
	c.data = c.data[n:]
	return v
}

func (c *cursor) varint() int64 {
	v := c.uvarint()
	return int64(v>>1) ^ -int64(v&1)
}

// The value types of Thrift's compact protocol.
const (
	thriftTrue = iota + 1
	thriftFalse
	thriftByte
	thriftI16
	thriftI32
	thriftI64
	thriftDouble
	thriftBinary
	thriftList
	thriftSet
	thriftMap
	thriftStruct
)

// thrift walks Thrift's compact protocol, in which Parquet writes its footer and
// page headers. Arrow's decoder allocates whatever a length asks for, and running
// out of memory cannot be recovered from. This one allocates nothing.
type thrift struct {
	cursor
	depth int
	head  []byte // the data from the head of the field that is being visited
}

var errThrift = errors.New("its metadata is malformed")

// fields calls visit for each field of a struct, and skips those for which it returns false.
func (t *thrift) fields(visit func(id int, kind byte) bool) {
	for id := 0; t.err == nil; {
		t.head = t.data
		head := byte(t.little(1))
		if head == 0 {
			return
		}
		if head>>4 == 0 {
			id = int(t.varint())
		} else {
			id += int(head >> 4)
		}
		kind := head & 0xf
		if !visit(id, kind) && kind != thriftTrue && kind != thriftFalse {
			t.skip(kind)
		}
	}
}

// renumberField gives the field that data begins with an id above 14, in place.
func renumberField(data []byte) {
	const more, zigzag63 = 0x80, 126
	if data[0]>>4 != 0 {
		data[0] |= 15 << 4
	} else {
		data[1] = data[1]&more | zigzag63
	}
}

// integers reads a struct's whole numbers and booleans into dst, by field id.
// It leaves the other fields to nested, if that is not nil.
func (t *thrift) integers(dst []int64, nested func(id int, kind byte) bool) {
	t.fields(func(id int, kind byte) bool {
		switch {
		case id < 0 || id >= len(dst):
		case kind == thriftI16 || kind == thriftI32 || kind == thriftI64:
			dst[id] = t.varint()
			return true
		case kind == thriftTrue:
			dst[id] = 1
		case kind == thriftFalse:
			dst[id] = 0
		}
		return nested != nil && nested(id, kind)
	})
}

// list reads the head of a list. Every element takes a byte or more.
func (t *thrift) list() (n int, kind byte) {
	head := byte(t.little(1))
	size := uint64(head >> 4)
	if size == 15 {
		size = t.uvarint()
	}
	if size > uint64(len(t.data)) {
		t.fail(errCutShort)
		return 0, 0
	}
	return int(size), head & 0xf
}

// structs calls read for each element of a list of structs.
func (t *thrift) structs(read func()) {
	n, kind := t.list()
	if n > 0 && kind != thriftStruct {
		t.fail(errThrift)
	}
	for ; n > 0 && t.err == nil; n-- {
		read()
	}
}

func (t *thrift) skip(kind byte) {
	const maxDepth = 32
	if t.depth++; t.depth > maxDepth {
		t.fail(errThrift)
		return
	}
	switch kind {
	case thriftTrue, thriftFalse, thriftByte:
		t.take(1)
	case thriftI16, thriftI32, thriftI64:
		t.uvarint()
	case thriftDouble:
		t.take(8)
	case thriftBinary:
		t.take(int(t.uvarint()))
	case thriftList, thriftSet:
		for n, element := t.list(); n > 0 && t.err == nil; n-- {
			t.skip(element)
		}
	case thriftStruct:
		t.fields(func(int, byte) bool { return false })
	default: // Parquet uses no maps.
		t.fail(errThrift)
	}
	t.depth--
}
