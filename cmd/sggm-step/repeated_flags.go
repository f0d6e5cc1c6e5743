package main

import (
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// repeatedFlags returns the flags that a command line gives more than once, and of which only the last counts. Those that take a list add up.
func repeatedFlags(cmd *cobra.Command, args []string) (repeated []*pflag.Flag, err error) {
	// A set of the same flags parses the line again, and sets none of them.
	flags, times := pflag.NewFlagSet("", pflag.ContinueOnError), map[string]int{}
	flags.AddFlagSet(cmd.Flags())
	err = flags.ParseAll(args, func(f *pflag.Flag, _ string) error {
		if _, isList := f.Value.(pflag.SliceValue); !isList {
			if times[f.Name]++; times[f.Name] == 2 {
				repeated = append(repeated, f)
			}
		}
		return nil
	})
	return repeated, err
}
