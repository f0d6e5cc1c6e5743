package findings

// Caveats is a set of reasons why a finding may be true and yet trivial, or technical.
type Caveats uint8

// The caveats.
const (
	// GeneOff: a gene is hardly expressed in the weak group, where its values are noise.
	GeneOff Caveats = 1 << iota
	// Depth: the two groups differ in library size.
	Depth
	// Confounded: the context cannot be told from a column of a sample sheet.
	Confounded
	// SameGene: two of the genes are probes of one gene.
	SameGene
)

const (
	// ConfoundingShare is the share of a context's variance that a column must account for to be confounded with it.
	ConfoundingShare = 0.5
	// FewestApart is the number of samples that the rest of the context must then be worth, or the two are confounded in any
	// case. That is what remains of two equal groups if about 7 samples cross over, which tell no standard error.
	FewestApart = 3 * MinGroup
)

// AllCodes returns the name of every caveat in the tables.
func AllCodes() []string { return []string{"gene_off", "depth", "confounded", "same_gene"} }

// Codes returns the names of those in the set.
func (c Caveats) Codes() (codes []string) {
	for i, code := range AllCodes() {
		if c&(1<<i) != 0 {
			codes = append(codes, code)
		}
	}
	return codes
}

// Caveats returns those that apply to the finding.
func (f *Finding) Caveats() (c Caveats) {
	if f.IsOff[0] || f.IsOff[1] {
		c |= GeneOff
	}
	if f.DiffersInDepth {
		c |= Depth
	}
	if len(f.ConfoundedWith) > 0 {
		c |= Confounded
	}
	if f.EndsAreSameGene || f.ContextIsSameGene {
		c |= SameGene
	}
	return c
}

// MarkSameGene takes the test of whether two ids measure one gene.
func (f *Finding) MarkSameGene(isSame func(a, b string) bool) {
	f.EndsAreSameGene = isSame(f.A, f.B)
	f.ContextIsSameGene = f.Kind == Gene && (isSame(f.A, f.Context) || isSame(f.B, f.Context))
}

// Expression is a gene's mean and standard deviation in a group.
type Expression struct{ Mean, SD float64 }

// Scale says what the measured values mean: those after the logarithm and normalization, and before any step that treats each gene on its own.
// Its JSON is part of the stored format.
type Scale struct {
	// OffBelow is the value under which a gene is hardly expressed. Only counts have one.
	OffBelow float64 `json:"off_below,omitempty"`
	// OnAbove is the value from which a gene is plainly expressed, if the values are no counts.
	OnAbove float64 `json:"on_above,omitempty"`
	// AreLogs says of counts that they have become log2(x + 1).
	AreLogs bool `json:"are_logs,omitempty"`
	// Background is the level of a gene that is off, if the values are the logarithms of an array's intensities and show one.
	Background float64 `json:"background,omitempty"`
}
