package engine

import (
	"cmp"
	"slices"

	"github.com/rambo/rambo/internal/report"
	"github.com/rambo/rambo/internal/terms"
)

// findRanges sets the ranges of the current answer, which is to query i.
func (b *batch) findRanges(i int) {
	a := &b.current
	a.Ranges = slices.Grow(a.Ranges[:0], len(a.Hits))[:len(a.Hits)]
	if len(a.Hits) == 0 {
		return
	}
	// A searcher reads a query's rows once for all the hits that it is asked about together.
	type origin struct {
		hit, slot int
		place
	}
	origins := make([]origin, len(a.Hits))
	for h, hit := range a.Hits {
		if origins[h] = (origin{h, b.slots[i], b.place(int(hit.Document))}); a.spellings > 1 {
			origins[h].slot = b.best[hit.Document].slot
		}
	}
	compare := func(x, y origin) int { return cmp.Or(cmp.Compare(x.slot, y.slot), cmp.Compare(x.index, y.index)) }
	slices.SortFunc(origins, compare)
	starts := b.runStarts()
	var documents []uint32
	for len(origins) > 0 {
		first := origins[0]
		for documents = documents[:0]; len(documents) < len(origins) && compare(first, origins[len(documents)]) == 0; {
			documents = append(documents, origins[len(documents)].document)
		}
		for d, stretches := range b.searchers[first.index].Stretches(first.slot, documents) {
			ranges := a.Ranges[origins[d].hit][:0]
			for _, s := range stretches {
				start := starts[s.Run] + s.First
				ranges = append(ranges, report.Range{First: start + 1, Last: start + s.Terms + b.config.K - 1})
			}
			a.Ranges[origins[d].hit] = ranges
		}
		origins = origins[len(documents):]
	}
}

// runStarts returns how many letters of the current query come before each of its runs of terms. The breaks between records
// are no letters, so a second mate or contig counts on from the first.
func (b *batch) runStarts() (starts []int) {
	if b.current.spellings > 1 {
		return []int{0}
	}
	letters, run := 0, 0
	for _, letter := range b.current.clean {
		if letter != '\n' {
			letters++
		}
		if run++; !terms.IsLetter(b.config.Alphabet, letter) {
			run = 0
		}
		if run == b.config.K {
			starts = append(starts, letters-run)
		}
	}
	return starts
}
