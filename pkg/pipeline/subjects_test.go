package pipeline

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/numeric/pvalue"
	"github.com/sggm-step/sggm-step/pkg/internal/store/workdir"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// visits gives each of so many patients, from a first one on, three samples that are nearly the same. A0 and B0 are linked where C0 is low.
func visits(t *testing.T, first, patients int) (m *expression.Matrix, sheet string) {
	t.Helper()
	once, rng := triangles(8, 400), rand.New(rand.NewPCG(9, 9))
	m = &expression.Matrix{Samples: lists.Numbered("s", 1200)[3*first : 3*(first+patients)]}
	for g, name := range once.Genes {
		noise := lists.Map(lists.Sequence(1200), func(int) float64 { return 0.05 * rng.NormFloat64() })
		addGene(m, name, func(s int) float64 { return once.Gene(g)[first+s/3] + noise[3*first+s] })
	}
	return m, sheetBy(t, m.Samples, "patient", func(s int) string { return fmt.Sprint("p", first+s/3) })
}

func visitsJob(t *testing.T, patients int) Job {
	t.Helper()
	m, sheet := visits(t, 0, patients)
	job := quickJob(t, m, threeSets+"rest\t\t"+strings.Join(m.Genes[9:], "\t")+"\n")
	job.Options.Findings.Contexts, job.Options.Findings.SubjectColumn = sheet, "patient"
	return job
}

func TestTheSubjectsComeFromEitherSheet(t *testing.T) {
	job := visitsJob(t, 150)
	job.Options.Evidence.Resamples = 1
	if s := run(t, job); s.Subjects != 150 || s.Samples != 450 || s.Supported == 0 || strings.Contains(warningsOf(t, job.Output), "sheet.csv") {
		t.Errorf("got %+v with the warnings %s", s, warningsOf(t, job.Output))
	}
	// The weak group is a third of the samples, and a few patients lie on both sides of its bound.
	checkNear(t, "the weak group's subjects", parse[float64](t, findingOf(t, job.Output, "A0", "B0", "C0")["subjects_weak"]), 53, 3)
	other := job
	other.Output, other.Options.Findings.Contexts, other.Options.Preprocess.Covariates = t.TempDir(), "", job.Options.Findings.Contexts
	_, err := (&Runner{Threads: 3}).Run(t.Context(), other)
	must(t, err)
	for _, table := range []string{"findings.tsv", "strata.tsv"} {
		if load(t, other.Output, table) != load(t, job.Output, table) {
			t.Errorf("%s differs", table)
		}
	}
}

func TestASampleWithoutASubjectCountsAsItsOwn(t *testing.T) {
	job := visitsJob(t, 40)
	job.Options.Findings.Contexts = save(t, "gaps.csv", strings.ReplaceAll(load(t, job.Options.Findings.Contexts), ",p7\n", ",NA\n"))
	if s := run(t, job); s.Subjects != 42 {
		t.Errorf("got %d subjects", s.Subjects)
	}
	checkHolds(t, warningsOf(t, job.Output), "names no subject for 3 samples, so each counts as a subject of its own: s0022, s0023, s0024")
}

func TestASheetOfPatientsNamesTheSubjectsByItsIDs(t *testing.T) {
	m, sheet := triangles(1, 60), "patient,stage\n"
	for s := range m.Samples {
		if m.Samples[s] = fmt.Sprintf("TCGA-AA-%04d-%s", s/2, []string{"01A", "11A"}[s%2]); s%2 == 0 {
			sheet += fmt.Sprintf("TCGA-AA-%04d,%s\n", s/2, []string{"I", "II"}[s/2%2])
		}
	}
	job := quickJob(t, m, "")
	job.Options.Findings.Contexts, job.Options.Findings.SubjectColumn = save(t, "patients.csv", sheet), "patient"
	if s := run(t, job); s.Subjects != 30 {
		t.Errorf("got %d subjects", s.Subjects)
	}
}

func TestReplicateCountsSubjectsAndKnowsThoseOfTheAnalysis(t *testing.T) {
	first := visitsJob(t, 150)
	run(t, first)
	m, sheet := visits(t, 140, 110)
	job := NewReplicateJob(first.Output, save(t, "second.csv", csvOf(m)), t.TempDir())
	job.Contexts, job.ExcludeShared, job.Overwrite = sheet, true, true
	z := func() float64 {
		s := replicate(t, job)
		if s.SharedSamples != 30 || s.Replicated == 0 {
			t.Errorf("got %+v", s)
		}
		return pvalue.Deviate(2 * parse[float64](t, columnOf(t, job.Output, "replication", "p_value")[0]))
	}
	bySamples := z()
	checkHolds(t, load(t, job.Output, workdir.ReplicationFile), "the analysis counted the subjects of its column", "add --subject-column")
	job.SubjectColumn = "patient"
	checkNear(t, "the ratio of the z-scores", bySamples/z(), math.Sqrt(3), 0.3)
	if record := load(t, job.Output, workdir.ReplicationFile); !strings.Contains(record, "30 by their subject") || strings.Contains(record, "--subject-column") {
		t.Errorf("got %s", record)
	}
}

func TestANewVisitOfAnEarlierPatientIsNoIndependentSample(t *testing.T) {
	job := visitsJob(t, 200)
	job.Versioned, job.Options.Search.NoStrata = true, true
	m, _ := visits(t, 0, 200)
	// Every patient's last visit is unlike the others, so only the sheet shows whose it is.
	unlike := triangles(9, 150)
	for g := range m.Genes {
		for s := 2; s < 450; s += 3 {
			m.Gene(g)[s] = unlike.Gene(g + 3)[s/3]
		}
	}
	earlier, all := job, csvOf(m)
	m.KeepSamples(lists.Marks(600, func(s int) bool { return s < 450 && s%3 < 2 }))
	earlier.Input, job.Input = save(t, "earlier.csv", csvOf(m)), save(t, "all.csv", all)
	run(t, earlier)
	checkHolds(t, strings.Join(run(t, job).Differences, "\n"), "tested in 150 of the 300 added samples")
}
