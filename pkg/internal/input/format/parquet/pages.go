package parquet

import (
	"errors"
	"fmt"
	"hash/crc32"
	"slices"

	"github.com/apache/thrift/lib/go/thrift"
)

// The page types of the Parquet format.
const (
	dataPageV1     = 0
	dictionaryPage = 2
	dataPageV2     = 3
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
	t := newWalker(data)
	seen := 0
	for seen < rows && t.data.Len() > 0 {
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

func parsePage(t *walker) page {
	const kind, size, storedSize, checksum, headerV1, headerDictionary, headerV2 = 1, 2, 3, 4, 5, 7, 8
	const absent = 1 << 40
	outer := [checksum + 1]int64{checksum: absent}
	inner := [8]int64{7: 1}
	t.integers(outer[:], func(id int, kind thrift.TType) bool {
		if kind != thrift.STRUCT || id != headerV1 && id != headerDictionary && id != headerV2 {
			return false
		}
		t.integers(inner[:], nil)
		return true
	})
	p := page{kind: int(outer[kind]), size: int(outer[size]), compressed: true}
	if n := outer[storedSize]; n >= 0 && n <= int64(t.data.Len()) {
		p.body = slices.Clip(t.data.Next(int(n)))
	} else {
		t.fail(errCutShort)
	}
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
