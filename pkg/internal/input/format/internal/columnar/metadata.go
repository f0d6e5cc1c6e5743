// Package columnar holds what the Parquet and Arrow formats have in common.
package columnar

import (
	"encoding/json"
	"regexp"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
)

// LayoutKey marks, in a file's metadata, a matrix that sggm-step wrote: its first
// column holds ids and every other one values. The key's value says where the genes are.
const LayoutKey = "sggm-step.genes_in"

var pandasIndex = regexp.MustCompile(`^__(index_level_\d+|null_dask_index)__$`)

// ApplyMetadata takes in what pandas, or sggm-step, noted about the columns.
func ApplyMetadata(f *frame.Frame, value func(key string) string) {
	var pandas struct {
		Index []any `json:"index_columns"` // names, or descriptions of ranges that are not stored
	}
	if json.Unmarshal([]byte(value("pandas")), &pandas) != nil {
		pandas.Index = nil
	}
	for c := range f.Columns {
		col := &f.Columns[c]
		col.AutoNamed = pandasIndex.MatchString(col.Name)
		col.IsIndex = col.AutoNamed || slices.Contains(pandas.Index, any(col.Name))
	}
	if side := value(LayoutKey); (side == frame.InRows || side == frame.InColumns) && len(f.Columns) > 0 && f.Columns[0].Kind == frame.Text {
		f.Declared, f.Verbatim = frame.Declaration{GenesIn: side, Why: "sggm-step wrote the file, with genes in " + side}, true
	}
}
