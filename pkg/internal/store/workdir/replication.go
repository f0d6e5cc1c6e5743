package workdir

import (
	"context"
	"encoding/json"
	"errors"
	"io/fs"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// The files of a replication, besides its ReportFile and its MethodsFile. The table is stored as Parquet and as TSV.
const (
	ReplicationTable = "replication"
	ReplicationFile  = "replication.json"
)

// IsReplicationFile reports whether a replication writes a file at this path of its folder.
func IsReplicationFile(path string) bool {
	return slices.Contains(append(inBothFormats(ReplicationTable), ReplicationFile, ReportFile, MethodsFile), path)
}

// Replication is replication.json, the last file of a replication.
type Replication struct {
	Header
	Version string `json:"version"`
	Commit  string `json:"commit,omitempty"`
	// Results is the folder of the analysis that was tested, and Analysis its fingerprint.
	Results  string             `json:"results"`
	Analysis string             `json:"analysis"`
	Input    Source             `json:"input"`
	Options  json.RawMessage    `json:"options"`
	Summary  ReplicationSummary `json:"summary"`
	Warnings []string           `json:"warnings"`
	Files    []File             `json:"files"`
}

// ReplicationSummary has the fields of pipeline.Replication, which documents them.
type ReplicationSummary struct {
	Output string `json:"-"`

	Samples       int `json:"samples"`
	SharedSamples int `json:"shared_samples"`

	Findings     int `json:"findings"`
	Tested       int `json:"tested"`
	Replicated   int `json:"replicated"`
	SameSign     int `json:"same_sign"`
	OppositeSign int `json:"opposite_sign"`
	WithFallback int `json:"with_fallback"`

	Strata           int `json:"strata"`
	StrataTested     int `json:"strata_tested"`
	StrataReplicated int `json:"strata_replicated"`

	Rewired           int      `json:"rewired"`
	RewiredTested     int      `json:"rewired_tested"`
	RewiredReplicated int      `json:"rewired_replicated"`
	TopRewired        []string `json:"top_rewired,omitempty"`

	Warnings      int      `json:"warnings"`
	TopReplicated []string `json:"top_replicated,omitempty"`
	TopReasons    []string `json:"top_reasons,omitempty"`
}

// RefuseAnalysis fails if the folder holds an analysis, whose report a replication would replace.
func (f Folder) RefuseAnalysis(ctx context.Context) error {
	if present, err := f.has(ctx, PlanFile); err != nil || !present {
		return err
	}
	return fault.Usagef("%s holds an analysis, whose %s would be replaced: choose another --output, such as a folder inside it", f.URI, ReportFile)
}

// WriteReplication writes some files and then their record. Without overwrite it replaces
// only the same replication, or files that hold those very bytes, as a killed run leaves them.
func (f Folder) WriteReplication(ctx context.Context, r *Replication, files []Pending, overwrite bool) error {
	var earlier Replication
	_, err := f.ReadJSON(ctx, ReplicationFile, &earlier)
	switch {
	case err != nil && !IsMissingOrCorrupt(err):
		return err
	case overwrite:
		err = f.Store.Delete(ctx, f.At(ReplicationFile))
	case err == nil && earlier.Fingerprint == r.Fingerprint: // an earlier release wrote fewer files
		isOurs := lists.Among(lists.Map(earlier.Files, func(file File) string { return file.Path }))
		err = f.refuseOtherFiles(ctx, slices.DeleteFunc(slices.Clone(files), func(file Pending) bool { return isOurs(file.Path) }))
	case errors.Is(err, fs.ErrNotExist):
		err = f.refuseOtherFiles(ctx, files)
	default:
		err = fault.Tag(fault.ErrOutputTaken, fault.Usagef("%s holds a different replication: choose another --output, or add --overwrite to replace it", f.URI))
	}
	if err != nil {
		return err
	}
	for _, file := range files {
		written, err := f.Put(ctx, file.Path, file.Content)
		if err != nil {
			return err
		}
		r.Files = append(r.Files, written)
	}
	_, err = f.Put(ctx, ReplicationFile, AsJSON(r))
	return err
}

func (f Folder) refuseOtherFiles(ctx context.Context, files []Pending) error {
	for _, file := range files {
		switch same, err := f.hasWritten(ctx, file); {
		case errors.Is(err, fs.ErrNotExist):
		case err != nil:
			return err
		case !same:
			return fault.Tag(fault.ErrOutputTaken, fault.Usagef("%s is in the way, and is not from this replication: choose another --output, or add --overwrite to replace it", f.At(file.Path)))
		}
	}
	return nil
}
