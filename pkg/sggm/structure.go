package sggm

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/model/chordal"
	"github.com/sggm-step/sggm-step/pkg/internal/model/likelihood"
	"github.com/sggm-step/sggm-step/pkg/internal/model/strata"
	"github.com/sggm-step/sggm-step/pkg/internal/support/fault"
)

// maxVariables keeps a model's adjacency bits within memory.
const maxVariables = 100_000

// structure is a model's stratified graph, checked, with nodes numbered as its variables are.
type structure struct {
	likelihood.Structure
	names []string
	index map[string]int
	ends  [][2]int // of each of the model's edges
}

func (m *Model) structure() (*structure, error) {
	s := &structure{index: make(map[string]int, len(m.Variables))}
	if len(m.Variables) == 0 || len(m.Variables) > maxVariables {
		return nil, fault.Inputf(`the model has %d variables: list 1 to %d under "variables", each with a "name"`, len(m.Variables), maxVariables)
	}
	for v, variable := range m.Variables {
		if _, twice := s.index[variable.Name]; twice || variable.Name == "" {
			return nil, fault.Inputf("variable %d has the name %q, which is empty or already taken: give each variable its own", v+1, variable.Name)
		}
		s.index[variable.Name], s.names = v, append(s.names, variable.Name)
	}
	if err := s.addEdges(m.Edges); err != nil {
		return nil, err
	}
	tree, cycle := s.Graph.Cliques(nil)
	if cycle != nil {
		return nil, fault.Inputf("the graph is not decomposable: the cycle %s has no chord; add an edge across it or remove one of its edges", s.list(cycle))
	}
	for _, c := range tree {
		if len(c.Nodes) > likelihood.MaxClique {
			return nil, fault.Inputf("the clique of %s has over %d variables: remove some of its edges", s.list(c.Nodes), likelihood.MaxClique)
		}
	}
	return s, s.addStrata(m.Edges)
}

func (s *structure) addEdges(edges []Edge) error {
	s.Graph = chordal.New(len(s.names))
	for i, e := range edges {
		for _, name := range []string{e.A, e.B} {
			if _, known := s.index[name]; !known {
				return fault.Inputf(`edge %d ends in %q, which is not a variable: correct it or add it to "variables"`, i+1, name)
			}
		}
		a, b := s.index[e.A], s.index[e.B]
		if a == b || s.Graph.Has(a, b) {
			return fault.Inputf("edge %d, %s, is a loop or repeats an earlier edge: remove it", i+1, e.label())
		}
		s.Graph.Flip(a, b)
		s.ends = append(s.ends, [2]int{a, b})
	}
	return nil
}

// addStrata groups the stratified edges by clique.
func (s *structure) addStrata(edges []Edge) error {
	var cliques [][]int
	members := map[string][]int{}
	for i, e := range edges {
		if len(e.Stratum) == 0 {
			continue
		}
		common := s.Graph.Common(nil, s.ends[i][0], s.ends[i][1])
		if len(common) == 0 {
			return fault.Inputf("edge %s has a stratum, but its ends have no common neighbour: remove the stratum", e.label())
		}
		if !s.Graph.Complete(common) {
			return fault.Inputf("edge %s has a stratum, but lies in a separator (it is in several cliques): remove the stratum", e.label())
		}
		nodes := slices.Sorted(slices.Values(append(common, s.ends[i][:]...)))
		key := fmt.Sprint(nodes)
		if members[key] == nil {
			cliques = append(cliques, nodes)
		}
		members[key] = append(members[key], i)
	}
	for _, nodes := range cliques {
		c, err := s.clique(nodes, members[fmt.Sprint(nodes)], edges)
		if err != nil {
			return err
		}
		s.Cliques = append(s.Cliques, c)
	}
	return nil
}

