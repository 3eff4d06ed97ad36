// Ramboctl builds, searches and changes rambo indexes. It holds flags and printing, a file a subcommand;
// the work is done by package engine.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/rambo/rambo/engine"
)

const (
	exitFailure = 1
	exitUsage   = 2
)

// A usageError is a fault in the command line, as opposed to a failure of the work that it asks for.
type usageError struct{ error }

func main() { os.Exit(run()) }

func run() int {
	ctx := interruptible()
	root := newRootCommand()

	// Whatever cobra refuses before a command starts is wrong usage.
	started := false
	for _, cmd := range root.Commands() {
		if work := cmd.RunE; work != nil {
			cmd.RunE = func(cmd *cobra.Command, args []string) error {
				started = true
				return work(cmd, args)
			}
		}
	}

	cmd, err := root.ExecuteContextC(ctx)
	switch {
	case err == nil:
		return 0
	case ctx.Err() != nil && errors.Is(err, context.Canceled):
		printError(errors.New("interrupted"))
		return exitFailure
	case !started || errors.As(err, new(usageError)) || errors.Is(err, engine.ErrOptions):
		printError(err)
		fmt.Fprintf(os.Stderr, "Run '%s --help' for usage.\n", cmd.CommandPath())
		return exitUsage
	default:
		printError(err)
		return exitFailure
	}
}

// interruptible returns a context that the first signal cancels, so that the command can clean up.
func interruptible() context.Context {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), signals...)
	// A later signal kills at once, but not one that follows closely: timeout and schedulers send theirs twice.
	context.AfterFunc(ctx, func() { time.AfterFunc(time.Second, stop) })
	return ctx
}
