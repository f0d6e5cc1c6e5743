package prose

import (
	"fmt"
	"strconv"
	"strings"
)

// Quote makes a piece of a user's file fit for a message: short, and without control characters.
func Quote(s string) string {
	const maxBytes = 60
	if len(s) > maxBytes {
		s = strings.ToValidUTF8(s[:maxBytes], "") + "…"
	}
	return strconv.Quote(s)
}

// QuoteSome quotes the first few names, and counts the rest.
func QuoteSome(names []string) string {
	const maxNames = 8
	quoted := make([]string, min(len(names), maxNames))
	for i := range quoted {
		quoted[i] = Quote(names[i])
	}
	list := strings.Join(quoted, ", ")
	if len(names) > maxNames {
		list += fmt.Sprintf(" and %d more", len(names)-maxNames)
	}
	return list
}
