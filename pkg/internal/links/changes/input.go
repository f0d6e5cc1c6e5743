package changes

import (
	"cmp"
	"encoding/binary"
	"errors"
	"hash/fnv"
	"math"
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// mostCells is the most values that an Input has a digest of their own for: 8 MB of them.
const mostCells = 4 << 20

// Input records a matrix as it was read, well enough to tell later what was altered. Its JSON is part of the stored format.
type Input struct {
	Genes   []string `json:"genes"`
	Samples []string `json:"samples"`
	// GeneDigests and SampleDigests have 8 bytes for each. They do not depend on the order of the rows or columns, or on their own name.
	GeneDigests   []byte `json:"gene_digests"`
	SampleDigests []byte `json:"sample_digests"`
	// Those digests all change if both genes and samples are added. So CellDigests has 2 bytes for each value of the
	// genes at the places Watched, gene by gene. A large matrix watches those whose names have the least digests.
	Watched     []int  `json:"watched"`
	CellDigests []byte `json:"cell_digests"`
	// GeneSets is a digest of the gene sets, if there are any.
	GeneSets string `json:"gene_sets,omitempty"`
}

// RecordInput digests a matrix.
func RecordInput(m *expression.Matrix) *Input {
	in := &Input{Genes: slices.Clone(m.Genes), Samples: slices.Clone(m.Samples), Watched: lists.Sequence(len(m.Genes))}
	genes, samples := lists.Map(m.Genes, digestName), lists.Map(m.Samples, digestName)
	bySample := make([]uint64, len(samples))
	for g := range genes {
		var byGene uint64
		for s, x := range m.Gene(g) {
			cell := digestValue(x)
			byGene += mix(cell ^ samples[s])
			bySample[s] += mix(cell ^ genes[g])
		}
		in.GeneDigests = binary.LittleEndian.AppendUint64(in.GeneDigests, byGene)
	}
	for _, digest := range bySample {
		in.SampleDigests = binary.LittleEndian.AppendUint64(in.SampleDigests, digest)
	}
	slices.SortStableFunc(in.Watched, func(g, h int) int { return cmp.Compare(genes[g], genes[h]) })
	in.Watched = in.Watched[:min(len(genes), mostCells/max(1, len(samples)))]
	for _, g := range in.Watched {
		for _, x := range m.Gene(g) {
			in.CellDigests = binary.LittleEndian.AppendUint16(in.CellDigests, uint16(digestValue(x)))
		}
	}
	return in
}

// Check finds the damage that would make a comparison misbehave.
func (in *Input) Check() error {
	outside := slices.ContainsFunc(in.Watched, func(g int) bool { return g < 0 || g >= len(in.Genes) })
	if outside || len(in.GeneDigests) != 8*len(in.Genes) || len(in.SampleDigests) != 8*len(in.Samples) || len(in.CellDigests) != 2*len(in.Watched)*len(in.Samples) {
		return errors.New("its digests do not fit its genes and samples")
	}
	return nil
}

func (in *Input) geneDigest(g int) uint64 { return binary.LittleEndian.Uint64(in.GeneDigests[8*g:]) }
func (in *Input) sampleDigest(s int) uint64 {
	return binary.LittleEndian.Uint64(in.SampleDigests[8*s:])
}

// cellDigest takes a gene by its place in Watched.
func (in *Input) cellDigest(watched, s int) uint16 {
	return binary.LittleEndian.Uint16(in.CellDigests[2*(watched*len(in.Samples)+s):])
}

func digestName(name string) uint64 {
	hash := fnv.New64a()
	_, _ = hash.Write([]byte(name)) // a hash cannot fail
	return mix(hash.Sum64())
}

// digestValue keeps about 7 digits, so that a file that was saved again in single precision is not altered.
func digestValue(x float64) uint64 {
	if math.IsNaN(x) {
		return mix(math.MaxUint64)
	}
	return mix(uint64(math.Float32bits(float32(x) + 0)))
}

// mix is the output function of SplitMix64. Stored digests rest on it, so it is not shared with the search's random numbers.
func mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
