//go:build linux || darwin

package storage

import (
	"errors"
	"os"
	"syscall"
)

// holdLock does nothing on a file system without locks.
func holdLock(draft *os.File) {
	for errors.Is(syscall.Flock(int(draft.Fd()), syscall.LOCK_EX), syscall.EINTR) {
		continue
	}
}

// publishDraft keeps the lock until the draft has its name.
func publishDraft(draft *os.File, path string) error {
	if err := os.Rename(draft.Name(), path); err != nil {
		return err
	}
	return draft.Close()
}

// removeUnlessLocked goes by age alone on a file system without locks.
func removeUnlessLocked(path string, isOld bool) {
	draft, err := os.Open(path)
	if err != nil {
		return
	}
	defer draft.Close()
	if err := syscall.Flock(int(draft.Fd()), syscall.LOCK_SH|syscall.LOCK_NB); err == nil || isOld && !errors.Is(err, syscall.EWOULDBLOCK) {
		_ = os.Remove(path)
	}
}
