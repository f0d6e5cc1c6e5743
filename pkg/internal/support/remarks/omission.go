package remarks

// Omission is something that was left out: of one subset, or of all if Subset is empty.
type Omission struct {
	Kind   string `json:"kind"`
	Name   string `json:"name"`
	Subset string `json:"subset,omitempty"`
	// Reason is for people, and may be reworded. Code looks at Kind and Cause.
	Reason string `json:"reason"`
	// Cause is set where code has to tell this reason from the others.
	Cause string `json:"cause,omitempty"`
}

// The kinds of omission. They are stored, so they never change.
const (
	Gene    = "gene"
	Sample  = "sample"
	Row     = "row"
	Column  = "column"
	GeneSet = "gene set"
	Subset  = "subset"
	// A Context is a column of a sample sheet, and a Level one of its labels.
	Context = "context"
	Level   = "level"
	// A Finding passed its test, but could not be measured.
	Finding = "finding"
)

// The causes. They are stored too. Each can apply to thousands of genes.
const (
	NotInTop         = "not_in_top"
	HardlyExpressed  = "hardly_expressed"
	NotInData        = "not_in_data"
	ContextNotInData = "context_not_in_data"
)
