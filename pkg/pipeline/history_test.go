package pipeline

import (
	"encoding/binary"
	"encoding/json"
	"log/slog"
	"maps"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/store/series"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
)

// alter changes the first digit that follows a text in a file. The file keeps its size, and JSON stays valid.
func alter(t *testing.T, path, after string) {
	t.Helper()
	text := []byte(load(t, path))
	match := regexp.MustCompile(`(?s)` + regexp.QuoteMeta(after) + `.*?[2-9]`).FindIndex(text)
	if match == nil {
		t.Fatalf("%s has no digit after %q", path, after)
	}
	text[match[1]-1] ^= 1
	must(t, os.WriteFile(path, text, 0o644))
}

func remove(t *testing.T, folder string, names ...string) {
	t.Helper()
	for _, name := range names {
		must(t, os.Remove(filepath.Join(folder, name)))
	}
}

// runLogged also returns what the run logged.
func runLogged(t *testing.T, job Job) (*Summary, string) {
	t.Helper()
	var log strings.Builder
	s, err := (&Runner{Log: slog.New(slog.NewTextHandler(&log, nil))}).Run(t.Context(), job)
	must(t, err)
	return s, log.String()
}

// threeVersions is a series in which the second version has a new and a lost finding.
type threeVersions struct {
	jobs    [3]Job
	folders [3]string
}

func newThreeVersions(t *testing.T) (s threeVersions) {
	job := seriesJob(t)
	for i, samples := range []int{300, 712, 750} {
		s.jobs[i] = next(t, job, patients(0, samples, always(0.8), switching(0, 0.9), switching(0.8, -0.6)))
		s.folders[i] = run(t, s.jobs[i]).Output
	}
	return s
}

func (s threeVersions) copied(t *testing.T) threeVersions {
	output := t.TempDir()
	must(t, os.CopyFS(output, os.DirFS(s.jobs[0].Output)))
	for i := range s.jobs {
		s.jobs[i].Output, s.folders[i] = output, filepath.Join(output, filepath.Base(s.folders[i]))
	}
	return s
}

// withoutRecords makes the versions as they were before comparisons were stored, and files sealed.
func (s threeVersions) withoutRecords(t *testing.T) threeVersions {
	s = s.copied(t)
	for _, folder := range s.folders {
		m := parse[workdir.Manifest](t, load(t, folder, workdir.ManifestFile))
		m.Files = slices.DeleteFunc(m.Files, func(f workdir.File) bool { return f.Path == workdir.ComparisonFile })
		remove(t, folder, workdir.ComparisonFile)
		text, err := json.Marshal(m)
		must(t, err)
		must(t, os.WriteFile(filepath.Join(folder, workdir.ManifestFile), text, 0o644))
	}
	return s
}

// checkRestored wants the same results, and a manifest that tells the same story.
func checkRestored(t *testing.T, folder string, want map[string]string) {
	t.Helper()
	got := tree(t, folder)
	checkSameResults(t, got, want)
	now, then := parse[workdir.Manifest](t, got[workdir.ManifestFile]), parse[workdir.Manifest](t, want[workdir.ManifestFile])
	if diff := cmp.Diff([]any{then.Earlier, then.Summary, then.Warnings, false}, []any{now.Earlier, now.Summary, now.Warnings, now.UnderRepair}); diff != "" {
		t.Errorf("the manifest (-before +after):\n%s", diff)
	}
}

func TestARepairOfAnyFileOfAVersionGivesItsOriginalBytes(t *testing.T) {
	whole := newThreeVersions(t)
	for version := range 2 {
		want := tree(t, whole.folders[version])
		for i, name := range slices.Sorted(maps.Keys(want)) {
			for k, damage := range []string{"lost", "cut short", "altered"} {
				t.Run(name+" "+damage, func(t *testing.T) {
					s := whole.copied(t)
					job, path := s.jobs[version], filepath.Join(s.folders[version], name)
					switch damage {
					case "lost":
						must(t, os.Remove(path))
					case "cut short":
						must(t, os.Truncate(path, 10))
					default:
						spoil(t, path)
						job.Overwrite = true
					}
					if version > 0 && name != workdir.ComparisonFile {
						must(t, os.RemoveAll(s.folders[0]))
					}
					if (i+k)%2 == 0 {
						remove(t, job.Output, series.OrderFile)
					}
					if (i+k)%3 == 0 {
						runInStages(t, job)
					} else if again := run(t, job); again.NewFindings != 0 {
						t.Errorf("the repair announces %d findings", again.NewFindings)
					}
					checkRestored(t, s.folders[version], want)
				})
			}
		}
	}
}

