package pipeline

import (
	"math"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/input/quality"
	"github.com/sggm-step/sggm-step/pkg/internal/links/findings"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/dataset"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/design"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/subsets"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
)

// survey is what prepare finds out about the measurements and the design of a study. It is nil for a method without caveats.
type survey struct {
	// counts is nil for other values.
	counts *quality.Counts
	scale  findings.Scale
}

// newSurvey needs the samples of the analysis, and the values as they were read.
func newSurvey(d *dataset.Dataset, o Options, method workdir.Method, chooser *subsets.Chooser) *survey {
	if method < workdir.CaveatsMethod {
		return nil
	}
	s := &survey{counts: quality.FindCounts(d.Matrix, o.Preprocess.Transform == expression.MethodLog2)}
	chooser.Survey(s.counts)
	return s
}

// measure settles the scale. It needs all genes, normalized.
func (s *survey) measure(d *dataset.Dataset, recipe *expression.Recipe) {
	switch {
	case s == nil:
	case s.counts == nil:
		s.scale.OnAbove, s.scale.Background = quality.HighLevel(d.Matrix), quality.Background(d.Matrix)
	case s.counts.AreLogs || recipe.Transform == expression.MethodLog2:
		s.scale.OffBelow, s.scale.AreLogs = math.Log2(s.counts.OffBelow()+1), true
	default:
		s.scale.OffBelow = s.counts.OffBelow()
	}
}

// librarySizes returns nil unless the values are read counts.
func (s *survey) librarySizes() []float64 {
	if s == nil || s.counts == nil {
		return nil
	}
	return s.counts.Sizes
}

// warn needs the genes as they will be tested.
func (s *survey) warn(d *dataset.Dataset, recipe *expression.Recipe) {
	if s != nil {
		warnOfDependence(d)
		design.WarnOfConfounding(d)
		design.WarnOfUnnormalized(d, s.librarySizes(), recipe)
		design.WarnOfDepth(d, s.librarySizes())
	}
}

// warnOfDependence warns if the samples are not independent and the tests take them to be, or if the subjects are few.
func warnOfDependence(d *dataset.Dataset) {
	design.WarnOfSmallLevels(d)
	design.WarnOfRepeats(d)
	switch n := d.CountSubjects(); {
	case n == 0:
	case n < findings.MinGroup:
		d.Remarks.Warn("too few subjects for any test: there are %d, and each group needs %d", n, findings.MinGroup)
	case n < 2*findings.MinGroup:
		d.Remarks.Warn("too few subjects to compare groups of them: there are %d, and each group needs %d; only a context that varies within subjects can be tested, and only a large change will show", n, findings.MinGroup)
	}
}
