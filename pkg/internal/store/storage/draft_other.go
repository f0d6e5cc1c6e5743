//go:build !linux && !darwin

package storage

import "os"

// Here drafts have no locks, and count as abandoned only by their age.

func holdLock(*os.File) {}

func publishDraft(draft *os.File, path string) error {
	if err := draft.Close(); err != nil {
		return err
	}
	return os.Rename(draft.Name(), path)
}

func removeUnlessLocked(path string, isOld bool) {
	if isOld {
		_ = os.Remove(path)
	}
}
