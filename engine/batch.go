package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/rambo/rambo/internal/queries"
	"github.com/rambo/rambo/internal/report"
	"github.com/rambo/rambo/internal/search"
)

// A batch searches every index of a library for some queries, on one goroutine, and merges the answers.
// A query takes a slot in each searcher's batch, and a probe one for each of its spellings.
type batch struct {
	*queryJob
	searchers []*search.Searcher // for each index
	cleans    [][]byte           // for each query
	slots     []int              // for each query, its first slot; and last, how many there are

	current answer
	spare   []report.Hit
	best    map[uint32]spelled // for each document that a probe hit
}

// An answer holds until its batch is next used.
type answer struct {
	report.Answer
	clean     []byte
	parts     []search.Answer // of each index for each spelling
	spellings int
}

// A spelled is the slot of a probe's spelling, and how many terms it matched.
type spelled struct {
	slot    int
	matched uint32
}

var batches = sync.Pool{New: func() any {
	b := &batch{best: map[uint32]spelled{}}
	b.current.Chance = b.current.chance
	return b
}}

// newBatch returns an empty batch. If it meets no error, it can be released.
func (q *queryJob) newBatch() *batch {
	b := batches.Get().(*batch)
	b.queryJob = q
	for i, x := range q.indexes {
		searcher, pooled := x.searchers.Get().(*search.Searcher)
		if !pooled {
			searcher = x.search.NewSearcher()
		}
		if searcher.Stats = nil; q.stats != nil {
			searcher.Stats = q.stats[i]
		}
		b.searchers = append(b.searchers, searcher)
	}
	b.reset()
	return b
}

func (b *batch) release() {
	for i, x := range b.indexes {
		x.searchers.Put(b.searchers[i])
	}
	b.queryJob, b.searchers, b.cleans, b.current = nil, nil, nil, answer{Answer: report.Answer{Hits: b.current.Hits, Chance: b.current.Chance}}
	batches.Put(b)
}

func (b *batch) reset() {
	b.cleans, b.slots = b.cleans[:0], append(b.slots[:0], 0)
	for _, searcher := range b.searchers {
		searcher.Reset()
	}
}

// add takes a query whose clean stream holds until it is answered, and reports whether the batch is now full.
func (b *batch) add(name, clean []byte) (full bool) {
	b.cleans, b.slots = append(b.cleans, clean), append(b.slots, b.slots[len(b.slots)-1])
	if b.config.Alphabet != DNA {
		return b.addSlot(clean)
	}
	probe, err := queries.IsProbe(clean, b.config.K)
	if err != nil {
		b.Warn(fmt.Sprintf("query %s: %v", name, err))
	}
	if !probe {
		return b.addSlot(clean)
	}
	for spelling := range queries.Spellings(clean) {
		b.addSlot(spelling)
	}
	return true
}

func (b *batch) addSlot(clean []byte) (full bool) {
	b.slots[len(b.slots)-1]++
	for _, searcher := range b.searchers {
		full = searcher.Add(clean, b.Threshold) || full
	}
	return full
}

func (b *batch) run(ctx context.Context) error {
	// Hits that are selected or merged afterwards are all needed until then.
	plain := b.selected == nil && b.slots[len(b.slots)-1] == len(b.cleans)
	wants := search.Wants{Unranked: !b.needs.Ranked && b.Top == 0, OnlyCount: plain && !b.needs.Hits, Tallied: plain && b.needs.Tallied}
	if b.selected == nil {
		wants.Top = b.Top
	}
	for i, searcher := range b.searchers {
		searcher.Wants = wants
		if err := searcher.Run(ctx); errors.Is(err, ErrDamaged) {
			return fmt.Errorf("%s: %w", b.indexes[i].path, err)
		} else if err != nil {
			return err
		}
	}
	return nil
}

