package parquet

import (
	"bytes"
	"cmp"
	"context"
	"errors"

	"github.com/apache/thrift/lib/go/thrift"
)

// walker visits the fields of a footer or a page header, which are in Thrift's compact protocol. Arrow decodes
// them into structs and allocates whatever a length asks for, and running out of memory cannot be recovered from.
// After its first error a walker has no data left.
type walker struct {
	data     *bytes.Buffer
	protocol *thrift.TCompactProtocol
	err      error
	head     []byte // the data from the head of the field that is being visited
}

var errThrift = errors.New("its metadata is malformed")

// inMemory is the context of the protocol's calls, none of which waits.
var inMemory = context.Background()

func newWalker(data []byte) *walker {
	in := &thrift.TMemoryBuffer{Buffer: bytes.NewBuffer(data)}
	return &walker{data: in.Buffer, protocol: thrift.NewTCompactProtocolConf(in, nil)}
}

func (t *walker) fail(err error) {
	t.err = cmp.Or(t.err, err)
	t.data.Reset()
}

// check takes an error of the protocol.
func (t *walker) check(err error) {
	if err != nil {
		t.fail(errThrift)
	}
}

// fields calls visit for each field of a struct, and skips those for which it returns false.
func (t *walker) fields(visit func(id int, kind thrift.TType) bool) {
	_, err := t.protocol.ReadStructBegin(inMemory)
	for t.check(err); t.err == nil; {
		t.head = t.data.Bytes()
		_, kind, id, err := t.protocol.ReadFieldBegin(inMemory)
		if t.check(err); err != nil || kind == thrift.STOP {
			break
		}
		if !visit(int(id), kind) {
			t.check(thrift.SkipDefaultDepth(inMemory, t.protocol, kind))
		}
	}
	t.check(t.protocol.ReadStructEnd(inMemory))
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
func (t *walker) integers(dst []int64, nested func(id int, kind thrift.TType) bool) {
	t.fields(func(id int, kind thrift.TType) bool {
		var err error
		switch isWanted := id >= 0 && id < len(dst); {
		case isWanted && (kind == thrift.I16 || kind == thrift.I32 || kind == thrift.I64):
			dst[id], err = t.protocol.ReadI64(inMemory)
		case isWanted && kind == thrift.BOOL:
			var isSet bool
			if isSet, err = t.protocol.ReadBool(inMemory); isSet {
				dst[id] = 1
			} else {
				dst[id] = 0
			}
		default:
			return nested != nil && nested(id, kind)
		}
		t.check(err)
		return true
	})
}

// structs calls read for each element of a list of structs.
func (t *walker) structs(read func()) {
	kind, n, err := t.protocol.ReadListBegin(inMemory)
	if err != nil || n > t.data.Len() || n > 0 && kind != thrift.STRUCT {
		t.fail(errThrift)
	}
	for ; n > 0 && t.err == nil; n-- {
		read()
	}
}
