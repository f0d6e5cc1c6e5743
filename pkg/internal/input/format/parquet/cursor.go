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
