// Package workers shares a job's items among threads.
package workers

import (
	"context"
	"iter"
	"sync"

	"golang.org/x/sync/errgroup"
)

// A Task does one item. It is called by one thread, so it can keep buffers.
type Task[T any] = func(ctx context.Context, item T) error

// Each hands out the items in order to so many threads, until a task fails. Each thread gets its task from start,
// by its number from 0.
func Each[T any](ctx context.Context, threads int, items iter.Seq[T], start func(thread int) Task[T]) error {
	pull, stop := iter.Pull(items)
	defer stop()
	var pulling sync.Mutex
	next := func() (T, bool) {
		pulling.Lock()
		defer pulling.Unlock()
		return pull()
	}
	group, running := errgroup.WithContext(ctx)
	for thread := range threads {
		group.Go(func() error {
			var task Task[T] // a thread that gets no item needs no buffers
			for item, found := next(); found && running.Err() == nil; item, found = next() {
				if task == nil {
					task = start(thread)
				}
				if err := task(running, item); err != nil {
					return err
				}
			}
			return running.Err()
		})
	}
	return group.Wait()
}

// Upto yields the numbers below n.
func Upto(n int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i := range n {
			if !yield(i) {
				return
			}
		}
	}
}
