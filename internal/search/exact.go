package search

// An exact block has no rows to wait for, and its counts need no other table. So a visit to one is over at once,
// and its hits go straight to the query's ranking.

import (
	"math"
	"slices"
	"sync/atomic"

	"github.com/rambo/rambo/format"
	"github.com/rambo/rambo/internal/exact"
)

// An exactStrip is a whole exact block. It is opened when a query first visits it.
type exactStrip struct {
	block  *format.Block
	opened atomic.Pointer[exactView]
}

type exactView struct {
	*exact.Block
	documents []uint32 // of each cell, or NoCell if it has been removed
}

// exactState is what a query has for its visits to exact blocks.
type exactState struct {
	sequence exact.Query
	clean    []byte // what sequence is yet to be made from, if anything

	keys    []uint64 // of its hits, as in a ranking
	counted int      // hits that have no key, since only their number is wanted
	// With a Top, a hit must beat the worst of the best so far: match at least least terms, and have a key below bar.
	least int
	bar   uint64
}

// Exact reports whether a document is in an exact block.
func (x *Index) Exact(document int) bool {
	if x.exactDocuments == 0 {
		return false
	}
	last := &x.tables[len(x.tables)-1]
	cell := last.CellOf[document]
	if cell == format.NoCell {
		return false
	}
	number, _ := last.locator.Find(cell)
	return last.strips[number].exact != nil
}

func (x *Index) open(strip *strip) (*exactView, error) {
	if view := strip.exact.opened.Load(); view != nil {
		return view, nil
	}
	block, err := exact.OpenIn(x.file, x.catalog, strip.exact.block)
	if err != nil {
		return nil, err
	}
	view := &exactView{block, slices.Repeat([]uint32{format.NoCell}, int(strip.cells))}
	for cell := range view.documents {
		for _, document := range x.tables[len(x.tables)-1].Members(strip.first + uint32(cell)) {
			view.documents[cell] = document
		}
	}
	strip.exact.opened.Store(view)
	return view, nil
}

// match compares a query with an exact block, and returns the block if some cell may have that many of its terms.
func (s *Searcher) match(q *query, strip *strip, least int) *exactView {
	const longQuery = 1 << 12 // terms, beside which a look at the context costs nothing
	if s.err == nil && q.plan.total >= longQuery {
		s.err = s.ctx.Err()
	}
	if s.err != nil {
		return nil
	}
	if state := &q.exact; len(state.clean) > 0 {
		state.sequence.Set(state.clean, int(s.catalog.K))
		state.clean = state.clean[:0]
	}
	view, err := s.open(strip)
	enough := false
	if err == nil {
		enough, err = s.matcher.Match(view.Block, &q.exact.sequence, least)
	}
	if s.err = err; !enough {
		return nil
	}
	return view
}

func (s *Searcher) visitExact(q *query, strip *strip) {
	state := &q.exact
	view := s.match(q, strip, state.least)
	if view == nil {
		return
	}
	var counts []int32
	if counts, s.err = s.matcher.Counts(); s.err != nil {
		return
	}
	documents := view.documents[:len(counts)]
	switch least := int32(state.least); {
	case s.Wants.OnlyCount:
		hits := 0
		for cell, count := range counts {
			hits += isHit(count, least, documents[cell])
		}
		state.counted += hits
	case s.Wants.Top > 0 && s.Wants.Top < len(counts):
		s.keepBest(q, counts, documents)
	default:
		keys, n := slices.Grow(state.keys, len(counts))[:len(state.keys)+len(counts)], len(state.keys)
		for cell, count := range counts {
			keys[n] = s.key(q, int(count), documents[cell])
			n += isHit(count, least, documents[cell])
		}
		state.keys = keys[:n]
	}
}

// isHit returns 1 or 0 without a branch, which near the threshold could not be predicted.
func isHit(count, least int32, document uint32) int {
	return int(uint32(least-1-count) >> 31 &^ uint32((uint64(document)+1)>>32))
}

// keepBest adds the hits that may be among the query's Top.
func (s *Searcher) keepBest(q *query, counts []int32, documents []uint32) {
	state, top := &q.exact, s.Wants.Top
	trim := func() {
		slices.Sort(state.keys)
		state.keys = state.keys[:top]
		state.bar = state.keys[top-1]
		state.least = q.plan.total - int(state.bar>>s.documentBits)
	}
	for cell, count := range counts {
		if int(count) < state.least {
			continue
		}
		if key := s.key(q, int(count), documents[cell]); key < state.bar && documents[cell] != format.NoCell {
			if state.keys = append(state.keys, key); len(state.keys) >= 2*top {
				trim()
			}
		}
	}
	if len(state.keys) >= top {
		trim() // so that the next block is ruled out sooner
	}
}

func (e *exactState) begin(need int) {
	e.keys, e.counted, e.least, e.bar = e.keys[:0], 0, need, math.MaxUint64
}

// traceExact returns the stretches of each of some members of an exact block, which the query has visited.
func (s *Searcher) traceExact(q *query, strip *strip, members []member) [][]Stretch {
	found, view := make([][]Stretch, len(members)), strip.exact.opened.Load()
	// The visit gave hits, so it has been this whole way without an error.
	_, _ = s.matcher.Match(view.Block, &q.exact.sequence, 0)
	for m := range members {
		for held := range s.matcher.Held(int(members[m].cell)) {
			found[m] = append(found[m], Stretch(held))
		}
	}
	return found
}
