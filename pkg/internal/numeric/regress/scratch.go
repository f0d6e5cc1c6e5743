package regress

import "sync"

// Scratch hands out vectors that are all given back together, which spares the garbage collector
// where a short test runs many times. It is for one goroutine. A nil Scratch allocates as usual.
type Scratch struct {
	vectors [][]float64
	used    int
}

var spareScratch = sync.Pool{New: func() any { return new(Scratch) }}

// NewScratch returns one, which the caller closes.
func NewScratch() *Scratch { return spareScratch.Get().(*Scratch) }

// Close gives back all vectors, and the Scratch itself.
func (s *Scratch) Close() {
	s.used = 0
	spareScratch.Put(s)
}

// Vector returns n numbers, which may have any value.
func (s *Scratch) Vector(n int) []float64 {
	if s == nil {
		return make([]float64, n)
	}
	if s.used == len(s.vectors) {
		s.vectors = append(s.vectors, nil)
	}
	if cap(s.vectors[s.used]) < n {
		s.vectors[s.used] = make([]float64, n)
	}
	s.used++
	return s.vectors[s.used-1][:n]
}

// Within calls do, and takes back the vectors that were handed out meanwhile.
func (s *Scratch) Within(do func()) {
	used := s.used
	do()
	s.used = used
}
