package parquet

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
)

// The encodings of the Parquet format.
const (
	encodingPlain           = 0
	encodingPlainDictionary = 2
	encodingRuns            = 3
	encodingDelta           = 5
	encodingDeltaLength     = 6
	encodingDeltaText       = 7
	encodingDictionary      = 8
	encodingStreamSplit     = 9
)

// Every decoder here appends as it goes and stops when its input ends, so that a
// false count costs no memory.

var errTooFewValues = errors.New("a page holds fewer values than it claims")

// bitsAt returns the i-th number of the given width from bits packed lowest first.
func bitsAt(data []byte, i, width int) uint64 {
	at, shift := i*width/8, i*width%8
	var v uint64
	if at+8 <= len(data) {
		v = binary.LittleEndian.Uint64(data[at:]) >> shift
		if shift+width > 64 {
			v |= uint64(data[at+8]) << (64 - shift)
		}
	} else {
		var last [8]byte
		copy(last[:], data[at:])
		v = binary.LittleEndian.Uint64(last[:]) >> shift
	}
	return v & (1<<width - 1)
}

// decodeRuns decodes n numbers from the hybrid of run lengths and bit packing.
func decodeRuns(buf []uint32, data []byte, width, n int) ([]uint32, error) {
	if width > 32 {
		return nil, fmt.Errorf("a page packs numbers of %d bits", width)
	}
	out, c := buf[:0], cursor{data: data}
	for len(out) < n {
		head := c.uvarint()
		count := int(min(head>>1, 1<<31))
		if head&1 == 0 {
			v := uint32(c.little((width + 7) / 8))
			if c.err != nil {
				return nil, errTooFewValues
			}
			start := len(out)
			count = min(count, n-start)
			out = slices.Grow(out, count)[:start+count]
			for i := range out[start:] {
				out[start+i] = v
			}
			continue
		}
		packed := c.take(min(count*width, len(c.data))) // the last run may lack its padding
		count = min(count*8, n-len(out))
		if count*width > 8*len(packed) {
			return nil, errTooFewValues
		}
		for i := range count {
			out = append(out, uint32(bitsAt(packed, i, width)))
		}
	}
	return out, nil
}

// decodeDeltas decodes n numbers in DELTA_BINARY_PACKED, and leaves c behind them.
func decodeDeltas(c *cursor, n int) ([]int64, error) {
	block, miniblocks, total, last := c.uvarint(), c.uvarint(), c.uvarint(), c.varint()
	if c.err != nil || total != uint64(n) || block > 1<<20 || miniblocks == 0 || block < miniblocks || block%miniblocks != 0 || block/miniblocks%8 != 0 {
		return nil, errors.New("a page has a malformed delta header")
	}
	size := int(block / miniblocks)
	out := []int64{last}
	for len(out) < n {
		least := c.varint()
		for _, width := range c.take(int(miniblocks)) {
			count := min(size, n-len(out))
			if count == 0 {
				break
			}
			packed := c.take(min(size*int(width)/8, len(c.data)))
			if width > 64 || count*int(width) > 8*len(packed) {
				return nil, errTooFewValues
			}
			for i := range count {
				last += least + int64(bitsAt(packed, i, int(width)))
				out = append(out, last)
			}
		}
		if c.err != nil {
			return nil, errTooFewValues
		}
	}
	return out[:n], nil
}

// decodeFixed returns n values of the given width, one after another as in PLAIN.
func decodeFixed(data []byte, encoding, width, n int) ([]byte, error) {
	switch {
	case encoding == encodingPlain && len(data)/width >= n:
		return data[:n*width], nil
	case encoding == encodingStreamSplit && len(data) == n*width:
		out := make([]byte, len(data))
		for b := range width {
			for i, v := range data[b*n : (b+1)*n] {
				out[i*width+b] = v
			}
		}
		return out, nil
	case encoding == encodingPlain || encoding == encodingStreamSplit:
		return nil, errTooFewValues
	case encoding == encodingDelta && width <= 8:
		numbers, err := decodeDeltas(&cursor{data: data}, n)
		var out []byte
		for _, v := range numbers {
			out = binary.LittleEndian.AppendUint64(out, uint64(v))[:len(out)+width]
		}
		return out, err
	}
	texts, err := decodeTexts(data, encoding, n)
	if err == nil && slices.ContainsFunc(texts, func(t []byte) bool { return len(t) != width }) {
		return nil, errors.New("a value has the wrong width")
	}
	return slices.Concat(texts...), err
}

// decodeTexts returns n values of varying length.
func decodeTexts(data []byte, encoding, n int) ([][]byte, error) {
	c := &cursor{data: data}
	var prefixes, lengths []int64
	var err error
	switch encoding {
	case encodingPlain:
	case encodingDeltaText:
		if prefixes, err = decodeDeltas(c, n); err != nil {
			return nil, err
		}
		fallthrough
	case encodingDeltaLength:
		if lengths, err = decodeDeltas(c, n); err != nil {
			return nil, err
		}
	default:
		return nil, fmt.Errorf("a page has the unknown encoding %d", encoding)
	}
	var out [][]byte
	var text []byte
	const maxExpanded = 1 << 30
	for i, expanded := 0, 0; i < n; i++ {
		var suffix []byte
		if lengths == nil {
			suffix = c.take(int(c.little(4)))
		} else {
			suffix = c.take(int(int32(lengths[i])))
		}
		shared := 0
		if prefixes != nil {
			shared = int(int32(prefixes[i]))
		}
		switch {
		case c.err != nil || shared < 0 || shared > len(text) || expanded > maxExpanded:
			return nil, errTooFewValues
		case shared == 0:
			text = suffix
		case len(suffix) == 0:
			text = text[:shared]
		default:
			text, expanded = slices.Concat(text[:shared], suffix), expanded+shared
		}
		out = append(out, text)
	}
	return out, nil
}

// decodeBooleans returns n values as the words true and false.
func decodeBooleans(data []byte, encoding, n int) ([][]byte, error) {
	if encoding == encodingPlain { // one run of packed bits, without its head
		data = append(binary.AppendUvarint(nil, uint64(len(data))<<1|1), data...)
	} else {
		c := cursor{data: data}
		data = c.take(int(c.little(4)))
	}
	bits, err := decodeRuns(nil, data, 1, n)
	words := [2][]byte{[]byte("false"), []byte("true")}
	out := make([][]byte, len(bits))
	for i, bit := range bits {
		out[i] = words[bit&1]
	}
	return out, err
}
