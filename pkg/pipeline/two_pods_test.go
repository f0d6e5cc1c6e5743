package pipeline

import (
	"context"
	"io"
	"maps"
	"sync/atomic"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/search"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// interruptedStore lets something happen before its nth write.
type interruptedStore struct {
	storage.Store
	n         atomic.Int32
	interrupt func()
}

func (s *interruptedStore) Put(ctx context.Context, uri string, write func(io.Writer) error) error {
	if s.n.Add(-1) == 0 {
		s.interrupt()
	}
	return s.Store.Put(ctx, uri, write)
}

// otherProcessor searches to other last digits, after calling meanwhile.
func otherProcessor(meanwhile func()) searchFunc {
	return func(ctx context.Context, data sggm.Data, o search.Options) (*search.Result, error) {
		meanwhile()
		result, err := search.Run(ctx, data, o)
		if err == nil {
			result.Model.Variables[0].Mean += 1e-13
		}
		return result, err
	}
}

func TestTwoPodsWithOtherDigitsLeaveASoundAnalysis(t *testing.T) {
	job := quickJob(t, triangles(1, 60), "")
	prepare := func() {
		job.Output = t.TempDir()
		_, err := new(Runner).Prepare(t.Context(), job)
		must(t, err)
	}
	const filesOfAFit = 4
	for n := range int32(filesOfAFit) {
		prepare()
		store := &interruptedStore{Store: storage.New(), interrupt: func() { must(t, new(Runner).Fit(t.Context(), job.Output, 0)) }}
		store.n.Store(n + 1)
		must(t, (&Runner{files: store, search: otherProcessor(func() {})}).Fit(t.Context(), job.Output, 0))
		if s := merged(t, job.Output); s.Subsets != 1 || store.n.Load() > 0 {
			t.Errorf("interrupted before write %d: got %+v", n+1, s)
		}
	}

	prepare()
	var finished map[string]string
	late := Runner{search: otherProcessor(func() {
		if finished == nil {
			run(t, job)
			finished = tree(t, job.Output)
		}
	})}
	must(t, late.Fit(t.Context(), job.Output, 0))
	if !maps.Equal(tree(t, job.Output), finished) {
		t.Error("a pod that came late altered the finished analysis")
	}
}
