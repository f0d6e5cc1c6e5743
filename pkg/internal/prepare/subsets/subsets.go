// Package subsets chooses the groups of genes that each get a graph, names their
// folders, and packs them into shards.
package subsets

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// MinGenes is the size of the smallest graph that can hold a stratum.
const MinGenes = 3

const maxStem = 80

var (
	unsafeRun = regexp.MustCompile(`[^A-Za-z0-9_.-]+|\.\.+`)
	// Windows cannot make folders of these names, with or without an extension.
	deviceName = regexp.MustCompile(`(?i)^(con|prn|aux|nul|com\d|lpt\d)(\.|$)`)
)

// IDs returns a folder name for each of some distinct names. They are safe in
// paths, URLs and commands, and distinct even where letter case is ignored. A
// name that is all this already is its own id; any other gets a digest appended.
func IDs(names []string) []string {
	spellings := map[string]int{}
	for _, name := range names {
		spellings[strings.ToLower(name)]++
	}
	ids := make([]string, len(names))
	for i, name := range names {
		if IsID(name) && spellings[strings.ToLower(name)] == 1 {
			ids[i] = name
			continue
		}
		stem := strings.Trim(unsafeRun.ReplaceAllString(name, "_"), "_.-")
		stem = cmp.Or(strings.ReplaceAll(stem[:min(len(stem), maxStem)], ".", "_"), "subset")
		// Another set may be named like this id. Then take the digest's digest, and so on.
		for digest := sha256.Sum256([]byte(name)); ids[i] == "" || spellings[strings.ToLower(ids[i])] > 0; digest = sha256.Sum256(digest[:]) {
			ids[i] = fmt.Sprintf("%s-%x", stem, digest[:4])
		}
		spellings[strings.ToLower(ids[i])]++
	}
	return ids
}

// IsID reports whether id is safe as the name of a folder.
func IsID(id string) bool {
	return id != "" && len(id) <= 2*maxStem && id == strings.Trim(id, ".-") && !unsafeRun.MatchString(id) && !deviceName.MatchString(id)
}

// Pack gives each subset a shard, so that the shards' costs are even: the
// most expensive subset first, each to the cheapest shard so far. With no more shards
// than subsets, none stays empty.
func Pack(costs []float64, shards int) []int {
	shardOf, loads := make([]int, len(costs)), make([]float64, shards)
	for place, subset := range lists.Descending(costs) {
		shard := place
		if place >= shards {
			shard = slices.Index(loads, slices.Min(loads))
		}
		shardOf[subset] = shard
		loads[shard] += costs[subset]
	}
	return shardOf
}
