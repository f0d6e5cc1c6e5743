package namematch

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/sggm-step/sggm-step/pkg/internal/dev/tabletest"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

func split(names string) []string { return strings.Split(names, "|") }

func TestEachRuleMatchesInBothDirections(t *testing.T) {
	for _, c := range []struct {
		a, b string
		rule Rule
	}{
		{"1-L|a b|ER+", "X1.L|a.b|ER.", RNames},
		{"wt1|ko1", "WT1|KO1", LetterCase},
		{"1-L|Mouse A (2)|SampleB", "x1_l|mouse_a_2|sample_b", Marks},
		{"007|010|P03|8", "7|10|P3|8.0", Zeros},
		{`/data/P1.bam|C:\runs\P10.raw|P1_2.CEL.gz|out/WT_R1.bam|/runs/P4/`, "P1|P10|P1_2|WT_R1|P4", FileName},
		{"P1.sorted.bam|P2Aligned.sortedByCoord.out.bam|P3_S3_L001_R1_001.fastq.gz|P4_R1.fq|X5.a.bam", "P1|P2|P3|P4|5-a", FileName},
		{"CD4_sorted.bam|CD4.bam", "CD4_sorted|CD4", FileName},
		{"GSM12_liver.CEL.gz|GSM123_lung.CEL", "GSM12|GSM123", Accession},
		{"TCGA.AB.0001.01A.11R.A00Z.07|TCGA-AB-0002-01A", "TCGA-AB-0001-01|TCGA-AB-0002", Barcode},
		{"LFQ intensity P01|LFQ intensity P02", "P01|P02", Affix},
		{"K1.AVG_Signal|K10.AVG_Signal", "K1|K10", Affix},
		{"X.data.run1.P1.sorted.bam|X.data.run1.P2.sorted.bam", "P1|P2", Affix},
		{"out/P1/quant.sf|out/P2/quant.sf", "P1|P2", Affix},
	} {
		for _, sides := range [][2]string{{c.a, c.b}, {c.b, c.a}} {
			samples := split(sides[0])
			want := lists.Map(lists.Sequence(len(samples)), func(i int) Pair { return Pair{i, []int{i}, c.rule} })
			t.Run(sides[0], func(t *testing.T) { tabletest.Same(t, NewSamples(samples).Match(split(sides[1]), Loose).Pairs, want) })
		}
	}
}

func TestDifferentSamplesAreNotMatched(t *testing.T) {
	for _, c := range [][2]string{
		{"P1|P2", "P10|P20"},
		{"P1|P2", "P1_2|P2_2"},
		{"1-1|P1_1", "11|P11"},
		{"ER+|CD4+_1|CD8-", "ER-|CD4-_1|CD8"},
		{"ER.", "ER+|ER-|ER"},
		{"d0.05|day -1", "d0.5|day 1"},
		{"A#2|B#2", "A_2|B2"},
		{"P1_tumour|P2_tumour", "P1_normal|P2_normal"},
		{"P1_T|P2_T|P3_T", "P1_T|P2|P3"},
		{"WT_R1.bam|KO_R1.fastq", "WT_R2.bam|KO_R2.fastq"},
		{"GSM1_red.gpr", "GSM1_green.gpr"},
		{"TCGA-AB-0001-01A", "TCGA-AB-0001-11A|TCGA-AB-0001-01B|TCGA-AB-0002"},
		{"a1|a2|A2|b1", "A1|a2|A2|b1"},
		{"ab|AB", "Ab"},
		{"S1|S2", "1|2"},
	} {
		for _, sides := range [][2]string{c, {c[1], c[0]}} {
			if got := NewSamples(split(sides[0])).Match(split(sides[1]), Loose); got.Count(Exact) < len(got.Pairs) {
				t.Errorf("%q: got %v", sides, got.Pairs)
			}
		}
	}
	tabletest.Same(t, NewSamples(split("A|A#2")).Match(split("A|A.2"), Loose).Pairs, []Pair{{0, []int{0}, Exact}})
	tabletest.Same(t, NewSamples(split("ER.")).Match(split("ER+|ER-"), Loose).Ambiguous, map[int][]int{0: {0, 1}})
}

// A quadratic step would take hours.
func TestManySamples(t *testing.T) {
	ids := lists.Numbered("P", 100_000)
	samples := lists.Map(ids, func(id string) string { return "Intensity " + id })
	tabletest.Same(t, NewSamples(samples).Match(ids, Loose).Count(Affix), len(ids))
	tabletest.Same(t, len(NearestMisses(samples, ids, 3)), 3)
}

func TestNearestMisses(t *testing.T) {
	samples, ids := split("liver_7|zzz|kidny_2"), split("brain_1|kidney_2|liver_17")
	got := lists.Map(NearestMisses(samples, ids, 3), func(m Miss) string { return samples[m.Sample] + " " + ids[m.ID] })
	tabletest.Same(t, got, []string{"liver_7 liver_17", "kidny_2 kidney_2"})
}

func TestLookalikes(t *testing.T) {
	// The first level is common, and the others are rare.
	for levels, want := range map[string]string{
		"Male|male|Female":              "[[Male male]]",
		"batch 1|batch_1|Batch01|b2":    "[[Batch01 batch 1 batch_1]]",
		"1|1.0|01|10":                   "[[01 1 1.0]]",
		"Male|M|F|female":               "[[F female] [M Male]]",
		"Positive|Posiive|Positvie|neg": "[[Posiive Positive Positvie]]",
		"batch1|batch2|batch10":         "[]",
		"LumA|LumB|Lum":                 "[]",
		"luminala|luminalb":             "[]",
		"ER+|ER-|ER":                    "[]",
		"+/+|+/-|-/-":                   "[]",
		"stage iii|stage ii|stage iiia": "[]",
		"Male|Female|":                  "[]",
		"<5|>5|1-1|11|0.5mg|0.05mg":     "[]",
	} {
		labels := append(split(levels), slices.Repeat(split(levels)[:1], 10)...)
		if got := fmt.Sprint(Lookalikes(labels)); got != want {
			t.Errorf("%s: got %s, want %s", levels, got, want)
		}
	}
}
