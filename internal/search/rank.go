package search

import (
	"math/bits"
	"slices"

	"github.com/rambo/rambo/format"
)

// A ranking is the memory for turning passed cells into hits.
type ranking struct {
	scores      [][]uint32 // for each table but the last and each cell, 1 more than it matched if it passed, or 0
	keys, spare []uint64   // for each hit, the terms that it missed above its document
}

// An Answer is the outcome of a query. It holds until the searcher is next used.
type Answer struct {
	Total int // the query's terms

	index    *Index
	strategy *strategy
	keys     []uint64
	hits     int
	shift    uint
}

// Answer returns the hits of query i of the batch that was run. Unless the searcher wants less, the best come first,
// and ties in the order of names.
func (s *Searcher) Answer(i int) Answer {
	q, r := &s.queries[i], &s.ranking
	if q.strategy == nil {
		return Answer{}
	}
	if q.lone > 0 {
		return s.loneAnswer(q)
	}
	last := len(s.tables) - 1
	r.keys = append(r.keys[:0], q.exact.keys...)
	if len(q.passed[last]) > 0 {
		for t, scores := range r.scores {
			for _, m := range q.passed[t] {
				if scores[m.cell] = m.matched + 1; s.tables[t].Screen {
					scores[m.cell] = uncounted
				}
			}
		}
		s.collect(q)
		for t, scores := range r.scores {
			for _, m := range q.passed[t] {
				scores[m.cell] = 0
			}
		}
	}
	if !s.Wants.Unranked && !s.Wants.OnlyCount {
		sorted := 0
		if q.exact.byName && len(r.keys) == len(q.exact.keys) {
			sorted = int(s.documentBits)
		}
		r.sort(sorted, int(s.documentBits)+bits.Len(uint(q.strategy.total-q.strategy.need)))
	}
	return Answer{q.strategy.total, s.Index, q.strategy, r.keys, len(r.keys) + q.exact.counted, s.documentBits}
}

// key returns what a hit is ranked by.
func (x *Index) key(q *query, matched int, document uint32) uint64 {
	return uint64(q.strategy.total-matched)<<(x.documentBits%64) | uint64(document)
}

// collect keeps the documents whose cells passed in every table.
func (s *Searcher) collect(q *query) {
	r, last := &s.ranking, len(s.tables)-1
	for _, m := range q.passed[last] {
		for _, document := range s.tables[last].Members(m.cell) {
			score := m.matched + 1
			for t, scores := range r.scores {
				if cell := s.tables[t].CellOf[document]; cell != format.NoCell {
					score = min(score, scores[cell])
				}
			}
			if score > 0 {
				r.keys = append(r.keys, s.key(q, int(score-1), document))
			}
		}
	}
}

// sort orders keys of that width, which are in order by their lowest sorted bits already.
// Related genomes give hundreds of hits, where a radix sort is several times faster.
func (r *ranking) sort(sorted, width int) {
	if sorted == width {
		return
	}
	if len(r.keys) < 32 {
		slices.Sort(r.keys)
		return
	}
	passes := (width - sorted + 7) / 8
	digit := (width - sorted + passes - 1) / passes
	mask := uint8(1<<digit - 1)
	r.spare = slices.Grow(r.spare[:0], len(r.keys))[:len(r.keys)]
	for shift := sorted; shift < width; shift += digit {
		var next [256]uint32
		from, to, at := r.keys, r.spare, uint32(0)
		for _, key := range from {
			next[uint8(key>>(shift&63))&mask]++
		}
		for value, n := range next[:int(mask)+1] {
			next[value], at = at, at+n
		}
		for _, key := range from {
			place := &next[uint8(key>>(shift&63))&mask]
			to[*place] = key
			*place++
		}
		r.keys, r.spare = to, from
	}
}

// Hits returns the number of hits.
func (a *Answer) Hits() int { return a.hits }

// Listed returns how many of the hits Hit can give.
func (a *Answer) Listed() int { return len(a.keys) }

// Hit returns a hit's document, and how many terms it matched.
func (a *Answer) Hit(i int) (document, matched int) {
	return int(a.keys[i] & (1<<(a.shift&63) - 1)), a.Total - int(a.keys[i]>>(a.shift&63))
}

// Chance returns how many documents an unrelated query is expected to hit with at least that many terms,
// or with as many as a hit needs if that is more.
func (a *Answer) Chance(matched int) float64 {
	if a.strategy == nil {
		return 0
	}
	return a.index.chance(a.strategy, max(matched, a.strategy.need))
}
