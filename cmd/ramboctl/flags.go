package main

// The groups of flags that several commands share.

import (
	"errors"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/rambo/rambo/engine"
)

// inputFlags say which documents to read, and how.
type inputFlags struct{ values engine.Inputs }

func (f *inputFlags) register(cmd *cobra.Command) {
	flags, v := cmd.Flags(), &f.values
	flags.StringArrayVar(&v.Lists, "list", nil, "read a `file` with a line a document: a path, or a name and paths, separated by tabs")
	flags.BoolVar(&v.PerRecord, "per-record", false, "make each record of a file a document")
	flags.Var(newCount(&v.MinCount), "min-count", "leave out a document's k-mers that occur less often than this")
	flags.BoolVar(&v.SkipBad, "skip-bad", false, "list the files that cannot be read, and go on without them")
	flags.StringVar(&v.NameField, "name-field", "", "the `field` of JSON Lines that names a document")
	flags.StringVar(&v.TextField, "text-field", "", "the `field` of JSON Lines that holds its text")
}

// inputs joins the flags with the paths among the arguments.
func (f *inputFlags) inputs(paths []string) (engine.Inputs, error) {
	inputs := f.values
	inputs.Paths = paths
	if len(paths)+len(inputs.Lists) == 0 {
		return inputs, usageError{errors.New("no input: name files or folders, - for standard input, or a --list")}
	}
	return inputs, nil
}

// resourceFlags say what a job that reads documents may use.
type resourceFlags struct{ values engine.Resources }

func (f *resourceFlags) register(cmd *cobra.Command) {
	flags, v := cmd.Flags(), &f.values
	flags.Var((*sizeValue)(&v.Memory), "memory", "most memory to use (default 4Gi)")
	f.registerThreads(cmd)
	flags.StringVar(&v.TempDir, "temp-dir", "", "the `folder` for temporary files (default the system's)")
	cobra.CheckErr(cmd.MarkFlagDirname("temp-dir"))
}

// registerThreads is register for a job whose memory is bounded anyway.
func (f *resourceFlags) registerThreads(cmd *cobra.Command) {
	cmd.Flags().VarP(newCount(&f.values.Threads), "threads", "j", "threads to use (default one a processor)")
}

// resources returns resources that report to c, and holds the process to their memory.
func (f *resourceFlags) resources(c *console) engine.Resources {
	resources := f.values
	resources.Progress, resources.Warn = c.progress, c.warn
	if resources.Memory > 0 {
		// The engine bounds what is live; this bounds the garbage. The rest is for the program's own code.
		debug.SetMemoryLimit(resources.Memory / 16 * 15)
	}
	return resources
}
