// Package dataset takes a user's matrix and sample sheet through preprocessing.
// The steps themselves are in expression. This package reads the files, matches
// names, and tells the user what it left out and what looks wrong.
package dataset

import (
	"context"
	"log/slog"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/table"
	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/support/remarks"
)

// Reader reads a matrix, and later its sample sheet.
type Reader struct {
	Store   storage.Store
	Options table.Options
	Log     *slog.Logger
	Threads int
}

// Dataset is a matrix with the remarks made on it so far.
type Dataset struct {
	*expression.Matrix
	URI         string
	Description *table.Description
	Remarks     remarks.List
	Threads     int
	// Covariates and Contexts are the columns of the sample sheets, once MatchSamples has read them.
	Covariates, Contexts []expression.Covariate
	// Subjects is the column of Steps.SubjectColumn, if there is one. Groupings are all other columns of the sheets, used or not, as labels.
	Subjects  expression.Covariate
	Groupings []expression.Covariate
	// Symbols has the known ones by id, once NameGenes has settled them.
	Symbols map[string]string

	reader Reader
}

// Read parses a matrix and logs how it was understood. wanted names the genes that the user asked for.
func (r Reader) Read(ctx context.Context, uri string, wanted []string) (*Dataset, error) {
	m, description, err := table.Read(ctx, r.Store, uri, r.Options, wanted)
	if err != nil {
		return nil, err
	}
	r.Log.Info("read the matrix", "format", description.Format, "genes", description.Genes, "samples", description.Samples,
		"missing", description.Missing, "genes_in", description.GenesIn, "because", strings.Join(description.Evidence, "; "))
	d := &Dataset{Matrix: m, URI: uri, Description: description, Threads: r.Threads, reader: r}
	d.Remarks = remarks.List{Log: r.Log, LeftOut: slices.Concat(description.IgnoredColumns, description.LeftOut)}
	for _, warning := range description.Warnings {
		d.Remarks.Warn("%s", warning)
	}
	return d, nil
}
