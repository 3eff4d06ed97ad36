package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/spf13/cobra"

	"github.com/rambo/rambo/engine"
)

func newPlanCommand() *cobra.Command {
	var job buildFlags
	var style infoStyle
	var shards, sample int
	var sketches bool
	cmd := &cobra.Command{
		Use:   "plan [INPUT...]",
		Short: "Show what build would make, or plan a build in shards",
		Long: `Read the inputs, and show the layout, file size, memory and error rate that build
would have. It takes build's inputs and flags, and writes no index.

With --shards it writes a plan in JSON instead. Each shard of that plan can be
built on a machine of its own, with build --plan --shard, and stack then joins
them. Related genomes are dealt to one shard, for which all must be read: here, or
beforehand on several machines with sketch. With --sample, and where there can be
no exact blocks, only a sample is read and documents are dealt by their names.`,
		Example: `  ramboctl plan genomes/
  ramboctl plan --list all.list --max-size 2G --json | jq .fpr
  ramboctl plan --list all.list --shards 16 -o plan.json
  ramboctl plan --shards 16 -o plan.json --sketches *.sketch`,
		RunE: func(cmd *cobra.Command, args []string) error {
			var c console
			defer c.close()
			inputs, options, err := job.resolve(args, &c)
			if err != nil {
				return err
			}
			if shards > 0 {
				return job.writeOutput(inputs, func() (data []byte, err error) {
					defer c.close()
					var plan *engine.ShardPlan
					if sketches {
						plan, err = engine.PlanShardsFromSketches(cmd.Context(), args, options, shards)
					} else {
						plan, err = engine.PlanShards(cmd.Context(), inputs, options, shards, sample)
					}
					if err == nil {
						data, err = json.MarshalIndent(plan, "", "  ")
					}
					return append(data, '\n'), err
				})
			}
			if sample > 0 {
				return usageError{errors.New("--sample needs --shards")}
			}
			if sketches {
				return usageError{errors.New("--sketches needs --shards")}
			}
			info, err := engine.Plan(cmd.Context(), inputs, options)
			if err != nil {
				return err
			}
			c.close()
			return style.print(info)
		},
	}
	job.register(cmd, "with --shards, the `file` to write the plan to (default standard output); otherwise unused")
	style.register(cmd)
	cmd.Flags().Var(newCount(&shards), "shards", "plan a build in this many shards")
	cmd.Flags().Var(newCount(&sample), "sample", "read only this many of the inputs for --shards, and deal them by name")
	cmd.Flags().BoolVar(&sketches, "sketches", false, "the arguments are the files that sketch has written for all the parts")
	cmd.MarkFlagsMutuallyExclusive("sketches", "sample")
	cmd.MarkFlagsMutuallyExclusive("sketches", "list")
	return cmd
}

// writeOutput writes what produce makes of the inputs to the output file, or to standard output if there is none.
// It refuses the file before any time is spent.
func (f *buildFlags) writeOutput(inputs engine.Inputs, produce func() ([]byte, error)) error {
	path := f.output
	if _, err := os.Lstat(path); err == nil && !f.options.Force {
		return fmt.Errorf("%s: %w; use --force to replace it", path, fs.ErrExist)
	}
	if err := f.checkApart(inputs); err != nil {
		return err
	}
	data, err := produce()
	if err != nil {
		return err
	}
	if path == "" {
		_, err = os.Stdout.Write(data)
		return err
	}
	return os.WriteFile(path, data, 0o666)
}
