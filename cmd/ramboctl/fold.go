package main

import (
	"errors"
	"fmt"
	"os"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/rambo/rambo/engine"
)

func newFoldCommand() *cobra.Command {
	var options engine.FoldOptions
	var resources resourceFlags
	cmd := &cobra.Command{
		Use:   "fold INDEX",
		Short: "Halve an index's size, at the cost of more false hits",
		Long: `Halve an index by ORing its halves together, in place. It still misses nothing,
but reports more false hits, and a fold cannot be undone: try --dry-run first.
Only Bloom filters fold: exact blocks stay as they are.

If a fold is interrupted, the index cannot be queried until fold is run again.
That run finishes the interrupted fold, and starts no other.`,
		Example: `  ramboctl fold genomes.rambo --dry-run
  ramboctl fold genomes.rambo
  ramboctl fold genomes.rambo --to-size 1G -o laptop.rambo`,
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeIndex,
		RunE: func(cmd *cobra.Command, args []string) error {
			var c console
			options.Resources = resources.resources(&c)
			steps, err := engine.Fold(cmd.Context(), args[0], options)
			c.close()
			switch {
			case errors.Is(err, engine.ErrFolding):
				return errors.New(err.Error()) // unwrapped, or a signal would hide how to resume
			case err != nil && !options.DryRun:
				return err
			case err == nil && len(steps) == 0:
				_, err = fmt.Println("Finished the interrupted fold.")
				return err
			}
			return errors.Join(err, printFolds(steps))
		},
	}
	flags := cmd.Flags()
	flags.Var(newCount(&options.Times), "times", "how many times to fold (default 1)")
	flags.Var((*sizeValue)(&options.ToSize), "to-size", "fold until the file is at most this large")
	flags.BoolVar(&options.DryRun, "dry-run", false, "only show the size and error rate after each fold")
	flags.StringVarP(&options.Output, "output", "o", "", "fold into this `file`, and leave the index as it is")
	flags.BoolVar(&options.Force, "force", false, "fold even if that leaves the index useless, and replace the output file")
	resources.registerThreads(cmd)
	cmd.MarkFlagsMutuallyExclusive("times", "to-size")
	return cmd
}

func printFolds(steps []engine.FoldStep) error {
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	for folds, step := range steps {
		if folds == 0 {
			fmt.Fprintln(table, "folds\tsize\tbytes\tfalse-positive rate\tchance hits a short query")
		}
		fmt.Fprintf(table, "%d\t%s\t%d\t%.2g\t%.2f", folds, sizeText(step.Size), step.Size, step.FPR, step.Chance)
		if step.Useless {
			fmt.Fprint(table, " (useless)")
		}
		fmt.Fprintln(table)
	}
	if len(steps) > 0 && steps[0].Exact > 0 {
		fmt.Fprintf(table, "Exact blocks do not fold: %s of them are left alone.\n", sizeText(steps[0].Exact))
	}
	return table.Flush()
}
