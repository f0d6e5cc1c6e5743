package main

import (
	"fmt"
	"io"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"

	"github.com/sggm-step/sggm-step/pkg/pipeline"
)

const (
	barSteps    = 1000
	logInterval = 10 * time.Second
)

// progressDisplay shows the search's progress as a bar on a terminal and in
// the log elsewhere, and passes it on to Argo. The log gets a line at every
// logInterval, also while a long step has nothing to report.
type progressDisplay struct {
	terminal io.Writer // nil when there is none
	log      *slog.Logger
	argoFile string

	bar      *progressbar.ProgressBar
	done     int
	lastArgo string

	latest      atomic.Pointer[pipeline.Progress]
	stopLogging func() // nil until the log's goroutine starts
}

func (d *progressDisplay) update(p pipeline.Progress) {
	d.tellArgo(p)
	d.latest.Store(&p)
	switch {
	case d.terminal != nil:
		d.draw(p)
	case d.stopLogging == nil:
		d.stopLogging = d.startLogging()
	}
}

func (d *progressDisplay) startLogging() (stop func()) {
	start, ticker, stopped := time.Now(), time.NewTicker(logInterval), make(chan struct{})
	var logging sync.WaitGroup
	logging.Go(func() {
		defer ticker.Stop()
		for {
			select {
			case <-stopped:
				return
			case <-ticker.C:
			}
			if p, seconds := d.latest.Load(), int(time.Since(start).Seconds()); p.Done < p.Total {
				d.log.Info("searching", "percent", int(100*p.Share), "subsets_done", p.Done, "subsets", p.Total, "seconds", seconds)
			} else {
				d.log.Info("merging", "seconds", seconds)
			}
		}
	})
	return func() {
		close(stopped)
		logging.Wait()
	}
}

// draw ignores the bar's errors: a terminal that has gone away must not stop the search.
func (d *progressDisplay) draw(p pipeline.Progress) {
	if d.bar == nil {
		d.done = -1
		d.bar = progressbar.NewOptions(barSteps,
			progressbar.OptionSetWriter(d.terminal),
			progressbar.OptionSetWidth(30),
			progressbar.OptionThrottle(100*time.Millisecond),
			progressbar.OptionClearOnFinish())
	}
	if p.Done != d.done {
		d.done = p.Done
		d.bar.Describe(fmt.Sprintf("%d of %d subsets", p.Done, p.Total))
	}
	_ = d.bar.Set(int(barSteps * p.Share)) // a bar that cannot be drawn costs no result
}

// tellArgo counts in hundredths, so that a shard with one long subset still shows movement.
func (d *progressDisplay) tellArgo(p pipeline.Progress) {
	if d.argoFile == "" {
		return
	}
	line := fmt.Sprintf("%d/100\n", int(100*p.Share))
	if line == d.lastArgo {
		return
	}
	d.lastArgo = line
	if err := appendFile(d.argoFile, line); err != nil {
		d.log.Warn("could not report progress to Argo", "error", err)
		d.argoFile = ""
	}
}

// close ends the lines in the log, and wipes an unfinished bar.
func (d *progressDisplay) close() {
	if d != nil && d.stopLogging != nil {
		d.stopLogging()
	}
	if d != nil && d.bar != nil && !d.bar.IsFinished() {
		_ = d.bar.Clear() // at worst it stays on the screen
	}
}
