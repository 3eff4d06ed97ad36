package serve

import (
	"io"
	"sync"
	"sync/atomic"
	"time"
)

const (
	backlogBytes = 4 << 20 // about 25,000 lines
	// backlogPause makes one system call do for many lines, and is too short for a person to notice.
	backlogPause = 10 * time.Millisecond
	backlogGrace = 2 * time.Second // for the last lines, when the server stops
)

// A Backlog writes a log in the background, so that no request waits for a terminal or a pipe that is not being read.
// When it is full it drops lines, and later says how many.
type Backlog struct {
	wake    chan struct{}
	stopped chan struct{}
	closed  atomic.Bool

	mutex   sync.Mutex
	lines   []byte
	dropped int
}

// NewBacklog returns a backlog that holds its lines until it is started.
func NewBacklog() *Backlog {
	return &Backlog{wake: make(chan struct{}, 1), stopped: make(chan struct{})}
}

// Start passes the lines on to w. After a gap it calls report, which may write to the backlog.
func (b *Backlog) Start(w io.Writer, report func(dropped int)) {
	go func() {
		defer close(b.stopped)
		var lines []byte
		for last := false; !last; {
			<-b.wake
			time.Sleep(backlogPause)
			last = b.closed.Load()
			b.mutex.Lock()
			dropped := b.dropped
			lines, b.lines, b.dropped = b.lines, lines[:0], 0
			b.mutex.Unlock()
			_, _ = w.Write(lines) // there is nowhere else to tell of a failure
			if dropped > 0 {
				report(dropped)
				last = false
			}
		}
	}()
}

// Write takes one whole line, and never waits or fails.
func (b *Backlog) Write(line []byte) (int, error) {
	b.mutex.Lock()
	if len(b.lines)+len(line) > backlogBytes {
		b.dropped++
	} else {
		b.lines = append(b.lines, line...)
	}
	b.mutex.Unlock()
	nudge(b.wake)
	return len(line), nil
}

// Close waits a while for the lines that are left.
func (b *Backlog) Close() {
	b.closed.Store(true)
	nudge(b.wake)
	select {
	case <-b.stopped:
	case <-time.After(backlogGrace):
	}
}

// nudge wakes the goroutine that waits on a channel with room for one, now or when it next waits.
func nudge(wake chan<- struct{}) {
	select {
	case wake <- struct{}{}:
	default:
	}
}
