package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/rambo/rambo/bench/internal/process"
)

// A lab is where the steps run: a work folder and the program under test.
type lab struct {
	ctx      context.Context
	work     string
	ramboctl string
	wrapper  []string
	quick    bool
	step     string // the one that is running
	faults   int
}

// An abort ends a step. A step is a long chain of programs and files, in which any error ends it the same way, so
// check and must raise it and attempt turns it back into an error.
type abort struct{ error }

func check(err error) {
	if err != nil {
		panic(abort{err})
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func attempt(work func()) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case abort:
			err = cause.error
		default:
			panic(cause)
		}
	}()
	work()
	return nil
}

// expect reports a wrong answer from ramboctl unless ok, which it returns. The run goes on, and fails at its end.
func (l *lab) expect(ok bool, format string, args ...any) bool {
	if !ok {
		log.Print("WRONG: ", fmt.Sprintf(format, args...))
		l.faults++
	}
	return ok
}

// scaled picks a quantity for the full or the quick run.
func (l *lab) scaled(full, quick int) int {
	if l.quick {
		return quick
	}
	return full
}

// scratch returns a path in the folder that is emptied after every step.
func (l *lab) scratch(name string) string { return filepath.Join(l.work, "scratch", name) }

// run runs the commands in turn and returns their joint usage.
func (l *lab) run(commands ...process.Command) (total process.Usage) {
	for _, c := range commands {
		usage, _, err := c.Run(l.ctx, l.wrapper)
		check(err)
		total = total.Then(usage)
	}
	return total
}

// fastest returns the best of up to five runs, and starts no further run once they have taken two seconds.
func (l *lab) fastest(c process.Command) process.Usage {
	best := l.run(c)
	for runs, spent := 1, best.Wall; runs < l.scaled(5, 1) && spent < 2; runs++ {
		next := l.run(c)
		if spent += next.Wall; next.Wall < best.Wall {
			best = next
		}
	}
	return best
}

// output runs a command and returns what it printed.
func (l *lab) output(c process.Command) []byte {
	c.Stdout = l.scratch("output")
	l.run(c)
	return must(os.ReadFile(c.Stdout))
}

// ctl returns a ramboctl command.
func (l *lab) ctl(args ...string) process.Command {
	return command(append([]string{l.ramboctl}, args...)...)
}

func command(args ...string) process.Command { return process.Command{Args: args} }
