package trigger

import (
	"path"
	"regexp"
	"slices"
	"strings"
)

// tableMarker is the empty file that says that all parts of a table are there. Spark and Hadoop write it themselves.
const tableMarker = "_SUCCESS"

var (
	// writtenPart matches the names that only a program gives. The sensor's filter in the chart knows the commonest.
	writtenPart = regexp.MustCompile(`^(` + strings.Join([]string{
		`part-([mr]-)?\d{5}`, // Spark, Hadoop
		`0000[0-9a-f]{4}\.`,  // polars
		`0{5}\d{7}\.`,        // BigQuery
		`00\d{4}_\d+\.`,      // Hive
		`\d{4}_part_\d\d`,    // Redshift
		`\d{8}_\d{6}_\d{5}_`, // Trino, Athena
		`data_\d+_\d+_\d+\.`, // Snowflake
		`[0-9a-f]{32}-\d+\.`, // pandas
		`\d{5}-\d+-[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}`, // Iceberg
	}, "|") + `)`)
	// numberedPart matches those of pyarrow, Dask and DuckDB, which count from 0. A person may choose such a name too.
	numberedPart = regexp.MustCompile(`^(?:part[-.](\d+)|data_(0|[1-9]\d{0,2}))\.`)
	// versionedTable matches a file that only a Delta, Hudi or Iceberg table has, and captures the table's folder.
	versionedTable = regexp.MustCompile(`^(?:(.*?)/)?(?:_delta_log/|\.hoodie/|metadata/[^/]*\.metadata\.json(?:\.gz)?$)`)
)

// tables says which files of a watched folder belong to tables that are stored in parts.
// All its names are paths below the watched folder, which is itself ".".
type tables struct {
	marked    map[string]bool // the folders with a marker
	versioned map[string]bool // the folders of Delta, Hudi and Iceberg tables
	// partsAtTop says that the watched folder itself holds a table's first part.
	partsAtTop bool
}

func findTables(names []string, isData func(name string) bool) tables {
	t := tables{marked: map[string]bool{}, versioned: map[string]bool{}}
	for _, name := range names {
		if folder, ok := strings.CutSuffix(name, "/"+tableMarker); ok {
			t.marked[folder] = true
		}
		if found := versionedTable.FindStringSubmatch(name); found != nil {
			t.versioned[path.Clean(found[1])] = true
		}
		if found := numberedPart.FindStringSubmatch(name); found != nil && found[1]+found[2] == "0" {
			t.partsAtTop = true
		}
	}
	// Only Parquet parts are joined. So a marker beside whole files of other formats does not make them one table.
	hasParts, hasWholeFiles := map[string]bool{}, map[string]bool{}
	for _, name := range names {
		for _, folder := range foldersOf(name) {
			if !t.marked[folder] || isHidden(name) {
				continue
			}
			hasParts[folder] = hasParts[folder] || t.isPart(name) || strings.EqualFold(path.Ext(name), ".parquet")
			hasWholeFiles[folder] = hasWholeFiles[folder] || isData(name)
		}
	}
	for folder := range t.marked {
		t.marked[folder] = hasParts[folder] || !hasWholeFiles[folder]
	}
	return t
}

// isPart reports whether a file's own name, or a folder such as cohort=a above it, shows that it is a part.
func (t tables) isPart(name string) bool {
	folder, base := path.Split(name)
	return strings.Contains(folder, "=") || writtenPart.MatchString(base) || numberedPart.MatchString(base) && (folder != "" || t.partsAtTop)
}

// outermost returns the first of some folders that holds a file.
func outermost(folders map[string]bool, name string) (string, bool) {
	for _, folder := range foldersOf(name) {
		if folders[folder] {
			return folder, true
		}
	}
	return "", false
}

// foldersOf returns the folders that a file lies in, from the watched one inward.
func foldersOf(name string) []string {
	folders := []string{"."}
	for i, c := range name {
		if c == '/' {
			folders = append(folders, name[:i])
		}
	}
	return folders
}

// tableOf returns the folder of the table that a part belongs to, which lies above its partitions.
func tableOf(part string) string {
	before, _, _ := strings.Cut(part, "=")
	return path.Dir(before)
}

func isHidden(name string) bool {
	return slices.ContainsFunc(strings.Split(name, "/"), func(step string) bool {
		return strings.HasPrefix(step, ".") || strings.HasPrefix(step, "_")
	})
}
