package table

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"slices"
	"sync"

	"github.com/andybalholm/brotli"
	"github.com/klauspost/compress/s2"
	"github.com/klauspost/compress/zstd"
	"github.com/pierrec/lz4/v4"

	"github.com/sggm-step/sggm-step/pkg/internal/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/format/limits"
)

// Pages are read here and not by Arrow v17, which lacks BYTE_STREAM_SPLIT and
// LZ4, ignores checksums, allocates whatever a header claims, and loops for ever
// on a page that holds fewer values than it should.

// The page types of the Parquet format.
const (
	dataPageV1     = 0
	dictionaryPage = 2
	dataPageV2     = 3
)

// The codecs of the Parquet format.
const (
	codecNone = iota
	codecSnappy
	codecGzip
	codecLZO
	codecBrotli
	codecLZ4
	codecZstd
	codecLZ4Raw
)

// page is a page as it is stored.
type page struct {
	kind, values, encoding int
	levelEncoding          int // version 1
	levelBytes             int // version 2, whose levels precede the compressed part
	compressed             bool
	size                   int // of body, when decompressed
	body                   []byte
}

// eachPage calls visit for the dictionary and the data pages of a chunk, and
// fails unless they hold just the given number of rows.
func eachPage(data []byte, c chunk, rows int, visit func(page) error) error {
	t := &thrift{cursor: cursor{data: data}}
	seen := 0
	for seen < rows && len(t.data) > 0 {
		p := parsePage(t)
		if t.err != nil {
			return t.err
		}
		p.compressed = p.compressed && c.codec != codecNone
		if p.compressed && int64(p.size) > c.decompressed+c.size {
			return fmt.Errorf("a page claims %d bytes in a column of %d", p.size, c.decompressed)
		}
		switch p.kind {
		case dataPageV1, dataPageV2:
			if seen += p.values; seen > rows {
				continue
			}
		case dictionaryPage:
		default:
			continue
		}
		if err := visit(p); err != nil {
			return err
		}
	}
	if seen != rows {
		return fmt.Errorf("the footer claims %d rows, but the pages hold %d", rows, seen)
	}
	return nil
}

func parsePage(t *thrift) page {
	const kind, size, storedSize, checksum, headerV1, headerDictionary, headerV2 = 1, 2, 3, 4, 5, 7, 8
	const absent = 1 << 40
	outer := [checksum + 1]int64{checksum: absent}
	inner := [8]int64{7: 1}
	t.integers(outer[:], func(id int, kind byte) bool {
		if kind != thriftStruct || id != headerV1 && id != headerDictionary && id != headerV2 {
			return false
		}
		t.integers(inner[:], nil)
		return true
	})
	p := page{kind: int(outer[kind]), size: int(outer[size]), body: t.take(int(outer[storedSize])), compressed: true}
	p.values, p.encoding, p.levelEncoding = int(inner[1]), int(inner[2]), int(inner[3])
	if p.kind == dataPageV2 {
		p.encoding, p.levelBytes, p.compressed = int(inner[4]), int(inner[5]), inner[7] == 1
	}
	if outer[checksum] != absent && uint32(outer[checksum]) != crc32.ChecksumIEEE(p.body) {
		t.fail(errors.New("a page does not match its checksum"))
	}
	if p.kind == dataPageV2 {
		// A flat column needs no repetition levels, but some writers store them.
		body := cursor{data: p.body}
		body.take(int(inner[6]))
		p.body, p.size = body.data, p.size-int(inner[6])
	}
	if p.values < 0 || p.values >= 1<<31 || p.size >= 1<<31 || p.levelBytes < 0 || p.levelBytes > min(len(p.body), p.size) {
		t.fail(errors.New("a page header has impossible sizes"))
	}
	return p
}

var zstdBlocks = sync.OnceValues(func() (*zstd.Decoder, error) {
	return zstd.NewReader(nil, zstd.WithDecoderConcurrency(0), zstd.WithDecodeAllCapLimit(true))
})

// decompress expands src to exactly size bytes, in room if they fit. It takes
// memory on the word of size only as far as src could expand.
func decompress(codec int32, room, src []byte, size int) ([]byte, error) {
	if size == 0 {
		return room[:0], nil
	}
	const mostOfBlockCodecs = 256 // LZ4's greatest ratio; Snappy's is less
	plausible := size <= max(mostOfBlockCodecs*len(src), 1<<20)
	if plausible {
		room = slices.Grow(room[:0], size)[:size]
	}
	var out []byte
	var err error
	switch {
	case codec == codecGzip || codec == codecBrotli || codec == codecZstd && !plausible:
		out, err = decompressStream(codec, room, src, size)
	case !plausible:
	case codec == codecSnappy:
		if n, _ := s2.DecodedLen(src); n == size {
			out, err = s2.Decode(room, src)
		}
	case codec == codecZstd:
		var decoder *zstd.Decoder
		if decoder, err = zstdBlocks(); err == nil {
			out, err = decoder.DecodeAll(src, room[:0])
		}
	case codec == codecLZ4 && decompressHadoop(room, src):
		out = room
	case codec == codecLZ4 || codec == codecLZ4Raw:
		var n int
		n, err = lz4.UncompressBlock(src, room)
		out = room[:max(n, 0)]
	case codec == codecLZO:
		return nil, fault.Inputf("its columns are compressed with LZO, which is not supported; save it with Snappy or Zstandard")
	default:
		return nil, fmt.Errorf("a column has the unknown codec %d", codec)
	}
	if err != nil || len(out) != size {
		return nil, fmt.Errorf("a page does not decompress to the %d bytes that it claims", size)
	}
	return out, nil
}

func decompressStream(codec int32, room, src []byte, size int) ([]byte, error) {
	var r io.Reader
	switch codec {
	case codecGzip:
		z, err := gzip.NewReader(bytes.NewReader(src))
		if err != nil {
			return nil, err
		}
		r = z
	case codecZstd:
		z, err := limits.NewZstdReader(bytes.NewReader(src))
		if err != nil {
			return nil, err
		}
		defer z.Close()
		r = z
	default:
		r = brotli.NewReader(bytes.NewReader(src))
	}
	out := bytes.NewBuffer(room[:0])
	_, err := out.ReadFrom(io.LimitReader(r, int64(size)+1))
	return out.Bytes(), err
}

// decompressHadoop fills dst from LZ4 blocks in Hadoop's framing, and reports whether src has that form.
func decompressHadoop(dst, src []byte) bool {
	for len(src) >= 8 {
		size, stored := int(binary.BigEndian.Uint32(src)), int(binary.BigEndian.Uint32(src[4:]))
		if size > len(dst) || stored > len(src)-8 {
			return false
		}
		if n, err := lz4.UncompressBlock(src[8:8+stored], dst[:size]); err != nil || n != size {
			return false
		}
		dst, src = dst[size:], src[8+stored:]
	}
	return len(dst) == 0 && len(src) == 0
}
