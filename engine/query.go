package engine

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"github.com/rambo/rambo/internal/input"
	"github.com/rambo/rambo/internal/search"
)

// AllDocuments is a Threshold of zero: every document is a hit.
const AllDocuments = -1

// QueryOptions say what counts as a hit. The zero value works.
type QueryOptions struct {
	// Threshold is the share of a query's terms that a document must match: above 0 and at most 1, or AllDocuments.
	// By default it is 0.8 for sequences and 1 for text.
	Threshold float64
	Top       int          // report only this many of the best hits; by default all
	Threads   int          // for Search; by default one a processor
	Warn      func(string) // told of queries that look like another alphabet; may be nil
	Stats     *Stats       // if not nil, is added to, which takes some time
}

// Stats count the work of queries.
type Stats struct {
	Queries int64 `json:"queries"`
	Hits    int64 `json:"hits"`
	Rows    int64 `json:"rows"`  // that were read
	Pages   int64 `json:"pages"` // that those rows lie on, each counted once a call
}

// A Result is the answer to a query.
type Result struct {
	// Total counts the query's terms, repeats included. It is 0, and there are no hits, if a sequence
	// has no run of k valid letters or a text has only stop words.
	Total int
	Hits  []Hit // the best first, and ties in the order of their names
	// Chance is the number of hits to expect for an unrelated query of this length. Near 1 or above,
	// the threshold is too low for such a query.
	Chance float64
}

// A Hit is a document that matches enough of a query's terms.
type Hit struct {
	Document string
	Matched  int     // never less than the terms that the document holds, and usually no more
	Chance   float64 // the number of hits this good to expect for an unrelated query of this length
}

// Query returns the documents that hold a sequence or some words. It never misses one.
func (x *Index) Query(ctx context.Context, query []byte, options QueryOptions) (Result, error) {
	q, err := x.newInquiry(options)
	if err != nil {
		return Result{}, err
	}
	defer q.report()
	clean := input.AppendClean(nil, query, q.config)
	if len(clean) > math.MaxInt32 {
		return Result{}, fmt.Errorf("the query is longer than the limit of %d letters", math.MaxInt32)
	}
	var result Result
	searcher := q.searcher()
	err = x.hold(func() error {
		x.search.Expect(len(clean))
		searcher.Add(clean, q.threshold)
		if err := searcher.Run(ctx); err != nil {
			return err
		}
		q.answer(&result, searcher, 0)
		return nil
	})
	if err == nil {
		x.searchers.Put(searcher)
	}
	return result, err
}

// An inquiry is what the queries of one call share.
type inquiry struct {
	*Index
	QueryOptions
	config    input.Config
	threshold float64

	stats         *search.Stats
	queries, hits atomic.Int64 // kept only for stats
}

func (x *Index) newInquiry(options QueryOptions) (*inquiry, error) {
	q := &inquiry{Index: x, QueryOptions: options, config: x.config, threshold: options.Threshold}
	q.config.Warn = options.Warn
	switch t := options.Threshold; {
	case t == AllDocuments:
		q.threshold = 0
	case t == 0 && x.config.Alphabet == Text:
		q.threshold = 1
	case t == 0:
		q.threshold = 0.8
	case !(t > 0 && t <= 1):
		return nil, invalid(errors.New("the threshold must be from 0 to 1"))
	}
	if options.Top < 0 {
		return nil, invalid(errors.New("the number of hits to report must be above 0"))
	}
	if options.Stats != nil {
		q.stats = x.search.NewStats()
	}
	return q, nil
}

// searcher returns one with an empty batch. If it meets no error, it can go back to the pool.
func (q *inquiry) searcher() *search.Searcher {
	searcher, pooled := q.searchers.Get().(*search.Searcher)
	if !pooled {
		searcher = q.search.NewSearcher()
	}
	searcher.Reset()
	searcher.Stats = q.stats
	return searcher
}

// answer sets result to the answer to query i of a batch, reusing its memory.
func (q *inquiry) answer(result *Result, searcher *search.Searcher, i int) {
	answer := searcher.Answer(i)
	n := answer.Hits()
	if q.Top > 0 {
		n = min(n, q.Top)
	}
	*result = Result{Total: answer.Total, Hits: slices.Grow(result.Hits[:0], n)[:n], Chance: answer.Chance(0)}
	last := Hit{Matched: -1}
	for h := range result.Hits {
		document, matched := answer.Hit(h)
		if matched != last.Matched {
			last.Matched, last.Chance = matched, answer.Chance(matched)
		}
		result.Hits[h] = Hit{q.name(document), matched, last.Chance}
	}
	if q.stats != nil {
		q.queries.Add(1)
		q.hits.Add(int64(n))
	}
}

func (q *inquiry) report() {
	if total := q.Stats; total != nil {
		total.Queries, total.Hits = total.Queries+q.queries.Load(), total.Hits+q.hits.Load()
		total.Rows, total.Pages = total.Rows+q.stats.Rows.Load(), total.Pages+q.stats.Pages.Load()
	}
}
