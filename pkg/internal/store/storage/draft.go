package storage

import (
	"crypto/rand"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"
)

// A local file is written as a draft beside it, and then renamed. Its writer holds a lock on the draft, which
// the system frees when the process is killed. A shared file system may not show the locks of other machines,
// so a draft's name ends with its machine, and another machine's counts as abandoned only by its age.
const (
	draftPrefix    = ".sggm-draft-"
	abandonedAfter = time.Hour
)

var thisMachine = sync.OnceValue(func() string {
	name, _ := os.Hostname() // machines without a name count as one
	return fmt.Sprintf("%08x", crc32.ChecksumIEEE([]byte(name)))
})

// swept holds the folders that this process has written to.
// To look for drafts at each write would take quadratic time in a folder of many files.
var swept sync.Map

func newDraft(dir string) (*os.File, error) {
	if _, done := swept.LoadOrStore(dir, true); !done {
		RemoveAbandonedDrafts(dir)
	}
	for {
		// Not os.CreateTemp, whose mode 0600 would ignore the umask.
		draft, err := os.OpenFile(filepath.Join(dir, draftPrefix+rand.Text()+"@"+thisMachine()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if err != nil {
			return nil, err
		}
		holdLock(draft)
		// Before the lock, another process may have taken it for abandoned.
		if _, err := os.Stat(draft.Name()); !absent(err) {
			return draft, nil
		}
		draft.Close()
	}
}

// RemoveAbandonedDrafts deletes what killed processes were writing in a folder. It only tidies, so it
// does not fail. S3 has no drafts.
func RemoveAbandonedDrafts(dir string) {
	if IsS3(dir) {
		return
	}
	entries, _ := os.ReadDir(dir)
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), draftPrefix) || !entry.Type().IsRegular() {
			continue
		}
		info, err := entry.Info()
		if err != nil {
			continue
		}
		_, machine, _ := strings.Cut(entry.Name(), "@")
		if isOld := time.Since(info.ModTime()) > abandonedAfter; isOld || machine == "" || machine == thisMachine() {
			removeUnlessLocked(filepath.Join(dir, entry.Name()), isOld)
		}
	}
}
