package storage

import (
	"context"
	"sync"
)

// Snapshot is a Store that opens and lists each URI only once. So what is parsed
// is what was digested, or else the read fails because the file was replaced.
type Snapshot struct {
	Store
	ctx      context.Context // outlives those of single calls, as the open files do
	opens    sync.Map        // URI to func() (Object, error)
	listings sync.Map        // URI to func() ([]Entry, error)
}

// NewSnapshot returns a snapshot of store, whose files can be read until ctx ends.
func NewSnapshot(ctx context.Context, store Store) *Snapshot {
	return &Snapshot{Store: store, ctx: ctx}
}

func once[T any](calls *sync.Map, key string, call func() (T, error)) (T, error) {
	first, _ := calls.LoadOrStore(key, sync.OnceValues(call))
	return first.(func() (T, error))()
}

// Open returns the version of the file that its first call opened.
func (s *Snapshot) Open(_ context.Context, uri string) (Object, error) {
	object, err := once(&s.opens, uri, func() (Object, error) { return s.Store.Open(s.ctx, uri) })
	if err != nil {
		return nil, err
	}
	return borrowed{object}, nil
}

// List returns what its first call listed.
func (s *Snapshot) List(ctx context.Context, uri string) ([]Entry, error) {
	entries, err := once(&s.listings, uri, func() ([]Entry, error) { return s.Store.List(ctx, uri) })
	return append([]Entry(nil), entries...), err
}

// Close closes the files that were opened. They were only read, and a failure to open one went to its caller.
func (s *Snapshot) Close() {
	for _, open := range s.opens.Range {
		if object, err := open.(func() (Object, error))(); err == nil {
			object.Close()
		}
	}
}

type borrowed struct{ Object }

func (borrowed) Close() error { return nil }
