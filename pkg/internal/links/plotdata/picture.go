// Package plotdata boils the data down to what the report's plots show. An
// analysis stores the result, so the report is drawn without the data, and the
// JSON of these types is part of the stored format.
package plotdata

import (
	"maps"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/ranks"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/regress"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/gaps"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

const (
	// maxPoints is the most samples in one scatter plot.
	maxPoints = 400
	// stepsPerDeviation is the resolution of a stored residual. The page's script has it too.
	stepsPerDeviation = 25
	// maxProfiles is the most profiles of one stratum, and maxWindows the most windows in one.
	maxProfiles = 4
	maxWindows  = 30
)

// Picture holds what the page needs to draw one stratum without the data.
type Picture struct {
	Edge int `json:"edge"` // index in the model's Edges
	// Inside and Outside are the standardised residuals of the edge's ends, given
	// their common neighbours: two bytes a sample, each 128 + stepsPerDeviation * z.
	Inside   []byte    `json:"inside"`
	Outside  []byte    `json:"outside"`
	Profiles []Profile `json:"profiles"`
}

// Profile is an edge's partial correlation in a window that slides along a context gene.
type Profile struct {
	Gene string `json:"gene"`
	// Among is the condition on other genes that the profile's samples meet.
	// Only among those does Gene decide whether a sample is in the stratum.
	Among   []string        `json:"among,omitempty"`
	Samples int             `json:"samples"`
	Stratum []sggm.Interval `json:"stratum"`
	// Window is the number of samples in a window, and Error the standard error of atanh r in one.
	Window int     `json:"window"`
	Error  float64 `json:"error"`
	// At[i] is the gene's median in window i, and R[i] the partial correlation there.
	At []float64 `json:"at"`
	R  []float64 `json:"r"`
}

// Wording gives a profile's Among: that its samples meet some bounds and, with otherBoxes, lie in no other box of the stratum.
type Wording func(rest sggm.Box, otherBoxes bool) []string

// Pictures returns a picture of each stratum of a model that was fitted to data. It draws only measured values.
func Pictures(data sggm.Data, model *sggm.Model, among Wording) ([]Picture, error) {
	candidates, err := model.Eligible()
	if err != nil {
		return nil, err
	}
	var pictures []Picture
	index := gaps.NewIndex(data)
	for _, c := range candidates {
		edge := model.Edges[c.Edge]
		if len(edge.Stratum) == 0 {
			continue
		}
		names := append([]string{edge.A, edge.B}, c.Neighbours...)
		clique, _, err := gaps.Measured(index.Narrow(names), names)
		if err != nil {
			return nil, err
		}
		inside, err := edge.Inside(clique)
		if err != nil {
			return nil, err
		}
		picture := Picture{
			Edge:    c.Edge,
			Inside:  cloud(clique, samplesWhere(clique, func(s int) bool { return inside[s] })),
			Outside: cloud(clique, samplesWhere(clique, func(s int) bool { return !inside[s] })),
		}
		if picture.Profiles, err = profiles(clique, edge.Stratum, among); err != nil {
			return nil, err
		}
		pictures = append(pictures, picture)
	}
	return pictures, nil
}

func samplesWhere(data sggm.Data, holds func(sample int) bool) []int {
	samples := make([]int, 0, data.Samples())
	for s := range data.Samples() {
		if holds(s) {
			samples = append(samples, s)
		}
	}
	return samples
}

// residuals regresses the clique's first two genes on its others, in some
// samples. Their dot product is the partial correlation there.
func residuals(clique sggm.Data, samples []int) (u, v []float64, ok bool) {
	columns := make([][]float64, len(clique.Columns))
	for i, column := range clique.Columns {
		columns[i] = lists.Pick(column, samples)
	}
	basis := regress.On(columns[2:]...)
	u, okU := basis.Residual(columns[0])
	v, okV := basis.Residual(columns[1])
	return u, v, okU && okV
}

// ResidualByte encodes a standardised residual for a scatter plot.
func ResidualByte(z float64) byte {
	return byte(128 + max(-127, min(127, math.Round(stepsPerDeviation*z))))
}

// cloud is empty if the samples leave a gene no residual. The table strata then has no correlation for them either.
func cloud(clique sggm.Data, samples []int) []byte {
	u, v, ok := residuals(clique, samples)
	if !ok {
		return nil
	}
	scale := math.Sqrt(float64(len(u)))
	count := min(len(u), maxPoints)
	points := make([]byte, 0, 2*count)
	for i := range count {
		s := i * len(u) / count
		points = append(points, ResidualByte(scale*u[s]), ResidualByte(scale*v[s]))
	}
	return points
}

// profiles returns a profile along each gene that a box bounds. Boxes that
// differ in that gene alone share one.
func profiles(clique sggm.Data, stratum []sggm.Box, among Wording) ([]Profile, error) {
	var found []Profile
	for i, box := range stratum {
		for _, gene := range strata.BoundedGenes(box) {
			rest := without(box, gene)
			alike := func(other sggm.Box) bool { return maps.Equal(without(other, gene), rest) }
			if len(found) == maxProfiles || slices.ContainsFunc(stratum[:i], alike) {
				continue
			}
			profile := Profile{Gene: gene}
			var others []sggm.Box
			for _, other := range stratum {
				if alike(other) {
					profile.Stratum = append(profile.Stratum, other[gene])
				} else {
					others = append(others, other)
				}
			}
			meets, err := sggm.Edge{Stratum: []sggm.Box{rest}}.Inside(clique)
			if err != nil {
				return nil, err
			}
			elsewhere, err := sggm.Edge{Stratum: others}.Inside(clique)
			if err != nil {
				return nil, err
			}
			profile.Among = among(rest, len(others) > 0)
			if profile.slide(clique, samplesWhere(clique, func(s int) bool { return meets[s] && !elsewhere[s] })) {
				found = append(found, profile)
			}
		}
	}
	return found, nil
}

// without returns the bounds that a box sets on the genes other than one.
func without(box sggm.Box, gene string) sggm.Box {
	rest := sggm.Box{}
	for _, other := range strata.BoundedGenes(box) {
		if other != gene {
			rest[other] = box[other]
		}
	}
	return rest
}

// slide measures the windows, and reports whether there are enough to draw a line.
func (p *Profile) slide(clique sggm.Data, samples []int) bool {
	x := clique.Columns[slices.Index(clique.Names, p.Gene)]
	samples = lists.Pick(samples, ranks.Ascending(lists.Pick(x, samples)))
	lost := len(clique.Columns) + 1 // degrees of freedom
	p.Samples = len(samples)
	p.Window = max(lost+8, min(p.Samples/4, int(2.5*math.Sqrt(float64(p.Samples)))))
	p.Error = significant(1/math.Sqrt(float64(p.Window-lost)), 3)
	starts := p.Samples - p.Window + 1
	windows := min(starts, maxWindows)
	for w := 0; windows > 1 && w < windows; w++ {
		window := samples[w*(starts-1)/(windows-1):][:p.Window]
		if u, v, ok := residuals(clique, window); ok {
			p.At = append(p.At, significant(x[window[p.Window/2]], 6))
			p.R = append(p.R, math.Round(100*floats.Dot(u, v))/100)
		}
	}
	return len(p.At) > 1
}

// significant rounds x, which keeps the page small.
func significant(x float64, digits int) float64 {
	rounded, err := strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
	if err != nil {
		return x // rounding would pass the largest number
	}
	return rounded
}
