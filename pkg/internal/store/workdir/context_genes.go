package workdir

import (
	"slices"

	"github.com/sggm-step/sggm-step/pkg/expression"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// Block is some context genes that are read together. Its fields are as in a Subset.
type Block struct {
	Genes    []string `json:"genes"`
	Indices  []int    `json:"indices"`
	Checksum uint32   `json:"checksum"`
}

// SetContextGenes enters some genes of m as contexts, in blocks of at most so many values, or of one gene.
func (p *Plan) SetContextGenes(m *expression.Matrix, genes []string, blockValues int) {
	places := lists.Places(m.Genes)
	for names := range slices.Chunk(genes, max(1, blockValues/len(m.Samples))) {
		indices := lists.Map(names, func(name string) int { return places[name] })
		p.ContextGenes = append(p.ContextGenes, Block{names, indices, checksum(columnsOf(m, indices))})
	}
}

// ContextBlocks returns the blocks of context genes in the form that ReadValues takes.
func (p *Plan) ContextBlocks() []Subset {
	return lists.Map(p.ContextGenes, func(b Block) Subset {
		return Subset{Name: "of the context genes", Genes: b.Genes, Indices: b.Indices, Checksum: b.Checksum}
	})
}

// CountContextGenes returns the number of genes in all blocks.
func (p *Plan) CountContextGenes() (n int) {
	for _, b := range p.ContextGenes {
		n += len(b.Genes)
	}
	return n
}
