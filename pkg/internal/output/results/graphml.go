package results

import (
	"encoding/xml"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/output/sentences"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
	"github.com/sggm-step/sggm-step/pkg/sggm"
)

// Cytoscape takes a node's label from "name", and an edge's type from "interaction".
var (
	nodeAttributes = []field[sggm.Variable]{
		fieldOf("name", func(v sggm.Variable) string { return v.Name }),
		fieldOf("mean", func(v sggm.Variable) float64 { return v.Mean }),
		fieldOf("variance", func(v sggm.Variable) float64 { return v.Variance }),
	}
	linkAttributes = append(slices.Clip(linkFields),
		fieldOf("weight", func(e sentences.Link) float64 { return math.Abs(e.PartialCorrelation) }),
		fieldOf("interaction", func(e sentences.Link) string {
			if e.Stratified() {
				return "stratified"
			}
			return "plain"
		}))
	stratumAttributes = append(slices.Clip(contrastFields), fieldOf("stratum_stability", stratumStability), fieldOf("supported", sentences.Link.Supported))
	findingAttributes = []field[finding]{
		fieldOf("finding_context", func(f finding) string { return f.Context }),
		fieldOf("finding_condition", finding.condition),
		fieldOf("finding_verdict", func(f finding) string { return string(f.Verdict) }),
		fieldOf("finding_q_value", func(f finding) float64 { return f.QValue }),
	}
)

type xmlDocument struct {
	XMLName xml.Name `xml:"http://graphml.graphdrawing.org/xmlns graphml"`
	Keys    []xmlKey `xml:"key"`
	Graph   struct {
		ID          string       `xml:"id,attr"`
		EdgeDefault string       `xml:"edgedefault,attr"`
		Nodes       []xmlElement `xml:"node"`
		Edges       []xmlElement `xml:"edge"`
	} `xml:"graph"`
}

type xmlKey struct {
	ID   string `xml:"id,attr"`
	For  string `xml:"for,attr"`
	Name string `xml:"attr.name,attr"`
	Type string `xml:"attr.type,attr"`
}

type xmlElement struct {
	ID     string    `xml:"id,attr,omitempty"`
	Source string    `xml:"source,attr,omitempty"`
	Target string    `xml:"target,attr,omitempty"`
	Data   []xmlData `xml:"data"`
}

type xmlData struct {
	Key   string `xml:"key,attr"`
	Value string `xml:",chardata"`
}

// graphML writes the network of model.json, with the best finding on each edge, if best is not nil.
// Nodes have numbered ids, because a gene's name need not be a valid one.
func (f fitted) graphML(w io.Writer, best map[genePair]finding) error {
	var doc xmlDocument
	graph := &doc.Graph
	graph.ID, graph.EdgeDefault = f.subset.ID, "undirected"
	ids := map[string]string{}
	for v, variable := range f.Model.Variables {
		ids[variable.Name] = "n" + strconv.Itoa(v)
		graph.Nodes = append(graph.Nodes, xmlElement{ID: ids[variable.Name]})
	}
	edges := f.edges()
	for _, e := range edges {
		graph.Edges = append(graph.Edges, xmlElement{Source: ids[e.A], Target: ids[e.B]})
	}
	every := func(int) bool { return true }
	doc.attach("node", graph.Nodes, tabulate(f.Model.Variables, nodeAttributes), every)
	doc.attach("edge", graph.Edges, tabulate(edges, linkAttributes), every)
	doc.attach("edge", graph.Edges, tabulate(edges, stratumAttributes), func(i int) bool { return edges[i].Stratified() })
	if best != nil {
		found := lists.Map(edges, func(e sentences.Link) finding { return best[pairOf(e.A, e.B)] })
		doc.attach("edge", graph.Edges, tabulate(found, findingAttributes), func(i int) bool { return found[i].A != "" })
	}

	if _, err := io.WriteString(w, xml.Header); err != nil {
		return err
	}
	encoder := xml.NewEncoder(w)
	encoder.Indent("", " ")
	if err := encoder.Encode(doc); err != nil {
		return err
	}
	_, err := io.WriteString(w, "\n")
	return err
}

// attach declares each column as an attribute, and gives its values to the elements that it applies to.
func (doc *xmlDocument) attach(kind string, elements []xmlElement, columns []frame.Series, applies func(int) bool) {
	for _, column := range columns {
		typeName, text := xmlValues(column.Values)
		doc.Keys = append(doc.Keys, xmlKey{column.Name, kind, column.Name, typeName})
		for i := range elements {
			if value := text(i); value != "" && applies(i) {
				elements[i].Data = append(elements[i].Data, xmlData{column.Name, value})
			}
		}
	}
}

// xmlValues returns GraphML's name for the type of a column's values, and their text, which is empty for a null.
func xmlValues(column any) (string, func(int) string) {
	switch values := column.(type) {
	case []int:
		return "int", func(i int) string { return strconv.Itoa(values[i]) }
	case []bool:
		return "boolean", func(i int) string { return strconv.FormatBool(values[i]) }
	case []float64:
		return "double", func(i int) string {
			if math.IsNaN(values[i]) {
				return ""
			}
			return strconv.FormatFloat(values[i], 'g', -1, 64)
		}
	default:
		return "string", func(i int) string { return column.([]string)[i] }
	}
}
