package findings

// Networks has the edges of a plain graph in each group of a column. Its JSON is part of the stored format.
type Networks struct {
	Column string    `json:"column"`
	Groups []Network `json:"groups"`
}

// Network has them in one group: a level, or a quantity's lowest or highest third, whose Level is "low" or "high".
type Network struct {
	Level string `json:"level"`
	// Samples is the most that any edge was measured in.
	Samples int `json:"samples"`
	// R has a byte for each edge: 128 + 100 times its partial correlation, or 0 if it could not be measured.
	R []byte `json:"r"`
}