// clique builds one stratified clique, with the parents of its stratified edges first.
func (s *structure) clique(nodes, stratified []int, edges []Edge) (strata.Clique, error) {
	hub := s.ends[stratified[0]][0]
	if last := s.ends[stratified[len(stratified)-1]]; !slices.Contains(last[:], hub) {
		hub = s.ends[stratified[0]][1]
	}
	var order []int
	for _, i := range stratified {
		if !slices.Contains(s.ends[i][:], hub) || len(order) == strata.MaxEdges {
			return strata.Clique{}, fault.Inputf("the stratified edges of the clique %s must share one variable, and number at most %d: remove the stratum of %s",
				s.list(nodes), strata.MaxEdges, edges[i].label())
		}
		order = append(order, s.ends[i][0]+s.ends[i][1]-hub)
	}
	rest := slices.DeleteFunc(slices.Clone(nodes), func(v int) bool { return slices.Contains(order, v) })
	c := strata.Plain(append(order, rest...), hub)
	for p, i := range stratified {
		for _, named := range edges[i].Stratum {
			box, err := s.box(named, c.Parents, p)
			if err != nil {
				return c, fault.Inputf("the stratum of edge %s %w", edges[i].label(), err)
			}
			c.Strata[p] = append(c.Strata[p], box)
		}
	}
	return c, nil
}

func (s *structure) box(named Box, parents []int, own int) (strata.Box, error) {
	box := strata.NewBox(len(parents))
	for _, name := range slices.Sorted(maps.Keys(named)) {
		v, known := s.index[name]
		axis, side := slices.Index(parents, v), named[name]
		if !known || axis < 0 || axis == own {
			return nil, fmt.Errorf("bounds %q, which is not a common neighbour of its ends: bound only %s", name, s.list(slices.Delete(slices.Clone(parents), own, own+1)))
		}
		if !(side.Low < side.High) {
			return nil, fmt.Errorf("has the empty interval (%g, %g) for %q: put the lower bound first", side.Low, side.High, name)
		}
		box[axis] = strata.Interval(side)
	}
	return box, nil
}

// list names some nodes in a message.
func (s *structure) list(nodes []int) string {
	const most = 12
	var names []string
	for _, v := range nodes[:min(len(nodes), most)] {
		names = append(names, strconv.Quote(s.names[v]))
	}
	if len(nodes) > most {
		names = append(names, fmt.Sprintf("and %d more", len(nodes)-most))
	}
	return strings.Join(names, ", ")
}

// explain words an error of package likelihood with the variables' names.
func (s *structure) explain(err error) error {
	e, ok := errors.AsType[*likelihood.Error](err)
	if !ok {
		return err
	}
	return &explained{s.word(e), e}
}

// explained has the message and the kind of its error, and lets a caller in this module find the trouble behind it.
type explained struct {
	error
	trouble *likelihood.Error
}

func (e *explained) Unwrap() []error { return []error{e.error, e.trouble} }

func (s *structure) word(e *likelihood.Error) error {
	names := s.list(e.Nodes)
	switch e.Trouble {
	case likelihood.Singular:
		return fault.Inputf("the covariance of %s is singular, as when one is a linear function of the others or samples are too few: remove an edge among them", names)
	case likelihood.ThinBlock:
		return fault.Inputf("the strata of the clique %s leave a block of %d samples, too few or too alike for the likelihood to have a maximum: narrow or remove a stratum", names, e.Samples)
	case likelihood.TooManyCells:
		return fault.Inputf("the strata of the clique %s have too many distinct bounds to discretise: use fewer boxes", names)
	case likelihood.TooWide:
		return fault.Inputf("the normalizing constant Z needs an integral over %s at once, which is too large to do exactly: remove a stratum or a bound there", names)
	default:
		return fault.Inputf("%w, above all in the clique %s: remove its strata", e, names)
	}
}

// Candidate is an edge that the graph allows to carry a stratum: it lies in
// exactly one clique, of three or more variables.
type Candidate struct {
	Edge       int      // index in the model's Edges
	Neighbours []string // the common neighbours of its ends
}

// Eligible returns the edges that carry a stratum, or could were their clique's other edges plain.
func (m *Model) Eligible() ([]Candidate, error) {
	s, err := m.structure()
	if err != nil {
		return nil, err
	}
	var candidates []Candidate
	for i, ends := range s.ends {
		if common := s.Graph.Common(nil, ends[0], ends[1]); len(common) > 0 && s.Graph.Complete(common) {
			c := Candidate{Edge: i}
			for _, v := range common {
				c.Neighbours = append(c.Neighbours, s.names[v])
			}
			candidates = append(candidates, c)
		}
	}
	return candidates, nil
}
