package ordered

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync"
	"testing"

	"golang.org/x/sync/errgroup"
)

func TestOutputFollowsTheOrderOfReserving(t *testing.T) {
	const items = 2000
	var got, want bytes.Buffer
	for i := range items {
		fmt.Fprintf(&want, "%d:%d ", i, i)
	}
	o, next := NewWriter(&got, 5), 0
	var turn sync.Mutex
	var group errgroup.Group
	for range 4 {
		group.Go(func() error {
			for range items / 4 {
				turn.Lock()
				i := next
				slot, err := o.Reserve(t.Context())
				next++
				turn.Unlock()
				if err != nil {
					return err
				}
				for range i % 3 {
					runtime.Gosched()
				}
				if slot.Data = fmt.Appendf(slot.Data, "%d:", i); i%7 == 0 {
					err = o.Flush(t.Context(), slot)
				}
				slot.Data = fmt.Appendf(slot.Data, "%d ", i)
				if err := errors.Join(err, o.Finish(slot)); err != nil {
					return err
				}
			}
			return nil
		})
	}
	if err := group.Wait(); err != nil || got.String() != want.String() {
		t.Errorf("error %v, output %.80q", err, got.String())
	}
}

func TestWaitingEndsWithTheContext(t *testing.T) {
	o := NewWriter(new(bytes.Buffer), 2)
	ctx, cancel := context.WithCancel(t.Context())
	_, _ = o.Reserve(ctx)
	second, _ := o.Reserve(ctx)
	cancel()
	_, err := o.Reserve(ctx)
	for _, err := range []error{err, o.Flush(ctx, second)} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	}
}
