package workers_test

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/rambo/rambo/internal/workers"
)

func TestEachItemIsDoneOnce(t *testing.T) {
	done := make([][]int, 3)
	err := workers.Each(t.Context(), len(done), workers.Upto(1000), func(thread int) workers.Task[int] {
		return func(_ context.Context, i int) error {
			done[thread] = append(done[thread], i)
			return nil
		}
	})
	all := slices.Concat(done...)
	if slices.Sort(all); err != nil || len(all) != 1000 || len(slices.Compact(all)) != 1000 {
		t.Errorf("%d items were done: %v", len(all), err)
	}
}

func TestAFailureStopsTheOtherThreads(t *testing.T) {
	failure := errors.New("failed")
	err := workers.Each(t.Context(), 4, workers.Upto(1<<30), func(int) workers.Task[int] {
		return func(ctx context.Context, i int) error {
			if i == 3 {
				return failure
			}
			<-ctx.Done()
			return nil
		}
	})
	if !errors.Is(err, failure) {
		t.Errorf("the error is %v", err)
	}
}
