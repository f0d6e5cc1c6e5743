package parquet

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/andybalholm/brotli"
	"github.com/klauspost/compress/s2"
	"github.com/klauspost/compress/zstd"
	"github.com/pierrec/lz4/v4"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/limits"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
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

var zstdBlocks = sync.OnceValues(func() (*zstd.Decoder, error) {
	return zstd.NewReader(nil, zstd.WithDecoderConcurrency(0), zstd.WithDecodeAllCapLimit(true))
})

// decompress expands src to exactly size bytes, in buf if they fit. It trusts
// size, and allocates it at once, only if src could plausibly expand so far.
func decompress(codec int32, buf, src []byte, size int) ([]byte, error) {
	if size == 0 {
		return buf[:0], nil
	}
	const maxBlockRatio = 256 // LZ4's greatest ratio; Snappy's is less
	plausible := size <= max(maxBlockRatio*len(src), 1<<20)
	if plausible {
		buf = slices.Grow(buf[:0], size)[:size]
	}
	var out []byte
	var err error
	switch {
	case codec == codecGzip || codec == codecBrotli || codec == codecZstd && !plausible:
		out, err = decompressStream(codec, buf, src, size)
	case !plausible:
	case codec == codecSnappy:
		if n, _ := s2.DecodedLen(src); n == size {
			out, err = s2.Decode(buf, src)
		}
	case codec == codecZstd:
		var decoder *zstd.Decoder
		if decoder, err = zstdBlocks(); err == nil {
			out, err = decoder.DecodeAll(src, buf[:0])
		}
	case codec == codecLZ4 && decompressHadoop(buf, src):
		out = buf
	case codec == codecLZ4 || codec == codecLZ4Raw:
		var n int
		n, err = lz4.UncompressBlock(src, buf)
		out = buf[:max(n, 0)]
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

func decompressStream(codec int32, buf, src []byte, size int) ([]byte, error) {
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
	out := bytes.NewBuffer(buf[:0])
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
