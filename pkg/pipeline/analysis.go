package pipeline

import (
	"context"
	"encoding/json"
	"errors"
	"time"

	"github.com/sggm-step/sggm-step/pkg/internal/store/series"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
)

// analysis is a prepared analysis, which is what fit and merge start from.
type analysis struct {
	folder  workdir.Folder
	plan    *workdir.Plan
	options Options
}

// openAnalysis decodes the options of a stored plan, and checks those that the later stages use.
func openAnalysis(folder workdir.Folder, plan *workdir.Plan) (*analysis, error) {
	a := &analysis{folder: folder, plan: plan}
	err := json.Unmarshal(plan.Options, &a.options)
	if err == nil {
		err = errors.Join(a.options.Search.validate(), a.options.Evidence.validate(), a.options.Findings.validate(), plan.CheckUnaltered())
	}
	if err != nil {
		return nil, folder.DamagedPlan(err)
	}
	return a, nil
}

func (r *Runner) folder(uri string) workdir.Folder {
	return workdir.Folder{Store: r.store(), URI: uri, Log: r.log()}
}

// locate opens the analysis that Prepare left in output.
func (r *Runner) locate(ctx context.Context, output string) (*analysis, error) {
	if err := requiredURI("output", output); err != nil {
		return nil, err
	}
	folder, plan, err := series.Locate(ctx, r.folder(output))
	if err != nil {
		return nil, err
	}
	return openAnalysis(folder, plan)
}

func secondsSince(start time.Time) float64 { return float64(time.Since(start).Microseconds()) / 1e6 }
