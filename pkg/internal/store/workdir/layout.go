// Package workdir is the stored analysis: the files through which prepare, fit
// and merge hand over their work, and the order in which they are written.
//
// There are no locks. A write is atomic, a file's content follows from the
// analysis alone, and each stage ends with one file that confirms the others:
// the plan, a subset's fit, and the manifest.
package workdir

import (
	"regexp"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/support/jsonfile"
)

// FormatVersion is that of every JSON file in an output folder but the models.
const FormatVersion = jsonfile.FormatVersion

// The files of an output folder.
const (
	PlanFile           = "plan.json"
	MatrixFile         = "matrix.parquet"
	PreparationFile    = "preparation.json"
	QuantilesFile      = "quantiles.json"
	RanksFile          = "ranks.parquet"
	SlopesFile         = "slopes.parquet"
	ContextsFile       = "contexts.json"
	ZerosFile          = "zeros.json"
	InputFile          = "input.json"
	ProgrammesFile     = "programmes.json"
	ProgrammeGenesFile = "programme_genes.parquet"
	RewiringFile       = "rewiring.json"
	ComparisonFile     = "comparison.json"
	ReportFile         = "report.html"
	MethodsFile        = "methods.md"
	RunNetworkFile     = "network.graphml"
	ManifestFile       = "manifest.json"
)

// The result tables. Each is stored as Parquet and as TSV.
const (
	FindingsTable        = "findings"
	RewiringTable        = "rewiring"
	LinkTestsTable       = "link_tests"
	ProgrammesTable      = "programmes"
	ProgrammeScoresTable = "programme_scores"
	ScoresTable          = "scores"
	EdgesTable           = "edges"
	StrataTable          = "strata"
	LeftOutTable         = "left_out"
	ChangesTable         = "changes"
)

// ModelFile is the path of a subset's best-scoring model.
func ModelFile(id string) string { return "subsets/" + id + "/model.json" }

// PlainFile is the path of a subset's best model without strata.
func PlainFile(id string) string { return "subsets/" + id + "/plain.json" }

// ValidatedFile is the path of a subset's model to predict with.
func ValidatedFile(id string) string { return "subsets/" + id + "/validated.json" }

// NetworkFile is the path of a subset's GraphML.
func NetworkFile(id string) string { return "subsets/" + id + "/network.graphml" }

// FitFile is the path of a subset's [Fit].
func FitFile(id string) string { return "fits/" + id + ".json" }

var (
	preparedFiles = []string{MatrixFile, PreparationFile, QuantilesFile, RanksFile, SlopesFile, ContextsFile, ZerosFile, InputFile, ProgrammesFile, ProgrammeGenesFile, RewiringFile}
	tableFiles    = inBothFormats(FindingsTable, RewiringTable, LinkTestsTable, ProgrammesTable, ProgrammeScoresTable, ScoresTable, EdgesTable, StrataTable, LeftOutTable, ChangesTable)
	topFiles      = slices.Concat(preparedFiles, tableFiles, []string{PlanFile, ComparisonFile, ReportFile, MethodsFile, RunNetworkFile, ManifestFile})
	// versionFiles are written only by a version. In any other folder, a file of such a name is the user's.
	versionFiles = append(inBothFormats(ChangesTable), InputFile, ComparisonFile)
	subsetFiles  = regexp.MustCompile(`^(subsets/[^/]+/((model|plain|validated)\.json|network\.graphml)|fits/[^/]+\.json)$`)
)

// addedFiles has the results that each method began to write. Beside an analysis from an earlier one, they are the user's.
var addedFiles = map[Method][]string{
	FindingsMethod: inBothFormats(FindingsTable),
	RewiringMethod: inBothFormats(RewiringTable, LinkTestsTable, ProgrammesTable, ProgrammeScoresTable),
	SymbolsMethod:  {MethodsFile, RunNetworkFile},
}

// isFromLaterMethod reports whether only a later method than this one writes a file.
func isFromLaterMethod(path string, method Method) bool {
	for later, paths := range addedFiles {
		if later > method && slices.Contains(paths, path) {
			return true
		}
	}
	return false
}

func inBothFormats(tables ...string) (paths []string) {
	for _, name := range tables {
		paths = append(paths, name+".parquet", name+".tsv")
	}
	return paths
}

// inLayout reports whether an analysis could write a file at this path of its folder.
// Only such files are ever replaced or deleted.
func inLayout(path string) bool {
	return slices.Contains(topFiles, path) || subsetFiles.MatchString(path)
}

// isTimed reports whether a file says how long some work took, so that it never comes out the same twice.
func isTimed(path string) bool { return path == PlanFile || strings.HasPrefix(path, "fits/") }

// Owns reports whether an analysis that is no version could write a file at this path of its folder.
func Owns(path string) bool { return inLayout(path) && !slices.Contains(versionFiles, path) }
