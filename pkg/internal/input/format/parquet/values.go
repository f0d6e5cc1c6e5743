package parquet

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/apache/arrow/go/v17/parquet"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/internal/columnar"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/internal/damage"
	"github.com/sggm-step/sggm-step/pkg/internal/input/format/spelling"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

// chunkDecoder decodes column chunks into values of type T, and reuses its memory from one to the next.
type chunkDecoder[T any] struct {
	null T
	// convert appends the n values of a page that is not dictionary-encoded.
	convert func(dst []T, col *column, data []byte, encoding, n int) ([]T, error)

	inflated           []byte
	levels, indices    []uint32
	dictionary, values []T
}

func newNumberDecoder() *chunkDecoder[float64] {
	return &chunkDecoder[float64]{null: math.NaN(), convert: appendNumbers}
}

func newTextDecoder() *chunkDecoder[string] { return &chunkDecoder[string]{convert: appendTexts} }

// decode passes the rows of a chunk to emit, a page at a time.
func (d *chunkDecoder[T]) decode(col *column, data []byte, c chunk, rows int, emit func([]T)) error {
	d.dictionary = d.dictionary[:0]
	err := eachPage(data, c, rows, func(p page) (err error) {
		levels, body := p.body[:p.levelBytes], p.body[p.levelBytes:]
		if p.compressed {
			if d.inflated, err = decompress(c.codec, d.inflated, body, p.size-p.levelBytes); err != nil {
				return err
			}
			body = d.inflated
		}
		switch {
		case p.values == 0:
			return nil
		case p.kind == dictionaryPage:
			d.dictionary, err = d.convert(d.dictionary[:0], col, body, encodingPlain, p.values)
			return err
		case p.kind == dataPageV1 && col.optional:
			if p.levelEncoding != encodingRuns {
				return fmt.Errorf("a page marks its nulls in the unsupported encoding %d", p.levelEncoding)
			}
			rest := cursor{data: body}
			levels = rest.take(int(rest.little(4)))
			body = rest.data
		}
		if err := d.decodePage(col, p, levels, body); err != nil {
			return err
		}
		emit(d.values)
		return nil
	})
	if err != nil {
		return damage.Blame("Parquet", fmt.Errorf("column %s: %w", prose.Quote(col.Name), err))
	}
	return nil
}

// decodePage leaves the rows of a data page in d.values.
func (d *chunkDecoder[T]) decodePage(col *column, p page, levels, body []byte) (err error) {
	present := p.values
	if col.optional {
		if d.levels, err = decodeRuns(d.levels, levels, 1, p.values); err != nil {
			return err
		}
		for _, level := range d.levels {
			if level > 1 {
				return errors.New("a page marks its nulls wrongly")
			}
			present -= int(1 - level)
		}
	}
	d.values = d.values[:0]
	switch {
	case present == 0:
	case p.encoding == encodingDictionary || p.encoding == encodingPlainDictionary:
		err = d.lookUp(body, present)
	default:
		d.values, err = d.convert(d.values, col, body, p.encoding, present)
	}
	if err != nil || present == p.values {
		return err
	}
	d.values = slices.Grow(d.values, p.values-present)[:p.values]
	for row := p.values - 1; row >= 0; row-- {
		if d.levels[row] == 0 {
			d.values[row] = d.null
		} else {
			present--
			d.values[row] = d.values[present]
		}
	}
	return nil
}

func (d *chunkDecoder[T]) lookUp(body []byte, n int) (err error) {
	if len(body) == 0 {
		return errTooFewValues
	}
	if d.indices, err = decodeRuns(d.indices, body[1:], int(body[0]), n); err != nil {
		return err
	}
	for _, i := range d.indices {
		if int(i) >= len(d.dictionary) {
			return errors.New("a page points past the end of its dictionary")
		}
		d.values = append(d.values, d.dictionary[i])
	}
	return nil
}

// eachValue calls visit with the bytes of each of a page's n values.
func eachValue(col *column, data []byte, encoding, n int, visit func([]byte)) error {
	if col.width > 0 {
		plain, err := decodeFixed(data, encoding, col.width, n)
		for value := range slices.Chunk(plain, col.width) {
			visit(value)
		}
		return err
	}
	decode := decodeTexts
	if col.boolean {
		decode = decodeBooleans
	}
	values, err := decode(data, encoding, n)
	for _, value := range values {
		visit(value)
	}
	return err
}

func appendNumbers(dst []float64, col *column, data []byte, encoding, n int) ([]float64, error) {
	if col.physical == parquet.Types.Double {
		plain, err := decodeFixed(data, encoding, 8, n)
		for ; len(plain) >= 8; plain = plain[8:] {
			dst = append(dst, math.Float64frombits(binary.LittleEndian.Uint64(plain)))
		}
		return dst, err
	}
	err := eachValue(col, data, encoding, n, func(value []byte) { dst = append(dst, col.number(value)) })
	return dst, err
}

func appendTexts(dst []string, col *column, data []byte, encoding, n int) ([]string, error) {
	err := eachValue(col, data, encoding, n, func(value []byte) {
		switch {
		case col.Kind == frame.Text:
			dst = append(dst, string(value))
		case col.physical == parquet.Types.Int64 && col.scale == 0 && col.unsigned:
			dst = append(dst, strconv.FormatUint(binary.LittleEndian.Uint64(value), 10))
		case col.physical == parquet.Types.Int64 && col.scale == 0:
			dst = append(dst, strconv.FormatInt(int64(binary.LittleEndian.Uint64(value)), 10))
		default:
			dst = append(dst, spelling.Label(col.number(value)))
		}
	})
	return dst, err
}

// number returns the value that a column of numbers stores as the given bytes.
func (c *column) number(value []byte) float64 {
	le := binary.LittleEndian
	switch {
	case c.physical == parquet.Types.Double:
		return math.Float64frombits(le.Uint64(value))
	case c.physical == parquet.Types.Float:
		return float64(math.Float32frombits(le.Uint32(value)))
	case c.physical == parquet.Types.Int32 && c.unsigned:
		return float64(le.Uint32(value))
	case c.physical == parquet.Types.Int32:
		return spelling.Decimal(int64(int32(le.Uint32(value))), c.scale)
	case c.physical == parquet.Types.Int64 && c.unsigned:
		return float64(le.Uint64(value))
	case c.physical == parquet.Types.Int64:
		return spelling.Decimal(int64(le.Uint64(value)), c.scale)
	case c.half:
		return columnar.Float16(le.Uint16(value))
	}
	// A decimal: big-endian, in two's complement.
	whole := new(big.Int).SetBytes(value)
	if len(value) > 0 && value[0] >= 0x80 {
		whole.Sub(whole, new(big.Int).Lsh(big.NewInt(1), uint(8*len(value))))
	}
	return spelling.BigDecimal(whole, c.scale)
}
