package tabletest

import (
	"encoding/xml"
	"strings"
	"testing"
)

// AsCytoscapeReads returns the rows of a GraphML file's nodes and edges, by the rules of Cytoscape's GraphMLParser. That
// first names each element after the ids of the nodes, and keeps one list of keys for nodes and edges.
func AsCytoscapeReads(t testing.TB, text string) (nodes, edges []map[string]string) {
	t.Helper()
	type element struct {
		ID     string `xml:"id,attr"`
		Source string `xml:"source,attr"`
		Target string `xml:"target,attr"`
		Name   string `xml:"attr.name,attr"`
		Data   []struct {
			Key   string `xml:"key,attr"`
			Value string `xml:",chardata"`
		} `xml:"data"`
	}
	var file struct {
		Keys  []element `xml:"key"`
		Nodes []element `xml:"graph>node"`
		Edges []element `xml:"graph>edge"`
	}
	if err := xml.Unmarshal([]byte(text), &file); err != nil {
		t.Fatal(err)
	}
	columns, genes := map[string]string{}, map[string]string{}
	for _, key := range file.Keys {
		if columns[key.ID] != "" {
			t.Errorf("the key %s is declared twice", key.ID)
		}
		columns[key.ID] = key.Name
	}
	rowOf := func(e element, name string) map[string]string {
		row := map[string]string{"name": name, "shared name": name}
		for _, data := range e.Data {
			row[columns[data.Key]] = strings.TrimSpace(data.Value)
		}
		return row
	}
	for _, node := range file.Nodes {
		row := rowOf(node, node.ID)
		nodes, genes[node.ID] = append(nodes, row), row["shared name"]
	}
	for _, edge := range file.Edges {
		row := rowOf(edge, edge.Source+" (-) "+edge.Target)
		if edges = append(edges, row); genes[edge.Source] != row["a"] || genes[edge.Target] != row["b"] {
			t.Errorf("the edge %v joins %q and %q", row, genes[edge.Source], genes[edge.Target])
		}
	}
	return nodes, edges
}
