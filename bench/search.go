package main

import (
	"log"
	"regexp"
	"slices"

	"github.com/rambo/rambo/bench/internal/process"
	"github.com/rambo/rambo/bench/internal/workload"
)

// A search is the time and the score of a set of queries, or of its start.
type search struct {
	workload.Score
	Usage   process.Usage `json:"usage"`
	Startup float64       `json:"startup_s"` // the time for a single query, where only the start of a set was run
}

// each returns the seconds a query. Start-up counts when the whole set was run.
func (s search) each() float64 { return (s.Usage.Wall - s.Startup) / float64(s.Queries) }

// An outcome is an index's cost and its searches, by query set.
type outcome struct {
	cost
	Searches map[string]search `json:"searches"`
}

func (o outcome) missed() (missed int) {
	for _, s := range o.Searches {
		missed += s.Missed
	}
	return missed
}

// hits is where the last search left its output.
func (l *lab) hits() string { return l.scratch("hits") }

// query returns the command that searches x, with any further flags. A later flag overrides an earlier one.
func (l *lab) query(x index, queries string, flags ...string) process.Command {
	c := x.tool.query(x.path, queries, l.hits())
	c.Args = slices.Concat(c.Args, flags)
	return c
}

// judge scores the last search. A hit that ramboctl misses is a fault.
func (l *lab) judge(x index, truth *workload.Truth) workload.Score {
	score := must(truth.Score(l.hits(), x.tool.parser()))
	l.expect(x.Peer || score.Missed == 0, "step %s: %s missed %d of %d hits", l.step, x.Tool, score.Missed, score.True)
	return score
}

// search times and scores queries on a warm index.
func (l *lab) search(x index, q workload.Queries) search {
	warm(x.path, q.Path)
	s := search{Usage: l.fastest(l.query(x, q.Path))}
	s.Score = l.judge(x, must(q.Truth()))
	log.Printf("%s, %d %s: %.3f s (CPU %.3f s), precision %.4f", x.Tool, q.Count, q.Set, s.Usage.Wall, s.Usage.CPU, s.Precision)
	return s
}

// startup returns the seconds that x takes for the first query of a set alone.
func (l *lab) startup(x index, c workload.Collection, set string) float64 {
	return l.fastest(l.query(x, must(c.Queries(set, 1)).Path)).Wall
}

// searchWithin runs the whole set if that takes about budget seconds or less, and otherwise as much of its start.
func (l *lab) searchWithin(budget float64, x index, c workload.Collection, set string) search {
	all := must(c.Queries(set, 0))
	if l.quick {
		return l.search(x, all)
	}
	warm(x.path)
	startup := l.startup(x, c, set)
	count := all.Count / 100
	for _, share := range []int{20, 5, 1} {
		spent := l.run(l.query(x, must(c.Queries(set, count)).Path)).Wall - startup
		// A time well below the start-up is mostly its noise, and says little about the next share.
		if spent*float64(all.Count/share)/float64(count) > budget && spent > max(budget/10, startup/2) {
			break
		}
		count = all.Count / share
	}
	s := l.search(x, must(c.Queries(set, count)))
	if count < all.Count {
		s.Startup = startup
	}
	return s
}

// Budgets for searchWithin, in seconds.
const (
	layoutBudget   = 1.5
	peerBudget     = 5
	headlineBudget = 25
)

// evaluate searches x for each set.
func (l *lab) evaluate(x index, c workload.Collection, sets ...string) outcome {
	// How a file entered the cache decides the size of its pages, so every index is read in afresh, the same way.
	evict(x.path)
	o := outcome{x.cost, map[string]search{}}
	for _, set := range sets {
		switch {
		case set == "kmers" && (x.Tool == "KMCP" || x.Tool == "Raptor"):
			// Neither is made for a single k-mer: KMCP reports no document for it, and Raptor all of them.
		case x.Tool == "auto":
			o.Searches[set] = l.search(x, must(c.Queries(set, 0)))
		case set == "reads" && (x.Tool == "COBS" || x.Tool == "KMCP"):
			o.Searches[set] = l.searchWithin(headlineBudget, x, c, set)
		case x.Peer:
			o.Searches[set] = l.searchWithin(peerBudget, x, c, set)
		default:
			o.Searches[set] = l.searchWithin(layoutBudget, x, c, set)
		}
	}
	return o
}

// stats is what query --stats prints.
type stats struct {
	Queries  int   `json:"queries"`
	Hits     int   `json:"hits"`
	Rows     int64 `json:"rows"`
	Pages    int64 `json:"pages"`
	PeakHeap int64 `json:"peak_heap_bytes"`
}

var statsLine = regexp.MustCompile(`(?m)^\{.*`) // warnings may surround it

func (l *lab) runWithStats(c process.Command) (process.Usage, stats) {
	c.Args = append(slices.Clip(c.Args), "--stats")
	usage, stderr, err := c.Run(l.ctx, l.wrapper)
	check(err)
	return usage, parseJSON[stats](statsLine.Find(stderr))
}
