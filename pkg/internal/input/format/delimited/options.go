package delimited

// Options settle what a text file leaves open. An empty field is detected.
type Options struct {
	HeaderRow     int    // from 1
	Delimiter     string // tab, comma, semicolon, pipe or space
	Decimal       string // point or comma
	MissingValues []string
	// AsText keeps every column as text, for a table that need not hold any numbers.
	AsText  bool
	Headers Headers
}

// Headers is what the caller knows about column names. Text has no types, so this helps to
// find the header line, and to choose the columns that are parsed as numbers. Any field may be nil.
type Headers struct {
	// IsID matches the header of a column of ids.
	IsID Matcher
	// NotValues matches the columns that stay text, and do not count as evidence of the decimal mark.
	NotValues Matcher
	// MayBeLabels matches the columns that stay text even if they hold numbers, since they may be wanted as they are spelt.
	MayBeLabels Matcher
	// OnlyValues, if it is not nil, alone decides which columns are parsed as numbers.
	OnlyValues Matcher
}

// Matcher tests a header. A nil Matcher matches none.
type Matcher func(header string) bool

func (m Matcher) matches(header string) bool { return m != nil && m(header) }
