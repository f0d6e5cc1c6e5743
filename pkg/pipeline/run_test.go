package pipeline

import (
	"crypto/sha256"
	"encoding/xml"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/tabletest"
	"github.com/sggm-step/sggm-step/pkg/internal/prepare/subsets"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
)

func fileOf(path, text string) workdir.File {
	return workdir.File{Path: path, Bytes: int64(len(text)), SHA256: fmt.Sprintf("%x", sha256.Sum256([]byte(text)))}
}

// graphML is what the tests read of a network.
type graphML struct {
	XMLName xml.Name `xml:"http://graphml.graphdrawing.org/xmlns graphml"`
	Keys    []struct {
		ID   string `xml:"id,attr"`
		For  string `xml:"for,attr"`
		Type string `xml:"attr.type,attr"`
	} `xml:"http://graphml.graphdrawing.org/xmlns key"`
	Graph struct {
		Nodes []xmlElement `xml:"node"`
		Edges []xmlElement `xml:"edge"`
	} `xml:"graph"`
}

type xmlElement struct {
	Data []xmlData `xml:"data"`
}

type xmlData struct {
	Key   string `xml:"key,attr"`
	Value string `xml:",chardata"`
}

func TestRunFindsPlantedStrataAndStatesThem(t *testing.T) {
	job := quickJob(t, triangles(3, 400), threeSets)
	var last Progress
	r := Runner{Progress: func(p Progress) {
		if p.Share < last.Share || p.Done < last.Done {
			t.Errorf("the progress went back from %+v to %+v", last, p)
		}
		last = p
	}}
	summary, err := r.Run(t.Context(), job)
	must(t, err)
	if last != (Progress{Done: 3, Total: 3, Share: 1}) {
		t.Errorf("the progress ended at %+v", last)
	}
	checkColumn(t, job.Output, "scores", "subset", "first", "second", "third")
	checkColumn(t, job.Output, "scores", "genes", "3", "4", "3")
	for group := range 3 {
		n := strconv.Itoa(group)
		if !slices.ContainsFunc(rowsOf(t, job.Output, "strata"), func(row map[string]string) bool {
			return row["a"] == "A"+n && row["b"] == "B"+n && strings.Contains(row["condition"], "C"+n) && row["supported"] == "true" &&
				math.Abs(parse[float64](t, row["partial_correlation_inside"])) < 0.15 && parse[float64](t, row["partial_correlation_outside"]) > 0.85
		}) {
			t.Errorf("the stratum of triangle %d is not supported in:\n%s", group, load(t, job.Output, "strata.tsv"))
		}
		checkHolds(t, strings.Join(summary.Lines(), "\n"), "A"+n+" and B"+n+" are linked", "except where C"+n+" is")
	}

	files := tree(t, job.Output)
	m := parse[workdir.Manifest](t, files[workdir.ManifestFile])
	if want := fileOf("", load(t, job.Input)); m.Input.SHA256 != want.SHA256 {
		t.Errorf("the manifest has the input digest %s, want %s", m.Input.SHA256, want.SHA256)
	}
	for _, f := range m.Files {
		if fileOf(f.Path, files[f.Path]) != f {
			t.Errorf("the manifest is wrong about %s", f.Path)
		}
		delete(files, f.Path)
	}
	if rest := slices.Collect(maps.Keys(files)); !slices.Equal(rest, []string{workdir.ManifestFile}) {
		t.Errorf("the manifest leaves out %v", rest)
	}
}

func TestTablesHaveTheirColumnsEvenWhenEmpty(t *testing.T) {
	job := quickJob(t, triangles(1, 100), "")
	job.Options.Search.NoStrata = true
	run(t, job)
	for name, columns := range map[string]string{
		"scores":   "subset genes samples edges strata score plain_score log_likelihood parameters",
		"edges":    "subset a b partial_correlation stratified posterior stability",
		"strata":   "subset a b condition samples_inside partial_correlation_inside partial_correlation_outside gain p_value q_value stability",
		"left_out": "kind name subset reason",
	} {
		stored := tabletest.ResultTable(t, []byte(load(t, job.Output, name+".parquet")))
		var names []string
		for _, column := range stored {
			names = append(names, column.Name)
		}
		header, _, _ := strings.Cut(load(t, job.Output, name+".tsv"), "\n")
		if header != strings.Join(names, "\t") || !strings.HasPrefix(strings.Join(names, " "), columns) {
			t.Errorf("%s has the columns %q in TSV and %q in Parquet, want %q first", name, header, names, columns)
		}
	}
	checkColumn(t, job.Output, "scores", "subset", "all")
	checkColumn(t, job.Output, "scores", "strata", "0")
}

