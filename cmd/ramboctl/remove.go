package main

import (
	"github.com/spf13/cobra"

	"github.com/rambo/rambo/engine"
)

func newRemoveCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "remove INDEX NAME...",
		Short: "Remove documents from an index",
		Long: `Remove documents from an index, so that they are never reported again. If the
index lacks one of the names, nothing is removed.

Their terms stay in the file until their whole block is empty, so this frees
little room; compact frees more. Neither erases confidential data: a merged
cell keeps the bits of its former members.`,
		Example: `  ramboctl remove genomes.rambo COL N315
  xargs -d '\n' ramboctl remove genomes.rambo -- < withdrawn.txt`,
		Args:              cobra.MinimumNArgs(2),
		ValidArgsFunction: completeIndex,
		RunE: func(cmd *cobra.Command, args []string) error {
			var c console
			defer c.close()
			return engine.Remove(cmd.Context(), args[0], args[1:], engine.Resources{Progress: c.progress, Warn: c.warn})
		},
	}
}
