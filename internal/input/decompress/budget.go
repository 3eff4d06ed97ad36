package decompress

import (
	"io"
	"math"
	"runtime"
	"slices"
	"sync"
)

// A zstd or xz file declares how far back its data may refer, and a decoder allocates that window at once: 2 GiB
// for a few bytes that were piped through zstd --long=31. So each header is rewritten on its way to the decoder, to
// declare no more than the budget. Both decoders refuse a reference that leaves their window, so data that does need
// the larger one gives an error, never other bytes. Threads whose windows do not fit together take turns.

// Bounds of a window, in bytes.
const (
	leastWindow = 256 << 10 // holds zstd's largest block
	MaxWindow   = 1 << 31   // zstd --long=31; xz stops at 1.5 GiB
)

// A Budget is the memory that the windows of all decoders share.
type Budget struct {
	most  int64 // for one window
	inner *Budget

	mutex    sync.Mutex
	returned sync.Cond
	free     int64
	idle     []*decoder // kept with their windows, since clearing a new one can take longer than a file
}

// A decoder is one of the two kinds, with the size of the window that the budget has granted it.
type decoder struct {
	io.Reader
	codec  string
	window int64
}

// NewBudget returns a budget of that many bytes. Compression within such compression cannot wait for its turn, since
// it holds a window already, so each of its windows may take up to inner bytes besides.
func NewBudget(bytes, inner int64) *Budget {
	b := newBudget(bytes, max(bytes, leastWindow))
	b.inner = newBudget(inner, math.MaxInt64)
	b.inner.inner = b.inner
	return b
}

func newBudget(most, total int64) *Budget {
	b := &Budget{most: min(max(most, leastWindow), MaxWindow), free: total}
	b.returned.L = &b.mutex
	return b
}

// Inner returns the budget for what lies within a windowed codec.
func (b *Budget) Inner() *Budget { return b.inner }

// Close gives back the idle windows' memory.
func (b *Budget) Close() {
	for _, b := range []*Budget{b, b.inner} {
		b.mutex.Lock()
		b.dropIdle()
		b.mutex.Unlock()
	}
}

// take waits for a decoder of that codec with at least that window. If it is new, its Reader is nil.
func (b *Budget) take(codec string, window int64) *decoder {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	for {
		i := slices.IndexFunc(b.idle, func(d *decoder) bool { return d.codec == codec && d.window >= window })
		switch {
		case i >= 0:
			d := b.idle[i]
			b.idle = slices.Delete(b.idle, i, i+1)
			return d
		case len(b.idle) > 0:
			b.dropIdle()
		case b.free >= window:
			b.free -= window
			return &decoder{codec: codec, window: window}
		default:
			b.returned.Wait()
		}
	}
}

func (b *Budget) dropIdle() {
	var dropped int64
	for _, d := range b.idle {
		dropped += d.window
	}
	b.free, b.idle = b.free+dropped, nil
	b.returned.Broadcast()
	// A large window must be gone before the next is made. Small ones can wait for the collector.
	if dropped >= 16<<20 {
		runtime.GC()
	}
}

// put keeps a decoder for another file.
func (b *Budget) put(d *decoder) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.idle = append(b.idle, d)
	b.returned.Broadcast()
}

// widen trades a decoder's window for a larger one. It holds neither while it waits, so that two cannot block each other.
func (b *Budget) widen(d *decoder, window int64) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.free += d.window
	for b.dropIdle(); b.free < window; {
		if b.returned.Wait(); len(b.idle) > 0 {
			b.dropIdle()
		}
	}
	b.free, d.window = b.free-window, window
}
