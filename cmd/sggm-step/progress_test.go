package main

import (
	"log/slog"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/sggm-step/sggm-step/pkg/pipeline"
)

func TestProgressIsABarOnATerminalAndALogElsewhere(t *testing.T) {
	var terminal, log strings.Builder
	halfway := pipeline.Progress{Done: 2, Total: 4, Share: 0.5}
	d := &progressDisplay{terminal: &terminal, log: slog.New(slog.NewTextHandler(&log, nil))}
	d.update(halfway)
	if d.close(); !strings.Contains(terminal.String(), "2 of 4 subsets") || log.Len() > 0 {
		t.Errorf("the terminal got %q and the log %q", terminal.String(), log.String())
	}

	synctest.Test(t, func(t *testing.T) {
		d = &progressDisplay{log: d.log}
		d.update(pipeline.Progress{Total: 4})
		d.update(halfway)
		time.Sleep(3*logInterval + time.Second)
		d.update(pipeline.Progress{Done: 4, Total: 4, Share: 1})
		time.Sleep(logInterval)
		d.close()
		time.Sleep(5 * logInterval)
		if text := log.String(); strings.Count(text, "percent=50 subsets_done=2 subsets=4") != 3 || strings.Count(text, "msg=merging") != 1 {
			t.Errorf("want three lines from a silent search and one from its merge, got %q", text)
		}
	})
}

func TestTheTerminalGetsPlainSentences(t *testing.T) {
	var terminal strings.Builder
	log := slog.New(&terminalHandler{w: &terminal, level: slog.LevelInfo})
	log.Debug("hidden")
	log.With("shard", 1).Warn("odd \x1b[2Jname", "genes_in", "rows")
	if got, want := terminal.String(), clearLine+"warning: odd  [2Jname (genes in: rows, shard: 1)\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