func TestThreadsAndShardsChangeNoResult(t *testing.T) {
	job := quickJob(t, triangles(34, 60), "")
	job.Options.Subsets.Top, job.Options.Subsets.SubsetSize, job.Options.Evidence.Resamples = 30, 6, 2
	_, err := (&Runner{Threads: 1}).Run(t.Context(), job)
	must(t, err)
	want := tree(t, job.Output)
	if slices.Contains(columnOf(t, job.Output, "edges", "stability"), "") {
		t.Error("an edge has no stability, in spite of the resamples")
	}

	for _, shards := range []int{1, 3, 500} {
		job.Output, job.Shards = t.TempDir(), shards
		r := Runner{Threads: 4}
		prepared, err := r.Prepare(t.Context(), job)
		must(t, err)
		if prepared.Shards != min(shards, prepared.Subsets) || prepared.Subsets < 5 {
			t.Fatalf("asking for %d shards gave %+v", shards, prepared)
		}
		for shard := prepared.Shards - 1; shard >= 0; shard-- {
			_, err := r.Merge(t.Context(), job.Output)
			checkFails(t, err, 3, "lacks", "--shard")
			must(t, r.Fit(t.Context(), job.Output, shard))
		}
		checkFails(t, r.Fit(t.Context(), job.Output, prepared.Shards), 2, "--shard must be from 0")
		_, err = r.Merge(t.Context(), job.Output)
		must(t, err)
		checkSameResults(t, tree(t, job.Output), want)
	}
}

func TestHostileNamesStayText(t *testing.T) {
	m := triangles(1, 400)
	m.Genes = []string{"=SUM(A1)", `<script>alert("x")</script>`, "../x & y"}
	genes := strings.Join(m.Genes, "\t")
	job := quickJob(t, m, "../../escape\t\t"+genes+"\n=cmd()\t\t"+genes+"\n")
	run(t, job)

	networks := 0
	for path, text := range tree(t, filepath.Dir(job.Output)) {
		if path, inside := strings.CutPrefix(path, "out/"); !inside || !workdir.Owns(path) {
			t.Errorf("%s is not a file of the analysis", path)
		}
		switch filepath.Ext(path) {
		case ".tsv":
			if strings.Contains(text, "\t=") || strings.Contains(text, "\n=") || strings.Contains(text, `"=`) {
				t.Errorf("%s has a cell that a spreadsheet would run:\n%s", path, text)
			}
		case ".html":
			if strings.Contains(text, "<script>alert") {
				t.Error("a name became markup in the report")
			}
		case ".graphml":
			networks++
			var doc graphML
			must(t, xml.Unmarshal([]byte(text), &doc))
			for v, node := range doc.Graph.Nodes {
				if node.Data[0] != (xmlData{"name", m.Genes[v]}) {
					t.Errorf("node %d is %+v", v, node)
				}
			}
		}
	}
	if networks != 3 {
		t.Errorf("found %d networks, want one for each subset and one for the run", networks)
	}
}

func TestGraphMLDeclaresAndFillsItsAttributes(t *testing.T) {
	job := quickJob(t, triangles(1, 400), "")
	run(t, job)
	var doc graphML
	must(t, xml.Unmarshal([]byte(load(t, job.Output, workdir.NetworkFile(subsets.AllGenes))), &doc))
	types := map[string]string{}
	for _, key := range doc.Keys {
		if types[key.ID] != "" {
			t.Errorf("the key %s is declared twice", key.ID)
		}
		types[key.ID] = key.For + " " + key.Type
	}
	edges := modelOf(t, job.Output, subsets.AllGenes).Edges
	if len(doc.Graph.Edges) != 3 || len(doc.Graph.Nodes) != 3 || len(edges[0].Stratum) == 0 {
		t.Fatalf("want a triangle whose first edge is stratified, got %+v", doc.Graph)
	}
	for i, e := range doc.Graph.Edges {
		values := map[string]string{}
		for _, data := range e.Data {
			values[data.Key] = data.Value
			if _, err := strconv.ParseFloat(data.Value, 64); !strings.HasPrefix(types[data.Key], "edge") || types[data.Key] == "edge double" && err != nil {
				t.Errorf("%+v does not fit its key %q", data, types[data.Key])
			}
		}
		stratified := len(edges[i].Stratum) > 0
		if values["condition"] != edges[i].Condition() || values["stratified"] != strconv.FormatBool(stratified) || (values["q_value"] != "") != stratified ||
			values["partial_correlation"] != strconv.FormatFloat(edges[i].PartialCorrelation, 'g', -1, 64) {
			t.Errorf("edge %d has %v", i, values)
		}
	}
}

func TestShareThreads(t *testing.T) {
	if got := shareThreads([]float64{90, 1, 1, 1, 1, 1, 1}, 4); !slices.Equal(got, []int{4, 1, 1, 1, 2, 2, 4}) {
		t.Errorf("got %v", got)
	}
}
