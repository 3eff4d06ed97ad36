package search

// A sample rules cells out from a few rows, without ever losing a hit.
//
// With overlapping hashes, w neighbouring terms share η-w+1 rows, and if a cell lacks one of those bits, all w
// terms miss. A hit may miss only so many terms, and hence only that many divided by w of any disjoint groups.
// A read of 120 terms that may miss 24 can thus fail just 2 groups of 9, and 30 rows tell most cells from a hit.
// With independent hashes a group is a single term.

import (
	"math"

	"github.com/rambo/rambo/internal/odds"
)

// A querySize is all that a query's strategy depends on.
type querySize struct {
	total, runs int
	need        int // the terms that a hit must match
}

// groups returns how many groups of that many terms fit in the runs, however long each is.
func (s querySize) groups(terms int) int { return max(0, s.total-(s.runs-1)*(terms-1)) / terms }

// A sample is how to sample a strip. With no groups, counting all the terms is cheaper.
type sample struct {
	terms, rows   int // of a group: its terms, and how many of the rows that they share are read
	groups, least int // how many groups are read, and how many of them a cell must match
	stride        int // from one group that is read to the next, in 65,536ths of a group
}

// A strategy is how to search for queries of one size.
type strategy struct {
	querySize
	samples []sample        // for each table
	chances map[int]float64 // by matched
	atNeed  float64         // chances[need], which every query asks for, once known
	repeats *odds.Repeats   // if not nil, the strategy is for one low-complexity query
}

func (x *Index) newStrategy(s querySize) *strategy {
	p := &strategy{querySize: s, chances: map[int]float64{}}
	for t := range x.tables {
		p.samples = append(p.samples, x.cheapestSample(s, &x.tables[t]))
	}
	return p
}

// chance returns how many documents an unrelated query is expected to hit with at least that many terms.
func (x *Index) chance(p *strategy, matched int) float64 {
	if matched == p.need && p.atNeed > 0 {
		return p.atNeed
	}
	chance, known := p.chances[matched]
	if !known {
		// No term matches an exact block by chance, so its documents are such hits only if a hit needs none.
		if chance = float64(x.catalog.Documents.Len()); matched > 0 {
			chance -= float64(x.exactDocuments)
		}
		for t := len(x.tables) - 1; t >= 0 && chance > 0; t-- {
			least := matched
			if x.tables[t].Screen {
				least = p.need
			}
			if spread := x.tables[t].spread; p.repeats != nil {
				chance *= p.repeats.Tail(spread, least)
			} else {
				chance *= spread.Tail(p.total, least)
			}
		}
		if p.chances[matched] = chance; matched == p.need {
			p.atNeed = chance
		}
	}
	return chance
}

// cheapestSample minimises the rows expected to be read: the sample's, and those that wrongly passed cells lead to.
func (x *Index) cheapestSample(s querySize, t *table) (best sample) {
	cells := t.cells
	if cells == 0 {
		return best
	}
	all := float64(s.total*x.rowsPerKey + s.runs*(x.keysPerTerm-1))
	bestCost := all
	for terms := x.keysPerTerm; terms >= 1; terms-- {
		mayFail, available := (s.total-s.need)/terms, s.groups(terms)
		match := 1.0
		// Groups must not share rows, or their chances would not multiply.
		for rows := 1; rows <= max(x.rowsPerKey, min(terms, x.keysPerTerm-terms+1)); rows++ {
			match *= t.fill
			hopeless := min(float64(mayFail)/(1-match+1e-9), float64(available))
			for groups := int(hopeless) + 1; groups <= available && float64(groups*rows) < bestCost; groups += 1 + groups/24 {
				passes := binomialTail(groups, groups-mayFail, match)
				// A cell that passes a screen costs a like sample of another block. Elsewhere it costs a count.
				waste := min(1, cells*passes) * all
				if t.Screen {
					waste = cells * passes * 2 * float64(groups*rows)
				}
				if cost := float64(groups*rows) + waste; cost < bestCost {
					best, bestCost = sample{terms, rows, groups, groups - mayFail, available << 16 / groups}, cost
				}
			}
		}
	}
	return best
}

// binomialTail approximates the chance of at least least successes, in constant time, by Chernoff's bound
// with Stirling's correction.
func binomialTail(trials, least int, p float64) float64 {
	n, share := float64(trials), float64(least)/float64(trials)
	if share <= p {
		return 1
	}
	divergence := share * math.Log(share/p)
	if share < 1 {
		divergence += (1 - share) * math.Log((1-share)/(1-p))
	}
	return math.Exp(-n*divergence) / math.Sqrt(1+2*math.Pi*n*share*(1-share))
}

// pick writes to dst, in layers, the keys of that many of the sample's groups from first on.
// The groups are spread over the whole query, since a cell may hold one end of it.
func (x *Index) pick(dst []uint64, q *query, s *sample, first, groups int) {
	keys, layers := q.keys.Keys, min(s.rows, x.keysPerTerm)
	if len(q.keys.Ends) == 1 { // as in nearly every read
		for layer := range layers {
			from, at, stride, terms := keys[s.terms-1+layer:], first*s.stride, s.stride, s.terms
			for i, to := 0, dst[layer*groups:][:groups]; i < len(to); i, at = i+1, at+stride {
				to[i] = from[at>>16*terms]
			}
		}
		return
	}
	run, start, before := 0, 0, 0 // a run, its first key, and the groups of the runs before it
	for i := range groups {
		group := (first + i) * s.stride >> 16
		for start+(group-before+1)*s.terms+x.keysPerTerm-1 > q.keys.Ends[run] {
			end := q.keys.Ends[run]
			run, start, before = run+1, end, before+(end-start-x.keysPerTerm+1)/s.terms
		}
		// The group's last term starts with the keys that all of them share.
		for layer, key := range keys[start+(group-before+1)*s.terms-1:][:layers] {
			dst[layer*groups+i] = key
		}
	}
}
