package exact

import (
	"iter"
	"slices"

	"github.com/rambo/rambo/simd"
)

// A Matcher compares queries with blocks, one pair at a time.
type Matcher struct {
	Kernels *simd.Set

	block *Block
	query *Query
	err   error

	stretches []stretch
	offsets   []uint64 // of the stretches' sets
	counts    []uint32
}

// A stretch is neighbouring k-mers of the query that have one set. They start from start up to end.
type stretch struct{ start, end, set int }

// A place is where in the strings a k-mer of the query is, and how far the letters go on to agree.
type place struct {
	kmer, end int // the k-mers from kmer up to end agree
	position  int
	reverse   bool
	segment   segment // the one that holds position
}

// Match finds the query's k-mers in a block, and reports whether there are at least need of them.
// It gives up as soon as there cannot be.
func (m *Matcher) Match(b *Block, q *Query, need int) (bool, error) {
	m.block, m.query, m.err, m.stretches = b, q, nil, m.stretches[:0]
	mayMiss := q.Total - need
	for _, r := range q.runs {
		end := r.end - b.k + 1
		for kmer := r.start; kmer < end; {
			// All k-mers with one minimizer are found or ruled out by one look-up.
			minimizer, next := q.minimizer(kmer, end, b.k, b.m)
			found := m.seek(minimizer, kmer, next, r.end)
			if mayMiss -= found.kmer - kmer; mayMiss < 0 || m.err != nil {
				return false, m.err
			}
			if kmer = found.kmer; found.end > kmer {
				kmer = m.follow(found)
			}
		}
	}
	return mayMiss >= 0 && m.err == nil, m.err
}

// seek returns the place of the first k-mer from first up to end that the block has. They all have that minimizer,
// and lie in a run that ends at runEnd. If there is none, the place is an empty one at end.
func (m *Matcher) seek(minimizer anchor, first, end, runEnd int) place {
	b, best := m.block, place{kmer: end, end: end}
	bucket, tag := locate(minimizer.rank(), b.Buckets)
	from, to := b.buckets.get(bucket), b.buckets.get(bucket+1)
	if to > b.Entries {
		m.err = damaged("index points past its entries")
		return best
	}
	for entry := from; entry < to && best.kmer > first; entry++ {
		if record := b.entries.get(int(entry)); record%(1<<tagBits) == tag {
			m.try(&best, int(record>>tagBits), minimizer.position(), first, runEnd)
		}
	}
	return best
}

// try lines up the minimizer at one position of the strings with that at a position of the query,
// and improves best if that gives an earlier k-mer, from first on.
func (m *Matcher) try(best *place, inStrings, inQuery, first, runEnd int) {
	b, q := m.block, &m.query.letters
	if inStrings+b.m > b.strings.length {
		m.err = damaged("index points past its strings")
		return
	}
	word, mask := b.strings.ahead(inStrings), firstLetters(b.m)
	onward := strand{&b.strings, inStrings, false}
	if (word^q.ahead(inQuery))&mask != 0 {
		if (word^q.behind(inQuery+b.m))&mask != 0 {
			return
		}
		onward = strand{&b.strings, inStrings + b.m, true}
	}
	p := place{reverse: onward.reverse}
	p.kmer = inQuery - common(strand{q, inQuery, true}, strand{&b.strings, onward.position, !p.reverse}, inQuery-first)
	if p.kmer >= best.kmer {
		return
	}
	p.end = inQuery + common(strand{q, inQuery, false}, onward, min(runEnd-inQuery, longestComparison)) - b.k + 1
	if p.kmer >= p.end {
		return
	}
	if p.position = onward.position + p.kmer - inQuery; p.reverse {
		p.position = onward.position + inQuery - p.kmer - b.k
	}
	if m.enter(&p) && p.kmer < min(p.end, best.kmer) {
		*best = p
	}
}

// longestComparison bounds the letters compared for one place. Strings that merely lie side by side can agree
// with a query for much longer than either is, and would be compared again from each.
const longestComparison = 4096

// enter finds a place's segment. The letters of two strings can spell a k-mer that stands elsewhere or nowhere,
// so a place that starts between strings moves on to the next.
func (m *Matcher) enter(p *place) (found bool) {
	b := m.block
	p.segment, found = b.segmentAt(p.position)
	switch last := p.segment.end() - 1; {
	case !found || p.position <= last:
	case p.reverse:
		p.kmer, p.position = p.kmer+p.position-last, last
	default:
		p.segment, found = b.next(p.segment)
		p.kmer, p.position = p.kmer+p.segment.start-p.position, p.segment.start
	}
	if !found {
		m.err = damaged("segments end before its strings")
	}
	return found
}

// follow takes a place's k-mers, up to the end of their string, and returns the one after them.
func (m *Matcher) follow(p place) int {
	b, s := m.block, p.segment
	within := s.end() - p.position
	if p.reverse {
		within = p.position - s.start + 1
	}
	for more := true; more; within = s.end() - s.start {
		end := min(p.end, p.kmer+within)
		if last := len(m.stretches) - 1; last >= 0 && m.stretches[last].set == s.set() && m.stretches[last].end == p.kmer {
			m.stretches[last].end = end
		} else {
			m.stretches = append(m.stretches, stretch{p.kmer, end, s.set()})
		}
		if s.set() >= len(b.sets) {
			m.err = damaged("segments point past its sets")
		}
		switch p.kmer = end; {
		case end == p.end:
			more = false
		case p.reverse:
			s, more = b.previous(s)
			more = more && !s.endsString()
		case s.endsString():
			more = false
		default:
			s, more = b.next(s)
		}
	}
	return p.kmer
}

// Counts returns how many of the query's k-mers each cell has, and the most of those, after Match has reported true.
// The counts hold until the matcher is next used, and are padded to a multiple of 64 with copies of the last.
func (m *Matcher) Counts() (counts []uint32, most uint32, err error) {
	const usualSet = 128 // bytes
	b := m.block
	m.offsets = m.offsets[:0]
	for _, s := range m.stretches {
		m.offsets = append(m.offsets, uint64(s.set))
	}
	m.Kernels.Prefetch(b.sets, m.offsets, usualSet)
	padded := (b.cells + 63) &^ 63
	m.counts = slices.Grow(m.counts[:0], padded)[:padded]
	clear(m.counts)
	for _, s := range m.stretches {
		if !addSet(m.counts[:b.cells], b.sets, s.set, uint32(s.end-s.start)) {
			return nil, 0, damaged("set has a cell that the block lacks")
		}
	}
	return m.counts, m.Kernels.Accumulate(m.counts), nil
}

// Held is so many neighbouring k-mers of one of a query's runs, from its k-mer First on.
type Held struct{ Run, First, Terms int }

// Held yields the k-mers of the query that a cell has, in order, after Match has reported true.
func (m *Matcher) Held(cell int) iter.Seq[Held] {
	return func(yield func(Held) bool) {
		var open Held
		run, runs := 0, m.query.runs
		for _, s := range m.stretches {
			if !inSet(m.block.sets, s.set, cell) {
				continue
			}
			for runs[run].end <= s.start {
				run++
			}
			if first := s.start - runs[run].start; run != open.Run || first != open.First+open.Terms {
				if open.Terms > 0 && !yield(open) {
					return
				}
				open = Held{Run: run, First: first}
			}
			open.Terms += s.end - s.start
		}
		if open.Terms > 0 {
			yield(open)
		}
	}
}
