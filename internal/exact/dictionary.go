package exact

import (
	"iter"
	"math/bits"

	"github.com/rambo/rambo/simd"
)

// A dictionary is the strings while they grow, and a hash table that finds any k-mer in them.
type dictionary struct {
	k       int
	strings letters
	starts  bitmap // the positions at which a k-mer starts
	kmers   int

	// A slot is 0, or holds one more than a position under positionMask, and bits of the k-mer's hash above it.
	// Collisions move on to the next slot.
	slots        []uint32
	positionMask uint32
}

// The table is kept below three quarters full, where a search that fails passes about eight slots: half a cache line.
const fullSlots, ofSlots = 3, 4

// A kmer is the letters of one strand.
type kmer struct{ low, high uint64 }

// kmerOf returns the first k letters of a strand.
func kmerOf(s strand, k int) kmer {
	if k <= wordLetters {
		return kmer{low: s.read(0) & firstLetters(k)}
	}
	return kmer{s.read(0), s.read(wordLetters) & firstLetters(k-wordLetters)}
}

// A key is a k-mer as it is sought: on both strands, and with a hash that is the same for either.
type key struct {
	forward, reverse kmer
	hash             uint64
}

func keyAt(l *letters, position, k int) key {
	const odd = 0x9e3779b97f4a7c15
	forward, reverse := kmerOf(strand{l, position, false}, k), kmerOf(strand{l, position + k, true}, k)
	return key{forward, reverse, simd.Mix(min(forward.low+forward.high*odd, reverse.low+reverse.high*odd))}
}

func (d *dictionary) home(hash uint64) int {
	slot, _ := bits.Mul64(hash, uint64(len(d.slots)))
	return int(slot)
}

// find returns a k-mer's slot and its position. If the strings lack it, that is -1, and the slot is the one for it.
func (d *dictionary) find(x *key) (slot, position int, reverse bool) {
	for slot = d.home(x.hash); ; slot++ {
		if slot == len(d.slots) {
			slot = 0
		}
		entry := d.slots[slot]
		if entry == 0 {
			return slot, -1, false
		}
		if entry^uint32(x.hash) <= d.positionMask {
			position = int(entry&d.positionMask) - 1
			if there := kmerOf(strand{&d.strings, position, false}, d.k); there == x.forward || there == x.reverse {
				return slot, position, there != x.forward
			}
		}
	}
}

// occupy puts the k-mer at a position into the slot that find gave for it.
func (d *dictionary) occupy(slot int, x *key, position int) {
	d.slots[slot] = uint32(x.hash)&^d.positionMask | uint32(position+1)
}

// reserve makes room for so many more k-mers and letters.
func (d *dictionary) reserve(kmers, letters int) {
	d.strings.reserve(letters)
	d.starts.reserve(d.strings.length + letters)
	kmers, letters = kmers+d.kmers, letters+d.strings.length
	full := kmers*ofSlots >= len(d.slots)*fullSlots
	if !full && letters <= int(d.positionMask) {
		return
	}
	if full {
		size := max(kmers*ofSlots/fullSlots+1, len(d.slots)*3/2)
		d.slots = nil // the old table can go before the new one is made
		d.slots = make([]uint32, size)
	} else {
		clear(d.slots)
	}
	d.positionMask = uint32(1<<min(32, bits.Len(uint(max(2*letters, len(d.slots))))) - 1)
	d.enterFrom(0)
}

// enterFrom puts the k-mers from a position on into the table, in order.
func (d *dictionary) enterFrom(start int) {
	for position := start; position < d.strings.length; position++ {
		if d.starts.has(position) {
			x := keyAt(&d.strings, position, d.k)
			slot, _, _ := d.find(&x)
			d.occupy(slot, &x, position)
		}
	}
}

// truncate drops the strings from a position on. Taking k-mers out last to first leaves the table as it was before them.
func (d *dictionary) truncate(start int) {
	for position := d.strings.length - 1; position >= start; position-- {
		if d.starts.has(position) {
			x := keyAt(&d.strings, position, d.k)
			slot, _, _ := d.find(&x)
			d.slots[slot] = 0
		}
	}
	d.strings.truncate(start)
	d.starts.clearFrom(start)
}

// stringsFrom yields where each string starts and ends, from one that starts at a position on.
func (d *dictionary) stringsFrom(start int) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for at := start; at < d.strings.length; {
			end := at + d.starts.runAfter(at, d.strings.length) + d.k - 1
			if !yield(at, end) {
				return
			}
			at = end
		}
	}
}
