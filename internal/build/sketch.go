package build

import (
	"context"
	"sync/atomic"

	"github.com/rambo/rambo/format"
	"github.com/rambo/rambo/internal/sketch"
	"github.com/rambo/rambo/internal/terms"
	"github.com/rambo/rambo/internal/workers"
)

// Sketch reads so many documents once, and sketches them for an index with those parameters.
func (m Means) Sketch(ctx context.Context, p format.Parameters, documents int) ([]sketch.Sketch, error) {
	sketches := make([]sketch.Sketch, documents)
	var done atomic.Int64
	return sketches, workers.Each(ctx, m.Threads, workers.Upto(documents), func(int) workers.Task[int] {
		sketcher := sketch.Sketcher{Kernels: m.Kernels, Detailed: p.Exact != format.ExactForNone}
		stream := terms.Stream{Kernels: m.Kernels, Scheme: p.Scheme, Visit: sketcher.Add}
		return func(ctx context.Context, i int) error {
			err := m.Read(ctx, i, &stream)
			stream.Flush()
			sketches[i] = sketcher.Finish()
			m.Progress("sketching", done.Add(1), int64(documents))
			return err
		}
	})
}
