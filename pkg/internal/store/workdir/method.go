package workdir

import "fmt"

// Method numbers what an analysis computes. It is not part of the fingerprint: an
// analysis keeps the method that it was planned with until it is asked to be renewed.
// The files of a method hold all that those of earlier ones do, so the format version stays.
type Method int

const (
	// FirstMethod searches and tests strata. Its files name no method.
	FirstMethod Method = 0
	// FindingsMethod adds the findings, plain.json and validated.json.
	FindingsMethod Method = 2
	// ContextGenesMethod is FindingsMethod with context genes other than the common neighbours.
	// Only an analysis that has those names it, so that a release that lacks them refuses its plan.
	ContextGenesMethod Method = 3
	// CurrentMethod is that of a new analysis without such genes.
	CurrentMethod = FindingsMethod
	// LatestMethod is the highest that this release can compute.
	LatestMethod = ContextGenesMethod
)

// Renewed returns the fingerprint under which the current method's results are
// stored beside a finished version from an earlier method.
func Renewed(fingerprint string) string {
	return describeBytes("", fmt.Appendf(nil, "%s method %d", fingerprint, CurrentMethod)).SHA256[:fingerprintLength]
}
