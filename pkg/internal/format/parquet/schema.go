package parquet

import (
	"github.com/apache/arrow/go/v17/parquet"
	"github.com/apache/arrow/go/v17/parquet/schema"

	"github.com/sggm-step/sggm-step/pkg/internal/format/frame"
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
}

// checkSchema fails unless the schema is one shallow tree with as many nodes as it claims.
func checkSchema(t *thrift) {
	const childrenField, maxDepth = 5, 64
	childrenLeft := []int64{1} // by level
	t.structs(func() {
		var element [childrenField + 1]int64
		t.integers(element[:], nil)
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

func describeField(node schema.Node, leaf int) column {
	c := column{Column: frame.Column{Name: node.Name()}, leaf: leaf}
	other := func(what string) column {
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
