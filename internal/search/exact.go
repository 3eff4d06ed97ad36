package search

// An exact block has no rows to wait for, and its counts need no other table. So a visit to one is over at once,
// and its hits go straight to the query's ranking.

import (
	"cmp"
	"math/bits"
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
	documents []uint32 // of each cell
	live      []uint64 // a bit for each cell whose document has not been removed
	byName    []uint16 // those cells, in the order of their documents
}

// exactState is what a query has for its visits to exact blocks.
type exactState struct {
	sequence exact.Query
	clean    []byte // what sequence is yet to be made from, if anything

	keys    []uint64 // of its hits, as in a ranking
	byName  bool     // the keys are in the order of their documents
	counted int      // hits that have no key, since only their number or their tally is wanted
	least   int      // the terms that a hit must match: with a Top, as many as the worst of the best so far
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
	view := &exactView{Block: block, documents: make([]uint32, strip.cells), live: make([]uint64, (strip.cells+63)/64)}
	for cell := range strip.cells {
		for _, document := range x.tables[len(x.tables)-1].Members(strip.first + cell) {
			view.documents[cell], view.byName = document, append(view.byName, uint16(cell))
			view.live[cell/64] |= 1 << (cell % 64)
		}
	}
	slices.SortFunc(view.byName, func(a, b uint16) int { return cmp.Compare(view.documents[a], view.documents[b]) })
	strip.exact.opened.Store(view)
	return view, nil
}

// match compares a query with an exact block, and returns the block if some cell may have that many of its terms.
func (s *Searcher) match(q *query, strip *strip, least int) *exactView {
	const longQuery = 1 << 12 // terms, beside which a look at the context costs nothing
	if s.err == nil && q.strategy.total >= longQuery {
		s.err = s.ctx.Err()
	}
	if s.err != nil {
		return nil
	}
	if state := &q.exact; len(state.clean) > 0 {
		state.sequence.Set(s.kernels, state.clean, int(s.catalog.K))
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
	counts, most, err := s.matcher.Counts()
	if s.err = err; err != nil || int(most) < state.least {
		return
	}
	if s.Wants.Top > 0 && !s.Wants.OnlyCount {
		s.keepBest(q, view, counts, int(most))
		return
	}
	switch hits := s.mark(view, counts, state.least); {
	case s.Wants.OnlyCount:
		state.counted += hits
	case s.Wants.Tallied && hits > 1:
		state.counted += hits
		s.masks.add(view, s.mask)
	case s.Wants.Unranked || 4*hits < len(view.byName):
		s.keepMarked(q, view, counts)
	default:
		s.keepByName(q, view, counts)
	}
}

// mark sets the bits in s.mask of the live cells that have at least so many terms, and returns how many they are.
func (s *Searcher) mark(view *exactView, counts []uint32, least int) (marked int) {
	s.mask = slices.Grow(s.mask[:0], len(view.live))[:len(view.live)]
	s.kernels.AtLeast(s.mask, counts, uint32(least))
	for i, live := range view.live {
		s.mask[i] &= live
		marked += bits.OnesCount64(s.mask[i])
	}
	return marked
}

// keepMarked adds the cells in s.mask to a query's hits.
func (s *Searcher) keepMarked(q *query, view *exactView, counts []uint32) {
	keys := q.exact.keys
	for i, word := range s.mask {
		for ; word != 0; word &= word - 1 {
			cell := 64*i + bits.TrailingZeros64(word)
			keys = append(keys, s.key(q, int(counts[cell]), view.documents[cell]))
		}
	}
	q.exact.keys, q.exact.byName = keys, false
}

// keepByName adds a block's hits in the order of their names, which spares most of their sorting.
func (s *Searcher) keepByName(q *query, view *exactView, counts []uint32) {
	state := &q.exact
	n, least := len(state.keys), uint32(state.least)
	keys, documents := slices.Grow(state.keys, len(view.byName))[:n+len(view.byName)], view.documents
	state.byName = n == 0
	for _, cell := range view.byName {
		keys[n] = s.key(q, int(counts[cell]), documents[cell])
		n += int((least - 1 - counts[cell]) >> 31) // a branch could not be predicted near the threshold
	}
	state.keys = keys[:n]
}

// keepBest adds the hits that may be among the query's Top. No cell has more than most terms.
func (s *Searcher) keepBest(q *query, view *exactView, counts []uint32, most int) {
	state, top := &q.exact, s.Wants.Top
	// The level is the highest count that top cells reach. Among relatives that is nearly always the most.
	level, marked := most, s.mark(view, counts, most)
	if marked < top {
		level = state.least
		for tooHigh := most; tooHigh-level > 1; {
			if middle := (level + tooHigh) / 2; s.mark(view, counts, middle) >= top {
				level = middle
			} else {
				tooHigh = middle
			}
		}
		marked = s.mark(view, counts, level)
	}
	// Where many cells tie, the first few by name are found sooner than all could be listed.
	wanted := 0
	if marked > top && marked*marked > top*len(view.byName) {
		wanted = top - s.mark(view, counts, level+1)
	}
	s.keepMarked(q, view, counts)
	for i := 0; wanted > 0; i++ {
		if cell := view.byName[i]; int(counts[cell]) == level {
			state.keys, wanted = append(state.keys, s.key(q, level, view.documents[cell])), wanted-1
		}
	}
	if len(state.keys) >= top { // so that the next block is ruled out sooner
		slices.Sort(state.keys)
		state.keys = state.keys[:top]
		state.least = q.strategy.total - int(state.keys[top-1]>>s.documentBits)
	}
}

func (e *exactState) begin(need int) {
	e.keys, e.byName, e.counted, e.least = e.keys[:0], false, 0, need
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
