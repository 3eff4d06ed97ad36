package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/dustin/go-humanize/english"
	"github.com/spf13/cobra"

	"github.com/rambo/rambo/engine"
	"github.com/rambo/rambo/internal/escape"
)

func newVerifyCommand() *cobra.Command {
	var resources resourceFlags
	cmd := &cobra.Command{
		Use:   "verify INDEX",
		Short: "Check an index for damage",
		Long: `Read a whole index, and check every checksum and every rule of the format.
Queries do not check the rows, so run this after copying an index.

For each fault it prints the section and the documents that it touches, and
then exits with 1. To repair damaged rows, remove those documents and add
them again.`,
		Example:           `  ramboctl verify genomes.rambo`,
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeIndex,
		RunE: func(cmd *cobra.Command, args []string) error {
			var c console
			found, err := engine.Verify(cmd.Context(), args[0], resources.resources(&c))
			c.close()
			out := bufio.NewWriter(os.Stdout)
			for _, damage := range found {
				printDamage(out, damage)
			}
			if err == nil {
				fmt.Fprintf(out, "%s: ok\n", escape.Text(nil, []byte(args[0])))
			}
			return errors.Join(err, out.Flush())
		},
	}
	resources.registerThreads(cmd)
	return cmd
}

func printDamage(w io.Writer, damage engine.Damage) {
	list := func(heading string, names []string) {
		if len(names) > 0 {
			fmt.Fprintf(w, "  %s %s:\n", heading, english.Plural(len(names), "document", ""))
		}
		for _, name := range names {
			fmt.Fprintf(w, "    %s\n", escape.Name(nil, name))
		}
	}
	fmt.Fprintf(w, "%s: %s\n", damage.Section, escape.Text(nil, []byte(damage.Problem)))
	if damage.Fatal {
		fmt.Fprintln(w, "  it touches all documents: the index cannot be opened")
	}
	list("it has changed the bits of", damage.Altered)
	list("it may touch", damage.Documents)
}
