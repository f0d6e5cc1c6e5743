package random

// Stage keeps apart the random streams of the stages of one search. The values
// enter the seeds, so a new stage goes last.
type Stage int

// The stages that draw random numbers.
const (
	PlainStage  Stage = iota // the chains on the plain graph
	PieceStage               // the pieces of a large plain graph
	StrataStage              // the chains that choose a graph for its strata
	WalkStage                // the walk over stratified graphs
	GraftStage               // the grafts in a large plain graph
)

// ForStage returns the source of one part of a stage, such as one chain. What a
// part draws depends neither on the other parts nor on the threads.
func ForStage(seed uint64, stage Stage, part ...int) *Dice {
	return New(seed, append(part, int(stage))...)
}
