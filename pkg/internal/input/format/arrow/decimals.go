package arrow

import (
	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/memory"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/spelling"
)

// Arrow Go v17 knows neither decimal32 nor decimal64. They are stored as whole numbers of that
// width, so the schema is changed to say that, and the values are scaled here.

// disguiseDecimal makes a field of such a type one of whole numbers, in place, and returns its scale.
func disguiseDecimal(field flatTable) (scale int, ok bool) {
	const typeTagField, typeField, intTag, decimalTag = 2, 3, 2, 7
	const precisionField, scaleField, widthField = 0, 1, 2
	decimal, ok := field.table(typeField)
	if !ok || field.GetByteSlot(slot(typeTagField), 0) != decimalTag {
		return 0, false
	}
	width := decimal.GetInt32Slot(slot(widthField), 128)
	// An Int has its width where a Decimal has its precision, and its signedness where that has its scale.
	ok = (width == 32 || width == 64) && decimal.MutateInt32Slot(slot(precisionField), width) && field.MutateByteSlot(slot(typeTagField), intTag)
	return int(decimal.GetInt32Slot(slot(scaleField), 0)), ok
}

// scaled returns the numbers that a disguised column stands for.
func scaled(values arrow.Array, scale int) arrow.Array {
	numbers := array.NewFloat64Builder(memory.DefaultAllocator)
	for row := range values.Len() {
		if whole, ok := wholeAt(values, row); ok {
			numbers.Append(spelling.Decimal(whole, scale))
		} else {
			numbers.AppendNull()
		}
	}
	return numbers.NewArray()
}

func wholeAt(values arrow.Array, row int) (int64, bool) {
	if values.IsNull(row) {
		return 0, false
	}
	switch v := values.(type) {
	case *array.Int32:
		return int64(v.Value(row)), true
	case *array.Uint32:
		return int64(int32(v.Value(row))), true
	case *array.Int64:
		return v.Value(row), true
	case *array.Uint64:
		return int64(v.Value(row)), true
	case *array.Dictionary:
		return wholeAt(v.Dictionary(), v.GetValueIndex(row))
	}
	return 0, false
}
