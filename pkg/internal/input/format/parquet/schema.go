package parquet

import (
	"github.com/apache/arrow/go/v17/parquet"
	"github.com/apache/arrow/go/v17/parquet/schema"
	"github.com/apache/thrift/lib/go/thrift"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
)

type column struct {
	frame.Column
	leaf     int
	optional bool
	physical parquet.Type
	width    int // bytes in a value, or 0 if that varies
	scale    int // digits after the decimal point
	unsigned bool
	half     bool // float16
	boolean  bool
	null     bool // of the type that has no values
}

// checkSchema fails unless the schema is one shallow tree with as many nodes as it claims. It hides the
// logical types that Arrow would refuse, and returns the places of the top-level fields that have one.
func checkSchema(t *walker) (unknown map[int]bool) {
	const childrenField, logicalTypeField, maxDepth = 5, 10, 64
	childrenLeft := []int64{1} // by level
	unknown, field := map[int]bool{}, -1
	t.structs(func() {
		if len(childrenLeft) == 2 {
			field++
		}
		var element [childrenField + 1]int64
		t.integers(element[:], func(id int, kind thrift.TType) bool {
			if id != logicalTypeField || kind != thrift.STRUCT {
				return false
			}
			if hideIfUnknown(t) {
				unknown[field] = true
			}
			return true
		})
		if len(childrenLeft) == 0 || len(childrenLeft) > maxDepth || element[childrenField] < 0 {
			t.fail(errThrift)
			return
		}
		childrenLeft[len(childrenLeft)-1]--
		childrenLeft = append(childrenLeft, element[childrenField])
		for len(childrenLeft) > 0 && childrenLeft[len(childrenLeft)-1] == 0 {
			childrenLeft = childrenLeft[:len(childrenLeft)-1]
		}
	})
	if len(childrenLeft) > 0 {
		t.fail(errThrift)
	}
	return unknown
}

// hideIfUnknown reads a logical type. If it is newer than Arrow Go v17, as VARIANT and GEOMETRY are,
// it gives the field that holds it a number that Arrow skips.
func hideIfUnknown(t *walker) (isUnknown bool) {
	const newestKnown = 15 // FLOAT16
	head := t.head
	t.fields(func(id int, _ thrift.TType) bool {
		isUnknown = isUnknown || id > newestKnown
		return false
	})
	if isUnknown && t.err == nil {
		renumberField(head)
	}
	return isUnknown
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

func describeField(node schema.Node, leaf int, isUnknown bool) column {
	c := column{Column: frame.Column{Name: node.Name()}, leaf: leaf}
	other := func(what string) column {
		c.Kind, c.NotData = frame.Unsupported, "it holds "+what
		return c
	}
	if isUnknown {
		return other("values of a type that is neither numbers nor text")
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
	case schema.NullLogicalType:
		c.null = true
	case schema.UUIDLogicalType, schema.BSONLogicalType:
		return other("binary values")
	}
	return c
}
