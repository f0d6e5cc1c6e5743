package columnar

import (
	"bufio"
	"cmp"
	"errors"
	"io"

	"github.com/sggm-step/sggm-step/pkg/expression"
)

// Sink hides write errors from Arrow, which panics on some of them, and keeps the first for the caller.
type Sink struct {
	w       *bufio.Writer
	written int64
	err     error
}

// NewSink returns a buffered sink that writes to w.
func NewSink(w io.Writer) *Sink { return &Sink{w: bufio.NewWriterSize(w, 1<<18)} }

func (s *Sink) Write(p []byte) (int, error) {
	if s.err == nil {
		_, s.err = s.w.Write(p)
	}
	s.written += int64(len(p))
	return len(p), nil
}

// Seek tells the position, which is all that Arrow's file writer asks.
func (s *Sink) Seek(offset int64, whence int) (int64, error) {
	if offset != 0 || whence != io.SeekCurrent {
		return 0, errors.ErrUnsupported
	}
	return s.written, nil
}

// Finish closes the writer that wrote to s, and returns the first error of either.
func (s *Sink) Finish(writer io.Closer) error {
	err := writer.Close()
	return cmp.Or(s.err, err, s.w.Flush())
}

// SampleValues copies the values of one sample, from gene first on, into dst.
func SampleValues(dst []float64, m *expression.Matrix, sample, first int) []float64 {
	n := len(m.Samples)
	for i := range dst {
		dst[i] = m.Values[(first+i)*n+sample]
	}
	return dst
}

// Err returns the first error in writing so far.
func (s *Sink) Err() error { return s.err }
