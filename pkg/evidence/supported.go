package evidence

// Supported reports whether the edge has a stratum whose q-value is at most
// Threshold. It is false until Adjust has set the q-values.
func (e Edge) Supported() bool { return e.QValue != nil && *e.QValue <= Threshold }
