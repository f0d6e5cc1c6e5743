package results

import (
	"bufio"
	"encoding/xml"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/sggm-step/sggm-step/pkg/internal/input/format/frame"
	"github.com/sggm-step/sggm-step/pkg/internal/support/lists"
)

// graph is the content of a GraphML file. The first column of its nodes holds their ids, and the first two of its edges those of their ends.
type graph struct {
	id           string
	nodes, edges table
}

// sparse is a column that only some rows have.
type sparse struct {
	values any
	has    []bool
}

// only gives some attributes to the rows that they apply to.
func only[Row any](applies func(Row) bool, fields []field[Row]) []field[Row] {
	return lists.Map(fields, func(f field[Row]) field[Row] {
		return func(rows []Row) frame.Series {
			column := f(rows)
			return frame.Series{Name: column.Name, Values: sparse{column.Values, lists.Map(rows, applies)}}
		}
	})
}

type xmlKey struct {
	XMLName xml.Name `xml:"key"`
	ID      string   `xml:"id,attr"`
	For     string   `xml:"for,attr"`
	Name    string   `xml:"attr.name,attr"`
	Type    string   `xml:"attr.type,attr"`
}

type xmlElement struct {
	XMLName xml.Name
	ID      string    `xml:"id,attr,omitempty"`
	Source  string    `xml:"source,attr,omitempty"`
	Target  string    `xml:"target,attr,omitempty"`
	Data    []xmlData `xml:"data"`
}

type xmlData struct {
	Key   string `xml:"key,attr"`
	Value string `xml:",chardata"`
}

// xmlElements are the nodes or the edges. They are encoded a few at a time, as there can be a million.
type xmlElements struct {
	table
	keys []xmlKey
}

// declare returns the elements of a table with the keys of its attributes. No key gets an id that is taken.
func declare(t table, idColumns int, taken []xmlKey) xmlElements {
	elements := xmlElements{table: t}
	for columns := range t.parts {
		for _, column := range columns[idColumns:] {
			key := xmlKey{ID: strings.ReplaceAll(column.Name, " ", "_"), For: t.name, Name: column.Name}
			if key.Type, _ = xmlValues(column.Values); slices.ContainsFunc(taken, func(other xmlKey) bool { return other.ID == key.ID }) {
				key.ID = t.name + "_" + key.ID
			}
			elements.keys = append(elements.keys, key)
		}
		break
	}
	return elements
}

// MarshalXML implements [xml.Marshaler].
func (all xmlElements) MarshalXML(encoder *xml.Encoder, _ xml.StartElement) error {
	for columns := range all.parts {
		idColumns := len(columns) - len(all.keys)
		texts := lists.Map(columns, func(c frame.Series) func(int) string { _, text := xmlValues(c.Values); return text })
		for row := range columns[0].Values.([]string) {
			element := xmlElement{XMLName: xml.Name{Local: all.name}, ID: texts[0](row)}
			if idColumns == 2 {
				element.ID, element.Source, element.Target = "", texts[0](row), texts[1](row)
			}
			for k, key := range all.keys {
				if value := texts[idColumns+k](row); value != "" {
					element.Data = append(element.Data, xmlData{key.ID, value})
				}
			}
			if err := encoder.Encode(element); err != nil {
				return err
			}
		}
	}
	return nil
}

func (g graph) write(w io.Writer) error {
	var doc struct {
		XMLName xml.Name `xml:"http://graphml.graphdrawing.org/xmlns graphml"`
		Keys    []xmlKey
		Graph   struct {
			ID          string      `xml:"id,attr"`
			EdgeDefault string      `xml:"edgedefault,attr"`
			Nodes       xmlElements `xml:"node"`
			Edges       xmlElements `xml:"edge"`
		} `xml:"graph"`
	}
	doc.Graph.ID, doc.Graph.EdgeDefault, doc.Graph.Nodes = g.id, "undirected", declare(g.nodes, 1, nil)
	doc.Graph.Edges = declare(g.edges, 2, doc.Graph.Nodes.keys)
	doc.Keys = slices.Concat(doc.Graph.Nodes.keys, doc.Graph.Edges.keys)
	// The encoder flushes after each element.
	out := bufio.NewWriter(w)
	_, _ = out.WriteString(xml.Header) // Flush reports a failure
	encoder := xml.NewEncoder(struct{ io.Writer }{out})
	encoder.Indent("", " ")
	if err := encoder.Encode(doc); err != nil {
		return err
	}
	_ = out.WriteByte('\n')
	return out.Flush()
}

// xmlValues returns GraphML's name for the type of a column's values, and their text, which is empty for a null.
func xmlValues(column any) (string, func(int) string) {
	switch values := column.(type) {
	case sparse:
		typeName, text := xmlValues(values.values)
		return typeName, func(i int) string {
			if !values.has[i] {
				return ""
			}
			return text(i)
		}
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
