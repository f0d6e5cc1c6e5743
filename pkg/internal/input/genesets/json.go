package genesets

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
	"github.com/sggm-step/sggm-step/pkg/internal/support/prose"
)

const jsonShapes = `gene sets in JSON look like {"NAME": ["TP53", ...]}, {"NAME": {"geneSymbols": ["TP53", ...]}} or ["TP53", ...]`

// jsonReader reads token by token, which keeps the sets in the file's order.
type jsonReader struct {
	ctx          context.Context
	text         []byte
	decoder      *json.Decoder
	notes        *frame.Notes
	names, limit int64
	hasList      bool // an array of genes has been read
}

// fromJSON reads an object with a member for each set, or an array of genes, which is one set.
func fromJSON(ctx context.Context, text []byte, listName string, limit int64, notes *frame.Notes) (sets []Set, err error) {
	r := &jsonReader{ctx: ctx, text: text, decoder: json.NewDecoder(bytes.NewReader(text)), notes: notes, limit: limit}
	r.decoder.UseNumber()
	first, err := r.next()
	if err != nil {
		return nil, err
	}
	if first == json.Delim('{') {
		err = r.members(func(name string, value json.Token) error {
			set, err := r.set(name, value)
			sets = append(sets, set)
			return err
		})
	} else {
		sets = []Set{{Name: listName}}
		sets[0].Genes, err = r.genes(listName, first)
	}
	if err != nil {
		return nil, err
	}
	if _, err := r.decoder.Token(); !errors.Is(err, io.EOF) {
		return nil, r.refuse("more follows the end of the JSON")
	}
	return sets, r.check(sets)
}

// check refuses JSON that has the shape of gene sets, and holds none.
func (r *jsonReader) check(sets []Set) error {
	var names, bare []string
	for _, set := range sets {
		if names = append(names, set.Name); len(set.Genes) == 0 {
			bare = append(bare, set.Name)
		}
	}
	isColumnOfSets := func(set Set) bool {
		return (isSetHeader(set.Name) || isGroupHeader(set.Name)) && 2*countDistinct(set.Genes) <= len(set.Genes)
	}
	switch {
	case !r.hasList || len(bare) == len(sets):
		return fault.Inputf("it is JSON without a list of genes; %s", jsonShapes)
	case slices.ContainsFunc(names, isGeneHeader) && slices.ContainsFunc(sets, isColumnOfSets):
		return fault.Inputf("it is JSON of a table's columns (%s); save the table as CSV, or note that %s", prose.QuoteSome(names), jsonShapes)
	}
	warnOfEmptySets(bare, r.notes)
	return nil
}

// set reads the set whose value begins with the token first.
func (r *jsonReader) set(name string, first json.Token) (set Set, err error) {
	if set.Name = r.notes.CleanName(name); set.Name == "" {
		return set, r.refuse("a set has no name")
	}
	if first != json.Delim('{') {
		set.Genes, err = r.genes(name, first)
		return set, err
	}
	members, hasGenes := 0, false
	err = r.members(func(key string, value json.Token) (err error) {
		members++
		if text, isText := value.(string); isText && (key == "description" || key == "msigdbURL") {
			set.Description = cmp.Or(set.Description, text)
		}
		if key == "geneSymbols" || key == "genes" && !hasGenes {
			hasGenes, r.hasList = true, true
			set.Genes, err = r.genes(name, value)
			return err
		}
		return r.skip(value)
	})
	if err == nil && !hasGenes && members > 0 { // jsonlite writes NULL as {}
		err = r.refuse(fmt.Sprintf(`%s has no member "geneSymbols"`, prose.Quote(name)))
	}
	return set, err
}

// members calls read with each key of the open object and the first token of its value.
func (r *jsonReader) members(read func(key string, value json.Token) error) error {
	for {
		token, err := r.next()
		key, isKey := token.(string)
		if err != nil || !isKey {
			return err
		}
		if token, err = r.next(); err != nil {
			return err
		}
		if err := read(key, token); err != nil {
			return err
		}
	}
}

// genes reads an array of genes, or one gene, as jsonlite's auto_unbox writes it.
func (r *jsonReader) genes(set string, token json.Token) (genes []string, err error) {
	isArray := token == json.Delim('[')
	r.hasList = r.hasList || isArray
	for more := true; more; more = isArray {
		if isArray {
			if token, err = r.next(); err != nil || token == json.Delim(']') {
				return genes, err
			}
		}
		switch gene := token.(type) {
		case nil:
		case string:
			genes = append(genes, r.notes.CleanName(gene))
		case json.Number:
			id := strings.TrimSuffix(gene.String(), ".0")
			if strings.ContainsAny(id, ".-") {
				return nil, r.refuse(fmt.Sprintf("%s holds the number %s, which is no gene's id", prose.Quote(set), prose.Quote(id)))
			}
			genes = append(genes, id)
		default:
			return nil, r.refuse(fmt.Sprintf("%s holds something other than names of genes", prose.Quote(set)))
		}
	}
	return genes, nil
}

// skip reads to the end of the value that begins with token.
func (r *jsonReader) skip(token json.Token) (err error) {
	for depth := 0; err == nil; token, err = r.next() {
		switch token {
		case json.Delim('{'), json.Delim('['):
			depth++
		case json.Delim('}'), json.Delim(']'):
			depth--
		}
		if depth == 0 {
			break
		}
	}
	return err
}

func (r *jsonReader) next() (json.Token, error) {
	token, err := r.decoder.Token()
	if _, isBracket := token.(json.Delim); !isBracket || token == json.Delim('[') || token == json.Delim('{') {
		r.names++
	}
	switch {
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		return nil, r.refuse("the JSON is cut short")
	case err != nil:
		return nil, r.refuse(fmt.Sprintf("the JSON is not valid (%v)", err))
	case r.names > r.limit:
		return nil, tooManyNames(r.limit)
	case r.names%4096 == 0:
		err = r.ctx.Err()
	}
	return token, err
}

// refuse names the place that the reader has reached.
func (r *jsonReader) refuse(fact string) error {
	read := r.text[:min(int(r.decoder.InputOffset()), max(0, len(r.text)-1))]
	line, column := bytes.Count(read, []byte("\n"))+1, len(read)-bytes.LastIndexByte(read, '\n')
	return fault.Inputf("line %d, column %d: %s; %s", line, column, fact, jsonShapes)
}