func TestARepairOfATableGivesTheOriginalManifest(t *testing.T) {
	s := newThreeVersions(t)
	want := tree(t, s.folders[1])
	must(t, os.RemoveAll(s.folders[0]))
	remove(t, s.folders[1], "edges.tsv", "changes.tsv", "changes.parquet", workdir.ReportFile)
	if run(t, s.jobs[1]); !maps.Equal(tree(t, s.folders[1]), want) {
		t.Error("a file differs")
	}

	// Neither the loss of both files that confirm the others, nor a repair through the version's own folder, costs the comparison.
	remove(t, s.folders[1], workdir.PlanFile, workdir.ManifestFile)
	checkRestored(t, run(t, s.jobs[1]).Output, want)
	remove(t, s.folders[1], workdir.MatrixFile)
	job := s.jobs[1]
	job.Output, job.Versioned = s.folders[1], false
	checkRestored(t, run(t, job).Output, want)
}

func TestARepairThatIsKilledAnywhereStillRestores(t *testing.T) {
	whole := newThreeVersions(t)
	want := tree(t, whole.folders[1])
	must(t, os.RemoveAll(whole.folders[0]))
	remove(t, whole.folders[1], workdir.MatrixFile, workdir.FitFile("all"), "changes.tsv")
	for budget, done := 0, false; !done; budget++ {
		s := whole.copied(t)
		_, err := runWithin(t, s.jobs[1], budget)
		done = err == nil
		checkRestored(t, run(t, s.jobs[1]).Output, want)
	}
}

func TestAVersionWithoutARecordIsNeverComparedWithItsSuccessor(t *testing.T) {
	whole := newThreeVersions(t)
	for version := range 2 {
		for _, losesOrder := range []bool{false, true} {
			s := whole.withoutRecords(t)
			must(t, os.Truncate(filepath.Join(s.folders[version], workdir.ManifestFile), 100))
			if losesOrder {
				remove(t, s.jobs[0].Output, series.OrderFile)
			}
			again, log := runLogged(t, s.jobs[version])
			checkHolds(t, log, "damaged", workdir.ManifestFile)
			if checkRestored(t, again.Output, tree(t, whole.folders[version])); again.NewFindings != 0 {
				t.Errorf("the repair announces %d findings", again.NewFindings)
			}
		}
	}
}

func TestAComparisonThatCannotBeMadeAgainIsKeptOrNamed(t *testing.T) {
	whole := newThreeVersions(t)
	want := tree(t, whole.folders[1])
	for lost, warning := range map[string]string{
		"edges.tsv":            "",
		workdir.MatrixFile:     "",
		workdir.FitFile("all"): "",
		"changes.parquet":      "could not restore the original content of changes.parquet",
		workdir.ReportFile:     "could not restore the original content of report.html",
		workdir.ManifestFile:   "could not restore the summary of the changes",
	} {
		s := whole.withoutRecords(t)
		must(t, os.RemoveAll(s.folders[0]))
		remove(t, s.folders[1], lost)
		again, log := runLogged(t, s.jobs[1])
		got, warnings := tree(t, again.Output), warningsOf(t, again.Output)
		checkHolds(t, log, warning)
		checkHolds(t, warnings, warning)
		if got["changes.tsv"] != want["changes.tsv"] || warning == "" && (warnings != "" || got[workdir.ReportFile] != want[workdir.ReportFile]) {
			t.Errorf("without %s, the table changes or the report was replaced; the warnings are %q", lost, warnings)
		}
		if lost != workdir.ManifestFile {
			checkHolds(t, again.Changes, "412 samples added; 1 new finding, 1 lost")
		}
		if !run(t, s.jobs[1]).Reused {
			t.Errorf("without %s, the repair is not the end of it", lost)
		}
	}
}

func TestAVersionThatIsPassedOverIsNamed(t *testing.T) {
	s := newThreeVersions(t)
	must(t, os.RemoveAll(s.folders[2]))
	fourth, log := runLogged(t, next(t, s.jobs[0], patients(0, 760, always(0.8))))
	checkComparedWith(t, fourth, &Summary{Output: s.folders[1]})
	checkHolds(t, strings.Join(fourth.Differences, "\n"), filepath.Base(s.folders[2])+", is gone")
	checkHolds(t, log, "an older one is compared")
}

