package main

import (
	"encoding/json"
	"fmt"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/sggm-step/sggm-step/pkg/pipeline"
)

func newDatasetsCommand(a *app) *cobra.Command {
	c := pipeline.NewCollection("", "")
	cmd := &cobra.Command{
		Use:   "datasets --input URI --output URI",
		Short: "List the datasets in an S3 folder, as the workflow analyze-prefix does",
		Long: `Datasets prints the names of the datasets in an S3 folder and all folders below
it, one a line. The workflow template analyze-prefix analyzes <input>/<name> into
<output>/<name> for each of them whose results are not current.

A dataset is a file with one of the suffixes, or a folder of parts with a _SUCCESS
file. A part of a table is never a dataset, and a table without that file is skipped
with a warning. Other names that begin with a dot or an underscore are hidden.`,
		Example: "  sggm-step datasets --input s3://lab/datasets --output s3://lab/networks",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			names, err := a.runner().Datasets(cmd.Context(), c)
			if err != nil {
				return err
			}
			return a.handDatasets(c, names, names, map[string]any{})
		},
	}
	addCollectionFlags(cmd.Flags(), &c)
	return cmd
}

func addCollectionFlags(flags *pflag.FlagSet, c *pipeline.Collection) {
	flags.StringVar(&c.Input, "input", "", "the s3:// `URI` of the folder of datasets")
	flags.StringVar(&c.Output, "output", "", "the s3:// `URI` of the folder for their results, which must lie apart from it")
	flags.StringSliceVar(&c.Suffixes, "suffixes", c.Suffixes, "the `endings` of the files that are datasets")
	flags.BytesBase64Var(&c.Event, "event", nil, "consider only the objects in this S3 notification, given as JSON in `base64`")
}

// handDatasets is hand for a list of datasets. The items are what a workflow's loop gets for each.
func (a *app) handDatasets(c pipeline.Collection, names []string, items any, parameters map[string]any) error {
	list, err := json.Marshal(items)
	if err != nil {
		return err
	}
	parameters["datasets"] = string(list)
	parameters["input"], parameters["output"] = strings.TrimSuffix(c.Input, "/")+"/", strings.TrimSuffix(c.Output, "/")+"/"
	for _, name := range names {
		if _, err := fmt.Fprintln(a.stdout, name); err != nil {
			return err
		}
	}
	return a.writeParameters(parameters)
}
