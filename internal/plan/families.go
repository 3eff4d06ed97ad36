package plan

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/rambo/rambo/internal/sketch"
	"github.com/rambo/rambo/simd"
)

// bySize lists the documents by their content alone, smallest first.
func bySize(sketches []sketch.Sketch) []uint32 {
	order := make([]uint32, len(sketches))
	for i := range order {
		order[i] = uint32(i)
	}
	slices.SortFunc(order, func(a, b uint32) int {
		if sketches[a].Keys != sketches[b].Keys {
			return cmp.Compare(sketches[a].Keys, sketches[b].Keys)
		}
		return bySignature(sketches, a, b)
	})
	return order
}

func bySignature(sketches []sketch.Sketch, a, b uint32) int {
	return cmp.Or(slices.Compare(sketches[a].Signature[:], sketches[b].Signature[:]), cmp.Compare(a, b))
}

// arrange lines the documents up: families of related documents together, and the families by size.
// It returns that order, and for each document a number that it shares with its family.
func arrange(sketches []sketch.Sketch) (order, family []uint32) {
	order = bySize(sketches)
	largest := relate(sketches, order)
	family = make([]uint32, len(order))
	for rank, document := range order {
		family[document] = largest.find(uint32(rank))
	}
	// Within a family, signatures that start alike belong to the closest relatives.
	slices.SortFunc(order, func(a, b uint32) int {
		if family[a] != family[b] {
			return cmp.Compare(family[a], family[b])
		}
		return bySignature(sketches, a, b)
	})
	return order, family
}

// relate joins the ranks of documents that share a quarter of their keys. Instead of comparing all pairs, it sorts
// by each pair of bins in turn, which brings relatives next to each other at least once (locality-sensitive hashing).
func relate(sketches []sketch.Sketch, ranked []uint32) forest {
	const related = sketch.Bins / 4 // genomes that differ in 5% of their letters, the usual bound of a species
	sets := make(forest, len(ranked))
	for rank := range sets {
		sets[rank] = uint32(rank)
	}
	entries := make([]uint64, len(ranked)) // a hash of the two bins above a rank
	for bin := 0; bin < sketch.Bins; bin += 2 {
		for rank, document := range ranked {
			pair := sketches[document].Signature[bin:]
			entries[rank] = simd.Mix(uint64(pair[0])<<32|uint64(pair[1]))<<32 | uint64(rank)
		}
		slices.Sort(entries)
		for i := 1; i < len(entries); i++ {
			if entries[i]>>32 != entries[i-1]>>32 {
				continue
			}
			a, b := uint32(entries[i-1]), uint32(entries[i])
			if x, y := sets.find(a), sets.find(b); x != y && sketches[ranked[a]].Shared(&sketches[ranked[b]]) >= related {
				sets[min(x, y)] = max(x, y)
			}
		}
	}
	return sets
}

// A forest holds disjoint sets, each named by its largest member.
type forest []uint32

func (f forest) find(x uint32) uint32 {
	for f[x] != x {
		f[x] = f[f[x]]
		x = f[x]
	}
	return x
}

// widespread estimates how far documents' keys reach beyond their families: for a key of a random document,
// the share of the other stretches of the order in which it also occurs. Mobile genes make that a few percent.
func widespread(sketches []sketch.Sketch, order, family []uint32) float64 {
	const stretches, sample = 32, 4096 // the bits of a number; and documents enough for 128 in each stretch
	var reached, keys int
	for bin := range sketch.Bins {
		found := map[uint32]uint32{} // for a key, a bit for each stretch that has it
		var least []uint32
		for i, start := 0, 0; i < len(order); i += 1 + len(order)/(sample+1) {
			if family[order[i]] != family[order[start]] {
				start = i
			}
			if key := sketches[order[i]].Signature[bin]; key != sketch.Empty {
				found[key] |= 1 << (start * stretches / len(order))
				least = append(least, key)
			}
		}
		for _, key := range least {
			reached, keys = reached+bits.OnesCount32(found[key])-1, keys+1
		}
	}
	return float64(reached) / stretches / float64(max(keys, 1))
}