// answer returns the answer to query i, with what the job needs.
func (b *batch) answer(i int) *answer {
	a := &b.current
	first, end := b.slots[i], b.slots[i+1]
	a.Hits, a.Count, a.parts, a.spellings = a.Hits[:0], 0, a.parts[:0], end-first
	if a.spellings == 1 {
		b.gather(first)
	} else {
		b.gatherSpellings(first, end)
	}
	a.Total, a.clean = a.parts[0].Total, b.cleans[i]
	if b.Top > 0 && a.Count > b.Top {
		a.Count, a.Hits = b.Top, a.Hits[:b.Top]
	}
	if a.Tallies = a.Tallies[:0]; i == 0 && b.needs.Tallied {
		b.gatherTallies()
	}
	if b.needs.Ranges {
		b.findRanges(i)
	}
	if b.stats != nil {
		b.queries.Add(1)
		b.hits.Add(int64(a.Count))
	}
	return a
}

// gather adds the hits of a slot in every index to the current answer.
func (b *batch) gather(slot int) {
	a := &b.current
	for i, searcher := range b.searchers {
		a.parts = append(a.parts, searcher.Answer(slot))
		part, before := &a.parts[len(a.parts)-1], len(a.Hits)
		if !b.needs.Hits && b.selected == nil && a.spellings == 1 {
			a.Count += part.Hits()
			continue
		}
		a.Hits = b.appendHits(a.Hits, *part, i)
		a.Count += len(a.Hits) - before + part.Hits() - part.Listed()
		if b.needs.Ranked && before > 0 {
			b.merge(before)
		}
	}
}

// gatherTallies gives the current answer the tallies of the whole batch.
func (b *batch) gatherTallies() {
	tallies := b.current.Tallies
	for i, searcher := range b.searchers {
		for _, tally := range searcher.Tallies() {
			if b.numbers != nil {
				tally.Document = b.numbers[i][tally.Document]
			}
			tallies = append(tallies, report.Tally(tally))
		}
	}
	b.current.Tallies = tallies
}

// appendHits appends the first Top selected hits of index i, by their numbers in the library.
func (b *batch) appendHits(dst []report.Hit, part search.Answer, i int) []report.Hit {
	n, before := part.Listed(), len(dst)
	if b.Top > 0 && b.selected == nil {
		n = min(n, b.Top)
	}
	hits := slices.Grow(dst, n)[:before+n]
	own := hits[before:]
	for h := range own {
		document, matched := part.Hit(h)
		own[h] = report.Hit{Document: uint32(document), Matched: uint32(matched)}
	}
	for h := 0; b.numbers != nil && h < n; h++ {
		own[h].Document = b.numbers[i][own[h].Document]
	}
	if b.selected != nil {
		n = len(slices.DeleteFunc(own, func(hit report.Hit) bool { return !b.selected[hit.Document] }))
	}
	return hits[:before+min(n, cmp.Or(b.Top, n))]
}

// merge ranks the current hits, given that those before middle are ranked, and so are the rest.
func (b *batch) merge(middle int) {
	hits := b.current.Hits
	b.spare = append(b.spare[:0], hits[middle:]...)
	for left, right := middle, len(b.spare); right > 0; {
		if to := &hits[left+right-1]; left > 0 && rank(hits[left-1], b.spare[right-1]) > 0 {
			*to, left = hits[left-1], left-1
		} else {
			*to, right = b.spare[right-1], right-1
		}
	}
}

func rank(a, b report.Hit) int {
	return cmp.Or(cmp.Compare(b.Matched, a.Matched), cmp.Compare(a.Document, b.Document))
}

// gatherSpellings gives each document the best of its hits in some slots.
func (b *batch) gatherSpellings(first, end int) {
	a := &b.current
	clear(b.best)
	for slot := first; slot < end; slot++ {
		b.gather(slot)
		for _, hit := range a.Hits {
			if best, found := b.best[hit.Document]; !found || hit.Matched > best.matched {
				b.best[hit.Document] = spelled{slot, hit.Matched}
			}
		}
		a.Hits = a.Hits[:0]
	}
	for document, best := range b.best {
		a.Hits = append(a.Hits, report.Hit{Document: document, Matched: best.matched})
	}
	slices.SortFunc(a.Hits, rank)
	a.Count = len(a.Hits)
}

// chance returns how many documents an unrelated query is expected to hit with at least that many terms, or with as
// many as a hit needs if that is more. Each spelling of a probe counts as a try of its own.
func (a *answer) chance(matched int) (sum float64) {
	for i := range a.parts {
		sum += a.parts[i].Chance(matched)
	}
	return sum
}
