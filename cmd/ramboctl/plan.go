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
	cmd := &cobra.Command{
		Use:   "plan [INPUT...]",
		Short: "Show what build would make, or plan a build in shards",
		Long: `Read the inputs once, and show the layout, file size, memory and error rate that
build would have. It takes build's inputs and flags, and writes no index.

With --shards it reads only a sample of the documents, and writes a plan in JSON
instead. Each shard of that plan can be built on a machine of its own, with
build --plan --shard, and stack then joins them.`,
		Example: `  ramboctl plan genomes/
  ramboctl plan --list all.list --max-size 2G --json | jq .fpr
  ramboctl plan --list all.list --shards 16 -o plan.json`,
		RunE: func(cmd *cobra.Command, args []string) error {
			var c console
			defer c.close()
			inputs, options, err := job.resolve(args, &c)
			if err != nil {
				return err
			}
			if shards > 0 {
				if err := job.checkApart(inputs); err != nil {
					return err
				}
				return writeShardPlan(job.output, options.Force, func() (*engine.ShardPlan, error) {
					defer c.close()
					return engine.PlanShards(cmd.Context(), inputs, options, shards, sample)
				})
			}
			if sample > 0 {
				return usageError{errors.New("--sample needs --shards")}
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
	cmd.Flags().Var(newCount(&sample), "sample", "how many of the inputs --shards reads (default 1000)")
	return cmd
}

// writeShardPlan refuses an existing file before it spends time on the plan.
func writeShardPlan(path string, force bool, makePlan func() (*engine.ShardPlan, error)) error {
	if _, err := os.Lstat(path); err == nil && !force {
		return fmt.Errorf("%s: %w; use --force to replace it", path, fs.ErrExist)
	}
	plan, err := makePlan()
	if err != nil {
		return err
	}
	data, err := json.MarshalIndent(plan, "", "  ")
	if err != nil {
		return err
	}
	data = append(data, '\n')
	if path == "" {
		_, err = os.Stdout.Write(data)
		return err
	}
	return os.WriteFile(path, data, 0o666)
}
