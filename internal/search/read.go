package search

import (
	"math/bits"
	"slices"
)

// mostPrefetched is the bytes of a row that are asked for. The processor fetches the rest of a wider one by itself.
const mostPrefetched = 256

// A visit is a query's look at a strip.
type visit struct {
	query   *query
	table   int
	strip   *strip
	sampled bool
}

// A step is some of a visit's rows, from when they are asked for until they are used.
// They come in layers of equal length, which are ANDed; in a count, neighbours are then ANDed into terms.
type step struct {
	visit
	offsets       []uint64
	shifts        []uint8 // where the rows start within their bytes, if they are narrower than one
	items, layers int
	first, last   bool // of the visit
}

// A queue holds the steps whose rows are on their way.
type queue struct {
	steps      [128]step // one for each query of the largest batch
	head, tail uint
	lines      int // cache lines that they take
}

// sample starts a visit that samples a strip.
func (s *Searcher) sample(v visit) {
	v.sampled = true
	sample := &v.query.strategy.samples[v.table]
	for first, most := 0, v.strip.stepItems; first < sample.groups && s.err == nil; first += most {
		groups := min(most, sample.groups-first)
		next := s.begin(v, groups, sample.rows, first == 0, first+groups == sample.groups)
		s.pick(next.offsets, v.query, sample, first, groups)
		if s.keysPerTerm > 1 {
			v.strip.locate(next.offsets, next.offsets, 0)
		} else {
			for layer := sample.rows - 1; layer >= 0; layer-- { // the first layer holds the keys until the end
				v.strip.locate(next.offsets[layer*groups:], next.offsets[:groups], layer)
			}
		}
		s.request(next)
	}
}

// count starts a visit that counts all of a query's terms in a strip.
func (s *Searcher) count(v visit) {
	v.sampled = false
	keys, most, start := v.query.keys.Keys, v.strip.stepItems, 0
	for _, runEnd := range v.query.keys.Ends {
		for ; start+s.keysPerTerm <= runEnd && s.err == nil; start += most {
			end := min(start+most+s.keysPerTerm-1, runEnd)
			next := s.begin(v, end-start, s.rowsPerKey, start == 0, end == len(keys))
			for layer := range s.rowsPerKey {
				v.strip.locate(next.offsets[layer*(end-start):], keys[start:end], layer)
			}
			s.request(next)
		}
		start = runEnd
	}
}

// locate writes where row n of each key starts: in bytes, or in bits if rows are narrower than a byte.
func (s *strip) locate(dst, keys []uint64, n int) {
	scale := s.rowBits
	if scale >= 8 {
		scale /= 8
	}
	s.mapper.Rows(dst, keys, n, scale)
}

func (s *Searcher) begin(v visit, items, layers int, first, last bool) *step {
	next := &s.queue.steps[s.queue.tail%uint(len(s.queue.steps))]
	next.visit, next.items, next.layers, next.first, next.last = v, items, layers, first, last
	next.offsets = slices.Grow(next.offsets[:0], items*layers)[:items*layers]
	return next
}

func (p *step) lines() int { return len(p.offsets) * ((p.strip.width + 63) / 64) }

// request asks for a step's rows, and meanwhile uses those of earlier steps.
func (s *Searcher) request(next *step) {
	if next.strip.rowBits < 8 {
		next.shifts = next.shifts[:0]
		for i, bit := range next.offsets {
			next.offsets[i], next.shifts = bit/8, append(next.shifts, uint8(bit%8))
		}
	}
	if s.Stats != nil {
		s.Stats.note(next)
	}
	// Cache lines under way. Memory serves a few dozen requests at once, and three samples of a read keep it busy.
	// A disk serves a hundred or so, and the system needs many times that to sort and merge them.
	ahead := 96
	if s.batching {
		ahead = 2048
		s.requestPages(next)
	} else {
		s.kernels.Prefetch(next.strip.data, next.offsets, min(next.strip.width, mostPrefetched))
	}
	q := &s.queue
	q.tail, q.lines = q.tail+1, q.lines+next.lines()
	for q.tail-q.head == uint(len(q.steps)) || q.lines-q.steps[q.head%uint(len(q.steps))].lines() >= ahead {
		s.use()
	}
	if q.tail%256 == 0 && s.err == nil {
		s.err = s.ctx.Err()
	}
}

// drain uses all the steps that are waiting.
func (s *Searcher) drain() {
	for s.queue.head != s.queue.tail {
		s.use()
	}
}

// use finishes the oldest step.
func (s *Searcher) use() {
	p := &s.queue.steps[s.queue.head%uint(len(s.queue.steps))]
	s.queue.head, s.queue.lines = s.queue.head+1, s.queue.lines-p.lines()
	matches, width := s.combine(p), p.strip.width

	least, counted := p.query.strategy.need, p.query.strategy.need < p.query.strategy.total
	if p.sampled {
		least, counted = p.query.strategy.samples[p.table].least, false
	}
	s.mask = slices.Grow(s.mask[:0], (width+7)/8)[:(width+7)/8]
	if !counted && p.first && p.last && least > 0 && len(matches) <= 255*width {
		if s.kernels.Screen(s.mask, matches, width, least) {
			s.passed(p.visit)
		}
		return
	}
	if p.first {
		s.counts = slices.Grow(s.counts[:0], 8*width)[:8*width]
		clear(s.counts)
	}
	s.kernels.Count(s.counts, matches, width)
	if p.last && s.kernels.AtLeast(s.mask, s.counts, uint32(least)) {
		s.passed(p.visit)
	}
}

// combine returns a row for each of a step's groups or terms, with the bits of the cells that it matches.
func (s *Searcher) combine(p *step) []byte {
	width := p.strip.width
	rows := s.rowSpace(len(p.offsets) * width)
	s.kernels.Gather(rows, p.strip.data, p.offsets, width)
	if p.strip.rowBits < 8 {
		for i, shift := range p.shifts {
			rows[i] = rows[i] >> shift & (1<<p.strip.rowBits - 1)
		}
	}
	rows = s.andLayers(rows, p.layers, p.items*width)
	// Each pass doubles the keys that a row stands for, until it stands for a term.
	for have := 1; have < s.keysPerTerm && !p.sampled; have *= 2 {
		slide := min(have, s.keysPerTerm-have) * width
		s.kernels.And(rows[:len(rows)-slide], rows, rows[slide:])
		rows = rows[:len(rows)-slide]
	}
	return rows
}

// andLayers returns the first of some layers of that many bytes, ANDed with all the others.
func (s *Searcher) andLayers(rows []byte, layers, size int) []byte {
	for ; layers > 1; layers -= layers / 2 {
		s.kernels.And(rows[:layers/2*size], rows, rows[(layers-layers/2)*size:])
	}
	return rows[:size]
}

func (s *Searcher) rowSpace(size int) []byte {
	if size > len(s.rows) {
		s.rows = make([]byte, max(4096, 1<<bits.Len(uint(size)))) // such sizes are allocated on cache lines
	}
	return s.rows[:size]
}
