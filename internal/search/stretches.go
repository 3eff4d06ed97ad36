package search

// A search counts terms and forgets which they were. Stretches reads a query's rows again, for a few cells, and
// notes where each of their bits changes from one term to the next.

import (
	"math/bits"

	"github.com/rambo/rambo/format"
)

// A Stretch is neighbouring terms of a query that a document matches.
type Stretch struct {
	Run          int // of the query
	First, Terms int // within that run
}

// Stretches returns, for each of some hits of query i of the batch that was run, the terms that it matched, in order.
// A document that is counted in several tables gets those of the one where it matched fewest, as its count does.
func (s *Searcher) Stretches(i int, documents []uint32) [][]Stretch {
	found, fewest := make([][]Stretch, len(documents)), make([]int, len(documents))
	for t := range s.tables {
		if s.tables[t].Screen {
			continue
		}
		for number, members := range s.tables[t].byStrip(documents) {
			strip, trace := &s.tables[t].strips[number], s.trace
			if strip.exact != nil {
				trace = s.traceExact
			}
			for m, stretches := range trace(&s.queries[i], strip, members) {
				terms := 1 // so that 0 in fewest means no table yet
				for _, stretch := range stretches {
					terms += stretch.Terms
				}
				if d := members[m].document; fewest[d] == 0 || terms < fewest[d] {
					found[d], fewest[d] = stretches, terms
				}
			}
		}
	}
	return found
}

// A member is a document, by its place among those asked about, and its cell's place in a strip.
type member struct {
	document int
	cell     uint32
}

func (t *table) byStrip(documents []uint32) map[int][]member {
	members := map[int][]member{}
	for d, document := range documents {
		if cell := t.CellOf[document]; cell != format.NoCell {
			number, place := t.locator.Find(cell)
			members[number] = append(members[number], member{d, place})
		}
	}
	return members
}

// trace returns the stretches of each of some members of a strip.
func (s *Searcher) trace(q *query, strip *strip, members []member) [][]Stretch {
	// Cells go by their places in the strip. Each is matching from its bit in before being set until it is clear.
	wanted, before := make([]byte, strip.width), make([]byte, strip.width)
	for _, m := range members {
		wanted[m.cell/8] |= 1 << (m.cell % 8)
	}
	byCell := make([][]Stretch, strip.cells)
	note := func(row []byte, run, term int) {
		for i, bitsNow := range row {
			for changed := (bitsNow ^ before[i]) & wanted[i]; changed != 0; changed &= changed - 1 {
				bit := bits.TrailingZeros8(changed)
				if cell := &byCell[8*i+bit]; bitsNow>>bit&1 != 0 {
					*cell = append(*cell, Stretch{Run: run, First: term})
				} else {
					last := &(*cell)[len(*cell)-1]
					last.Terms = term - last.First
				}
			}
		}
		copy(before, row)
	}
	none, start := make([]byte, strip.width), 0
	var p step
	for run, end := range q.keys.Ends {
		terms := end - start - s.keysPerTerm + 1
		for term := 0; term < terms; {
			keys := q.keys.Keys[start+term : min(start+term+strip.stepItems+s.keysPerTerm-1, end)]
			for rows := s.termRows(&p, strip, keys); len(rows) > 0; rows, term = rows[strip.width:], term+1 {
				note(rows[:strip.width], run, term)
			}
		}
		note(none, run, terms)
		start = end
	}
	found := make([][]Stretch, len(members))
	for m := range members {
		found[m] = byCell[members[m].cell]
	}
	return found
}

// termRows returns a row for each term of some neighbouring keys, with the bits of the cells that it matches.
func (s *Searcher) termRows(p *step, strip *strip, keys []uint64) []byte {
	p.strip, p.items, p.layers = strip, len(keys), s.rowsPerKey
	p.offsets, p.shifts = append(p.offsets[:0], make([]uint64, p.items*p.layers)...), p.shifts[:0]
	for layer := range p.layers {
		strip.locate(p.offsets[layer*p.items:], keys, layer)
	}
	if strip.rowBits < 8 {
		for i, bit := range p.offsets {
			p.offsets[i], p.shifts = bit/8, append(p.shifts, uint8(bit%8))
		}
	}
	return s.combine(p)
}
