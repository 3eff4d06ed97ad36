package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"os"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/rambo/rambo/engine"
	"github.com/rambo/rambo/internal/escape"
)

func newInspectCommand() *cobra.Command {
	var style infoStyle
	var documents bool
	cmd := &cobra.Command{
		Use:   "inspect INDEX",
		Short: "Show what an index holds and how its file is laid out",
		Long: `Show an index's version and parameters, the kernel set in use, a map of the
file, and each table's blocks, fill and expected false-positive rate.

On a damaged file it prints what is still sound, names the damage, and exits
with 1. It does not read the rows; verify does.`,
		Example: `  ramboctl inspect genomes.rambo
  ramboctl inspect genomes.rambo --json | jq .fpr
  ramboctl inspect genomes.rambo --documents | cut -f1`,
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeIndex,
		RunE: func(_ *cobra.Command, args []string) error {
			if documents {
				list, err := engine.ListDocuments(args[0])
				return errors.Join(err, printDocuments(list, style.json))
			}
			info, err := engine.Inspect(args[0])
			if info == nil {
				return err
			}
			return errors.Join(err, style.print(info))
		},
	}
	style.register(cmd)
	cmd.Flags().BoolVar(&documents, "documents", false, "print a line a document instead: its name and its estimated distinct terms")
	cmd.MarkFlagsMutuallyExclusive("documents", "blocks")
	return cmd
}

func printDocuments(documents []engine.DocumentInfo, asJSON bool) error {
	out := bufio.NewWriter(os.Stdout)
	encoder := json.NewEncoder(out)
	for _, document := range documents {
		var err error
		if asJSON {
			err = encoder.Encode(document)
		} else {
			line := append(escape.Name(out.AvailableBuffer(), document.Name), '\t')
			_, err = out.Write(append(strconv.AppendUint(line, document.Terms, 10), '\n'))
		}
		if err != nil {
			return err
		}
	}
	return out.Flush()
}
