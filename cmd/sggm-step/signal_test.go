//go:build unix

package main

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func TestASignalStopsASearchWithItsExitCode(t *testing.T) {
	for signal, want := range map[syscall.Signal]int{syscall.SIGTERM: 143, syscall.SIGINT: 130} {
		output := t.TempDir()
		cmd := exec.CommandContext(t.Context(), "sggm-step", "run", "--input", "../../examples/all_leukemia.parquet", "--output", output, "--effort", "100000")
		stderr, err := cmd.StderrPipe()
		if err != nil {
			t.Fatal(err)
		}
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		log := bufio.NewReader(stderr)
		for line := ""; !strings.Contains(line, "msg=prepared"); {
			if line, err = log.ReadString('\n'); err != nil {
				t.Fatalf("the command ended before its search: %v", err)
			}
		}
		if err := cmd.Process.Signal(signal); err != nil {
			t.Fatal(err)
		}
		rest, _ := io.ReadAll(log)
		if err := cmd.Wait(); cmd.ProcessState.ExitCode() != want || !strings.Contains(string(rest), "the same command resumes") {
			t.Errorf("%v gave %v, want exit code %d; it said %q", signal, err, want, rest)
		}
		for _, name := range []string{"manifest.json", "fits"} {
			if _, err := os.Stat(filepath.Join(output, name)); err == nil {
				t.Errorf("%v left %s behind", signal, name)
			}
		}
	}
}
