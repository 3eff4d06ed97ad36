package main

import (
	"bytes"

	"github.com/spf13/cobra"

	"github.com/rambo/rambo/engine"
)

func newSketchCommand() *cobra.Command {
	var job buildFlags
	part, parts := 0, 1
	cmd := &cobra.Command{
		Use:   "sketch -o FILE [INPUT...]",
		Short: "Read a part of the inputs for a plan of shards",
		Long: `Sum up each document of one part of the inputs in about two kilobytes, which tell
how large it is and which others it is related to. Each part can be read on a
machine of its own, and plan --shards --sketches then deals relatives to one shard.

It takes build's inputs and flags. Give every part the same ones, and plan too.`,
		Example: `  ramboctl sketch -o 3.sketch --list all.list --part 3 --parts 100
  ramboctl plan --shards 16 -o plan.json --sketches *.sketch`,
		RunE: func(cmd *cobra.Command, args []string) error {
			var c console
			defer c.close()
			inputs, options, err := job.resolve(args, &c)
			if err != nil {
				return err
			}
			return job.writeOutput(inputs, func() ([]byte, error) {
				var sketches bytes.Buffer
				err := engine.Sketch(cmd.Context(), &sketches, inputs, options, part, parts)
				return sketches.Bytes(), err
			})
		},
	}
	job.register(cmd, "the `file` to write")
	cmd.Flags().IntVar(&part, "part", 0, "which part to read, counted from 0; it picks its own documents from the inputs")
	cmd.Flags().Var(newCount(&parts), "parts", "how many parts there are")
	cobra.CheckErr(cmd.MarkFlagRequired("output"))
	cmd.MarkFlagsRequiredTogether("part", "parts")
	return cmd
}
