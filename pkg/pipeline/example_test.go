package pipeline_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"

	"github.com/sggm-step/sggm-step/pkg/pipeline"
)

func ExampleRunner_Run() {
	output, err := os.MkdirTemp("", "results")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(output)

	ctx := context.Background()
	var runner pipeline.Runner
	job := pipeline.NewJob("../../examples/marks.csv", output)
	job.Options.Search.Gamma = 0 // plain BIC, which suits a few variables
	summary, err := runner.Run(ctx, job)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(summary.Genes, "variables,", summary.Edges, "edges")

	// Other options make another analysis, which does not replace this one unasked.
	job.Options.Search.Seed++
	_, err = runner.Run(ctx, job)
	fmt.Println("refused:", errors.Is(err, pipeline.ErrOutputTaken))
	// Output:
	// 5 variables, 6 edges
	// refused: true
}

func ExampleRunner_ScoreResult() {
	job := pipeline.NewScoreJob("../../examples/marks.csv", "../../examples/marks_model.json")
	job.Options.Search.Gamma = 0 // plain BIC, as in the paper
	model, err := new(pipeline.Runner).ScoreResult(context.Background(), job)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("score %.2f with %d parameters\n", model.Score.Total, model.Score.Parameters)
	// Output: score -1730.20 with 18 parameters
}
