package serve

import (
	"context"
	"net/http"
	"sync"
	"sync/atomic"
	"time"
)

// yieldAfter is how long a search may wait for its client to read before another may take its slot.
const yieldAfter = time.Second

var (
	errCrowded = refuse(http.StatusTooManyRequests, "the server is running as many searches as it may; try again in a moment")
	errYielded = refuse(http.StatusTooManyRequests, "the answer was not being read, and made way for another search")
)

// slots bound the searches under way. There is no queue: a search starts or is refused.
type slots struct {
	limit int
	mutex sync.Mutex
	taken map[*slot]struct{}
}

// A slot belongs to one search.
type slot struct {
	cancel  context.CancelCauseFunc
	writing atomic.Pointer[time.Time] // since when; nil between writes
}

func newSlots(limit int) *slots { return &slots{limit: limit, taken: map[*slot]struct{}{}} }

// take returns a slot, and how many are now taken.
func (s *slots) take(cancel context.CancelCauseFunc) (*slot, int, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if len(s.taken) == s.limit && !s.evictStalled() {
		return nil, 0, errCrowded
	}
	mine := &slot{cancel: cancel}
	s.taken[mine] = struct{}{}
	return mine, len(s.taken), nil
}

func (s *slots) evictStalled() bool {
	for other := range s.taken {
		if since := other.writing.Load(); since != nil && time.Since(*since) > yieldAfter {
			other.cancel(errYielded)
			delete(s.taken, other)
			return true
		}
	}
	return false
}

func (s *slots) give(mine *slot) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	delete(s.taken, mine)
}

func (s *slots) running() int {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return len(s.taken)
}
