package pipeline

import "runtime/debug"

// release is the version of the source. A build can replace it with
// -ldflags "-X github.com/sggm-step/sggm-step/pkg/pipeline.release=...".
var release = "0.1.0"

// Version returns the release and, where the build recorded one, the commit.
func Version() string {
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return release
	}
	var commit, modified string
	for _, s := range info.Settings {
		switch {
		case s.Key == "vcs.revision":
			commit = "+" + s.Value[:min(12, len(s.Value))]
		case s.Key == "vcs.modified" && s.Value == "true":
			modified = ".modified"
		}
	}
	return release + commit + modified
}
