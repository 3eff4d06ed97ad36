package plan

// An exact block is small if each set of documents that share a k-mer is a few stretches of its cells. Those sets are
// mostly branches of the family's tree, so the documents are lined up along a tree, made by average linkage.

import (
	"math"
	"slices"

	"github.com/rambo/rambo/internal/sketch"
)

// A line is documents in the order of a tree's leaves.
type line struct {
	documents []uint32
	gaps      []float32 // after each document but the last, the height of the node that parts it from the next
}

func (l line) joined(gap float32, next line) line {
	if len(l.documents) == 0 {
		return next
	}
	return line{append(l.documents, next.documents...), append(append(l.gaps, gap), next.gaps...)}
}

func (l line) reverse() {
	slices.Reverse(l.documents)
	slices.Reverse(l.gaps)
}

// mostLinked documents are linked at a time, with 16 MB of distances, and in about as long as it takes to read them
// if they are the size of a virus.
const mostLinked = 2048

// lineUp orders a family, whose sketches have details.
func lineUp(sketches []sketch.Sketch, family []uint32) line {
	if len(family) <= mostLinked {
		return link(sketches, family)
	}
	// Each document goes with the nearest of a sample, and the branches of the sample's tree are lined up one by one.
	sample := make([]uint32, mostLinked/4)
	for i := range sample {
		sample[i] = family[i*len(family)/len(sample)]
	}
	outline := link(sketches, sample)
	near := make([][]uint32, len(sample))
	for _, document := range family {
		nearest, least := 0, math.MaxInt
		for i, other := range outline.documents {
			// Twins are spread over the sample's twins, so that every branch is much smaller than the family.
			distance := sketches[document].Detail.Distance(sketches[other].Detail)
			if distance < least || distance == least && len(near[i]) < len(near[nearest]) {
				nearest, least = i, distance
			}
		}
		near[nearest] = append(near[nearest], document)
	}
	before := make([]int, len(near)+1)
	for i := range near {
		before[i+1] = before[i] + len(near[i])
	}
	var whole line
	start := 0
	for _, end := range outline.divide(func(start, end int) bool { return before[end]-before[start] <= mostLinked }) {
		// One document can be the nearest to nearly all the others, and would be so again.
		for branch := range slices.Chunk(slices.Concat(near[start:end]...), max(mostLinked, len(family)/2)) {
			whole = whole.joined(outline.gaps[max(0, start-1)], lineUp(sketches, branch))
		}
		start = end
	}
	return whole
}

// link orders documents by average linkage. It follows a chain of nearest neighbours until two are each other's,
// and joins those, which takes time in proportion to the pairs.
func link(sketches []sketch.Sketch, documents []uint32) line {
	n := len(documents)
	between := func(a, b uint32) int { return sketches[a].Detail.Distance(sketches[b].Detail) }
	distances := make([]float32, n*n)
	branches, left := make([]line, n), make([]int, n)
	for a := range n {
		branches[a], left[a] = line{documents: []uint32{documents[a]}}, a
		for b := range a {
			distances[a*n+b] = float32(between(documents[a], documents[b]))
			distances[b*n+a] = distances[a*n+b]
		}
	}
	var chain []int
	for len(left) > 1 {
		if len(chain) == 0 {
			chain = append(chain, left[0])
		}
		a, b := chain[len(chain)-1], -1
		if len(chain) > 1 {
			b = chain[len(chain)-2] // it wins a tie, or the chain could go round
		}
		back, row := b, distances[a*n:][:n]
		for _, other := range left {
			if other != a && (b < 0 || row[other] < row[b]) {
				b = other
			}
		}
		if b != back {
			chain = append(chain, b)
			continue
		}
		inA, inB := float32(len(branches[a].documents)), float32(len(branches[b].documents))
		face(branches[a], branches[b], between)
		branches[a], branches[b] = branches[a].joined(row[b], branches[b]), line{}
		chain, left = chain[:len(chain)-2], slices.DeleteFunc(left, func(other int) bool { return other == b })
		for _, other := range left {
			// The conversions forbid a fused multiply-add, which would round differently on some processors.
			row[other] = (float32(inA*row[other]) + float32(inB*distances[b*n+other])) / (inA + inB)
			distances[other*n+a] = row[other]
		}
	}
	return branches[left[0]]
}

// face turns two branches so that the end of the first and the start of the second are as alike as can be.
func face(first, second line, between func(a, b uint32) int) {
	end := func(l line, last int) uint32 { return l.documents[last*(len(l.documents)-1)] }
	best, least := 0, math.MaxInt
	for turns := range 4 {
		if distance := between(end(first, 1-turns%2), end(second, turns/2)); distance < least {
			best, least = turns, distance
		}
	}
	if best%2 == 1 {
		first.reverse()
	}
	if best/2 == 1 {
		second.reverse()
	}
}

// divide cuts a line into pieces that fit, or are one document, and returns their ends.
// It cuts at the highest nodes, and then joins the neighbours that fit together.
func (l line) divide(fits func(start, end int) bool) (ends []int) {
	open := 0 // where the last piece starts
	for pending, start := []int{len(l.documents)}, 0; len(pending) > 0; {
		end := pending[len(pending)-1]
		if end-start > 1 && !fits(start, end) {
			pending = append(pending, l.widestGap(start, end))
			continue
		}
		if start > 0 && !fits(open, end) {
			ends, open = append(ends, start), start
		}
		pending, start = pending[:len(pending)-1], end
	}
	return append(ends, len(l.documents))
}

// widestGap returns the document after the highest node between start and end, and of several the most central.
func (l line) widestGap(start, end int) int {
	best := start + 1
	for at := best + 1; at < end; at++ {
		if l.gaps[at-1] > l.gaps[best-1] || l.gaps[at-1] == l.gaps[best-1] && at+best < start+end {
			best = at
		}
	}
	return best
}
