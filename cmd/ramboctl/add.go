package main

import (
	"github.com/spf13/cobra"

	"github.com/rambo/rambo/engine"
)

func newAddCommand() *cobra.Command {
	var inputs inputFlags
	var resources resourceFlags
	cmd := &cobra.Command{
		Use:   "add INDEX [INPUT...]",
		Short: "Add documents to an index",
		Long: `Add documents to an index, at the error rate that it was planned for. Inputs
are read as by build. A name that the index already has is refused.

If it is interrupted, even by a power cut, the index has all the new documents
or none. Queries go on meanwhile. Run compact now and then: each add gives
related genomes an exact block of their own.`,
		Example: `  ramboctl add genomes.rambo new/
  ramboctl add genomes.rambo --list this-week.tsv`,
		Args:              cobra.MinimumNArgs(1),
		ValidArgsFunction: completeIndex,
		RunE: func(cmd *cobra.Command, args []string) error {
			in, err := inputs.inputs(args[1:])
			if err != nil {
				return err
			}
			var c console
			defer c.close()
			return engine.Add(cmd.Context(), args[0], in, resources.resources(&c))
		},
	}
	inputs.register(cmd)
	resources.register(cmd)
	return cmd
}
