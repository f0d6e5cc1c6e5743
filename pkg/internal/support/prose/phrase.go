package prose

import "strings"

// Phrase is a text in pieces. Those at odd indexes are gene names, which the
// page sets apart so that no name can pass for a part of the sentence.
type Phrase []string

// Say appends plain text.
func (p *Phrase) Say(text string) {
	if len(*p)%2 == 0 {
		*p = append(*p, "")
	}
	(*p)[len(*p)-1] += text
}

// Name appends the name of a gene.
func (p *Phrase) Name(gene string) {
	p.Say("")
	*p = append(*p, gene)
}

// Names appends a list, with another word before the last name unless that is ", ".
func (p *Phrase) Names(names []string, last string) {
	for i, name := range names {
		if i == len(names)-1 && i > 0 {
			p.Say(last)
		} else if i > 0 {
			p.Say(", ")
		}
		p.Name(name)
	}
}

// Append appends another phrase.
func (p *Phrase) Append(other Phrase) {
	for i, piece := range other {
		if i%2 == 0 {
			p.Say(piece)
		} else {
			p.Name(piece)
		}
	}
}

// String joins the pieces.
func (p Phrase) String() string { return strings.Join(p, "") }
