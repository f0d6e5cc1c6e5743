package pipeline

import (
	"context"

	"github.com/sggm-step/sggm-step/pkg/internal/store/storage"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
)

// ReadReport returns report.html from the folder of a finished analysis or replication.
func (r *Runner) ReadReport(ctx context.Context, folder string) ([]byte, error) {
	return storage.ReadAll(ctx, r.store(), storage.Join(folder, workdir.ReportFile))
}
