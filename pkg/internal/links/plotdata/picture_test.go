package plotdata

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/stat"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/scenario"
	"github.com/sggm-step/sggm-step/pkg/internal/output/sentences"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

func check[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

var inf = math.Inf(1)

func above(bound float64) sggm.Interval { return sggm.Interval{Low: bound, High: inf} }
func below(bound float64) sggm.Interval { return sggm.Interval{Low: -inf, High: bound} }

func clique(t testing.TB, data sggm.Data, stratum ...sggm.Box) *sggm.Model {
	return check(scenario.FitClique(t.Context(), data, stratum...))(t)
}

func TestCloudsHaveTheCorrelationsThatTheSentenceStates(t *testing.T) {
	data := scenario.Positive.Draw("", 500, 2, rand.New(rand.NewPCG(1, 1)))
	model := clique(t, data, sggm.Box{"C": above(0)})
	picture, contrast := check(Pictures(data, model, sentences.Among))(t)[0], model.Edges[0].Contrast
	for want, points := range map[float64][]byte{*contrast.Inside: picture.Inside, *contrast.Outside: picture.Outside} {
		var u, v []float64
		for i := 0; i < len(points); i += 2 {
			u, v = append(u, float64(points[i])), append(v, float64(points[i+1]))
		}
		if r := stat.Correlation(u, v, nil); math.Abs(r-want) > 0.005 {
			t.Errorf("the cloud has r = %g, want %g", r, want)
		}
		if deviation := stat.StdDev(u, nil) / stepsPerDeviation; math.Abs(deviation-1) > 0.01 {
			t.Errorf("the cloud's standard deviation is %g", deviation)
		}
	}
}

func TestProfilesOfAUnionShowEachStep(t *testing.T) {
	data := scenario.Union.Draw("", 40000, 2, rand.New(rand.NewPCG(1, 1)))
	picture := check(Pictures(data, clique(t, data, sggm.Box{"C": above(0.4)}, sggm.Box{"D": above(0.4)}), sentences.Among))(t)[0]
	if len(picture.Profiles) != 2 || len(picture.Inside) != 2*maxPoints {
		t.Fatalf("got %d profiles and %d points", len(picture.Profiles), len(picture.Inside)/2)
	}
	for _, p := range picture.Profiles {
		for w, at := range p.At {
			want := 0.5
			if at > 0.4 {
				want = 0
			}
			if math.Abs(at-0.4) > 0.05 && math.Abs(math.Atanh(p.R[w])-math.Atanh(want)) > 4*p.Error {
				t.Errorf("at %s = %g, r = %g, want %g", p.Gene, at, p.R[w], want)
			}
		}
	}
}

func TestWhichProfilesAStratumGets(t *testing.T) {
	data := scenario.Gaussian.Draw("", 400, 2, rand.New(rand.NewPCG(1, 1)))
	for _, c := range []struct {
		stratum []sggm.Box
		want    []string
	}{
		{[]sggm.Box{{"C": below(-1)}, {"C": above(1)}}, []string{"C[[null,-1],[1,null]] "}},
		{[]sggm.Box{{"C": above(0), "D": below(1)}}, []string{"C[[0,null]] D is below 1", "D[[null,1]] C is above 0"}},
		{[]sggm.Box{{"C": above(1)}, {"D": above(9)}}, []string{"C[[1,null]] no other part of the condition holds", "D[[9,null]] no other part of the condition holds"}},
		{[]sggm.Box{{"C": above(9), "D": above(0)}}, []string{"C[[9,null]] D is above 0"}},
	} {
		var got []string
		for _, p := range check(profiles(data, c.stratum, sentences.Among))(t) {
			got = append(got, p.Gene+string(check(json.Marshal(p.Stratum))(t))+" "+strings.Join(p.Among, ""))
		}
		if diff := cmp.Diff(c.want, got); diff != "" {
			t.Error(diff)
		}
	}
}

// Shards store pictures for merge, so this encoding has to stay readable.
func TestStoredPictureOpensWhole(t *testing.T) {
	const stored = `{"edge":2,"inside":"gJk=","outside":"Z4A=","profiles":[{"gene":"C","among":["","D"," is below 1"],
		"samples":90,"stratum":[[0.5,null]],"window":22,"error":0.24,"at":[-1,1],"r":[0.6,0.02]}]}`
	var got Picture
	if err := json.Unmarshal([]byte(stored), &got); err != nil {
		t.Fatal(err)
	}
	want := Picture{Edge: 2, Inside: []byte{128, 153}, Outside: []byte{103, 128}, Profiles: []Profile{{
		Gene: "C", Among: []string{"", "D", " is below 1"}, Samples: 90, Stratum: []sggm.Interval{above(0.5)},
		Window: 22, Error: 0.24, At: []float64{-1, 1}, R: []float64{0.6, 0.02},
	}}}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}