func TestAnAlteredOrderOrPointerIsNotBelieved(t *testing.T) {
	s := newThreeVersions(t)
	latest := filepath.Base(s.folders[2])
	for _, name := range []string{series.OrderFile, series.LatestFile} {
		path := filepath.Join(s.jobs[0].Output, name)
		must(t, os.WriteFile(path, []byte(strings.Replace(load(t, path), latest, strings.Repeat("0", len(latest)), 1)), 0o644))
	}
	fourth, log := runLogged(t, next(t, s.jobs[0], patients(0, 760, always(0.8))))
	checkComparedWith(t, fourth, &Summary{Output: s.folders[2]})
	if checkHolds(t, log, series.OrderFile+" is damaged"); strings.Contains(load(t, s.jobs[0].Output, series.OrderFile), "0000000000") {
		t.Error("the order names a version that never was")
	}
}

func TestAnAlteredFileNeverReachesTheResults(t *testing.T) {
	m := triangles(2, 60)
	whole := quickJob(t, m, "first\t\tA0\tB0\tC0\nsecond\t\tA1\tB1\tC1\n")
	whole.Options.Preprocess.Transform, whole.Options.Preprocess.Normalize = expression.MethodRankNormal, expression.MethodQuantile
	want := tree(t, run(t, whole).Output)
	for name, after := range map[string]string{
		workdir.FitFile("first"): `"plain_score"`, workdir.ModelFile("first"): `"log_likelihood"`, workdir.PlanFile: `"permutations"`,
		workdir.PreparationFile: `"input_samples"`, workdir.QuantilesFile: `"target"`, workdir.MatrixFile: "s1", workdir.RanksFile: "rank_1", workdir.ManifestFile: `"samples"`,
	} {
		for _, lost := range []string{workdir.ReportFile, workdir.ManifestFile} {
			if name == lost {
				continue
			}
			t.Run(name+" without "+lost, func(t *testing.T) {
				job := whole
				job.Output = t.TempDir()
				must(t, os.CopyFS(job.Output, os.DirFS(whole.Output)))
				alter(t, filepath.Join(job.Output, name), after)
				remove(t, job.Output, lost)
				if name != workdir.ManifestFile {
					_, err := new(Runner).Merge(t.Context(), job.Output)
					checkFails(t, err, 3, job.Output)
				}
				if name == workdir.PlanFile && lost == workdir.ManifestFile {
					_, err := new(Runner).Run(t.Context(), job)
					checkFails(t, err, 3, "altered", "--overwrite")
					job.Overwrite = true
				}
				if _, log := runLogged(t, job); !job.Overwrite {
					checkHolds(t, log, "level=WARN")
				}
				checkRestored(t, job.Output, want)
			})
		}
	}
}

func TestFitChecksTheRecipeAndTheNames(t *testing.T) {
	job := quickJob(t, triangles(1, 60), "")
	job.Options.Preprocess.Transform = expression.MethodRankNormal
	for _, name := range []string{workdir.RanksFile, workdir.MatrixFile} {
		job.Output = t.TempDir()
		_, err := new(Runner).Prepare(t.Context(), job)
		must(t, err)
		text := []byte(load(t, job.Output, name))
		if name == workdir.RanksFile {
			text[strings.Index(string(text), string(binary.LittleEndian.AppendUint64(nil, math.Float64bits(triangles(1, 60).Values[0]))))] ^= 1
		} else {
			text[strings.Index(string(text), "s12")] = 't'
		}
		must(t, os.WriteFile(filepath.Join(job.Output, name), text, 0o644))
		checkFails(t, new(Runner).Fit(t.Context(), job.Output, 0), 3, name, "--overwrite")
	}
}

func TestTheManifestConfirmsTheFilesOfAnEarlierRelease(t *testing.T) {
	for name, after := range map[string]string{workdir.FitFile("first"): `"plain_score"`, workdir.PlanFile: `"cost"`} {
		job, out := openFixture(t, "testdata/v1-method2-series")
		alter(t, filepath.Join(out, name), after)
		altered, changes := load(t, out, name), load(t, out, "changes.tsv")
		remove(t, out, "edges.tsv")
		_, err := new(Runner).Merge(t.Context(), out)
		checkFails(t, err, 3, map[bool]string{true: "altered", false: "damaged"}[name == workdir.PlanFile])
		must(t, os.RemoveAll(filepath.Join(job.Output, parse[workdir.Manifest](t, load(t, out, workdir.ManifestFile)).Earlier)))
		job.Output, job.Versioned = out, false // a versioned job would renew it beside this folder
		if run(t, job); load(t, out, name) == altered || load(t, out, "changes.tsv") != changes {
			t.Errorf("%s was believed, or the table changes was replaced", name)
		}
		// The fixture has no report, and this release writes another.
		checkHolds(t, warningsOf(t, out), "could not restore the original content of")
	}
}
