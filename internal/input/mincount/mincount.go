// Package mincount leaves out the rare k-mers of a document.
package mincount

import (
	"cmp"
	"context"
	"io"
	"math"
	"math/bits"
	"slices"

	"github.com/rambo/rambo/format"
	"github.com/rambo/rambo/internal/input/seq"
	"github.com/rambo/rambo/internal/input/spool"
	"github.com/rambo/rambo/internal/input/stream"
	"github.com/rambo/rambo/internal/terms"
	"github.com/rambo/rambo/simd"
)

// Rare k-mers are left out by counting, exactly and in a fixed amount of memory.
//
// The document's clean stream waits in a spool. One pass counts the k-mers whose hashes lie in some range; if
// the table fills and cannot grow, the range is halved. A second pass finds each k-mer that was counted often
// enough, and sets the top bit of its first letter. When all ranges are done, the marked windows are copied out.
// Less memory means only more passes.

const (
	kept       = 0x80
	slotSize   = 12
	done       = math.MaxUint32 // the count of a k-mer that has been marked
	leastSlots = 1 << 10
)

var (
	validBases  = seq.NewLetterSet("ACGTU")
	validAminos = seq.NewLetterSet("ACDEFGHIKLMNOPQRSTUVWY")
)

// A Counter takes one document's clean stream at a time.
type Counter struct {
	spool.File
	kernels *simd.Set
	scheme  format.Scheme
	valid   *seq.LetterSet
	least   uint32
	memory  int64

	slots  []slot
	used   int
	keys   terms.Keys
	chunk  [stream.ChunkSize]byte
	plain  [stream.ChunkSize]byte
	probes []probe
	loaded uint32 // keeps the compiler from dropping pick's loads
}

// A slot holds its hash in halves, so that it takes 12 bytes rather than 16.
type slot struct {
	hash  [2]uint32
	count uint32 // 0 if empty
}

// A probe is where to start looking for a window's k-mer.
type probe struct {
	at     int
	hash   [2]uint32
	window int32
}

// New returns a counter that keeps the k-mers seen at least that many times.
func New(kernels *simd.Set, alphabet format.Alphabet, k, least int, memory int64, tempDir string) *Counter {
	c := &Counter{
		File:    spool.File{Folder: tempDir},
		kernels: kernels,
		scheme:  format.Scheme{Alphabet: cmp.Or(alphabet, format.DNA), Hashing: format.Independent, K: uint8(k), Hashes: 1},
		valid:   validBases,
		least:   uint32(min(int64(least), done-1)),
		memory:  memory / 2, // since an outgrown table may not have been collected yet
	}
	if alphabet == format.Protein {
		c.valid = validAminos
	}
	return c
}

// Drain writes the frequent k-mers of all that was written, and readies c for another document.
func (c *Counter) Drain(ctx context.Context, w io.Writer) error {
	defer c.Rewind(0)
	if err := c.Flush(); err != nil {
		return err
	}
	// Reads repeat most k-mers, so the table starts well short of a slot for each window.
	most := int(max(leastSlots, c.memory/slotSize))
	c.resize(int(min(int64(most), max(leastSlots, c.Size()/4))))
	// A range is the hashes that start with prefix, which is depth bits long.
	for prefix, depth := uint64(0), 0; prefix < 1<<depth; {
		fits, err := c.markRange(ctx, prefix, depth)
		if err != nil {
			return err
		}
		switch {
		case fits:
			prefix++
		case len(c.slots) < most:
			c.resize(min(most, 3*len(c.slots)))
		default:
			prefix, depth = prefix*2, depth+1
		}
	}
	return c.copyMarked(w)
}

func (c *Counter) resize(slots int) {
	if slots > cap(c.slots) {
		c.slots = make([]slot, slots)
	}
	c.slots = c.slots[:slots]
}

// markRange reports whether the range's k-mers fitted in the table. If not, it has marked nothing.
func (c *Counter) markRange(ctx context.Context, prefix uint64, depth int) (fits bool, err error) {
	clear(c.slots)
	c.used = 0
	full := func() bool { return c.used > len(c.slots)*3/4 }
	err = c.scan(ctx, false, func(_ []byte, keys []uint64) bool {
		for _, p := range c.pick(keys, prefix, depth) {
			s := c.find(p)
			if s.count = min(s.count, c.least-1) + 1; full() {
				return false
			}
		}
		return true
	})
	if err != nil || full() {
		return false, err
	}
	// One occurrence is enough, unless two k-mers can share a key: it might be the other's.
	exact := c.scheme.Alphabet == format.DNA && c.scheme.K <= 32
	return true, c.scan(ctx, true, func(letters []byte, keys []uint64) bool {
		for _, p := range c.pick(keys, prefix, depth) {
			if s := c.find(p); s.count == c.least {
				letters[p.window] |= kept
				if exact {
					s.count = done
				}
			}
		}
		return true
	})
}

// pick returns probes for the keys in a range. It also loads their slots, in a loop so short that the cache
// misses overlap.
func (c *Counter) pick(keys []uint64, prefix uint64, depth int) []probe {
	probes, n := slices.Grow(c.probes[:0], len(keys))[:len(keys)], 0
	for i, key := range keys {
		// Every probe is written and few are kept, since a branch here could not be predicted.
		hash := simd.Mix(key)
		at, _ := bits.Mul64(hash<<depth, uint64(len(c.slots)))
		probes[n] = probe{at: int(at), hash: [2]uint32{uint32(hash), uint32(hash >> 32)}, window: int32(i)}
		if hash>>(64-depth) == prefix {
			n++
		}
	}
	probes = probes[:n]
	var loaded uint32
	for _, p := range probes {
		loaded |= c.slots[p.at].count
	}
	c.probes, c.loaded = probes, loaded
	return probes
}

// find returns the probe's slot, which it claims if need be.
func (c *Counter) find(p probe) *slot {
	for {
		s := &c.slots[p.at]
		if s.count == 0 {
			s.hash = p.hash
			c.used++
		}
		if s.hash == p.hash {
			return s
		}
		if p.at++; p.at == len(c.slots) {
			p.at = 0
		}
	}
}

// scan visits every window once, in runs: keys[i] is of the window that starts at letters[i].
// It stops when visit returns false. With save, changes to letters go back to the spool.
func (c *Counter) scan(ctx context.Context, save bool, visit func(letters []byte, keys []uint64) bool) error {
	k := int(c.scheme.K)
	for at := int64(0); at < c.Size(); at += int64(stream.ChunkSize - k + 1) {
		part := c.chunk[:min(stream.ChunkSize, c.Size()-at)]
		if err := cmp.Or(ctx.Err(), c.Load(part, at)); err != nil {
			return err
		}
		for rest := part; len(rest) >= k; {
			run := c.takeRun(rest)
			if len(c.keys.Keys) > 0 && !visit(rest[:run], c.keys.Keys) {
				return nil
			}
			rest = rest[min(run+1, len(rest)):]
		}
		if save {
			if err := c.Overwrite(part, at); err != nil {
				return err
			}
		}
	}
	return nil
}

// takeRun sets keys to those of the valid letters that marked starts with, and returns the number of letters.
func (c *Counter) takeRun(marked []byte) int {
	plain, valid := c.plain[:len(marked)], c.valid
	for i, letter := range marked {
		if plain[i] = letter &^ kept; valid[letter&^kept] == 0 {
			plain = plain[:i]
			break
		}
	}
	c.keys.Reset()
	c.keys.Add(c.kernels, c.scheme, plain)
	return len(plain)
}

// copyMarked writes neighbouring marked windows as one record. Windows that merely overlap stay apart,
// since joining them would bring back the rare ones between.
func (c *Counter) copyMarked(w io.Writer) error {
	k := int(c.scheme.K)
	var clean []byte
	open := false
	for at := int64(0); at < c.Size(); at += int64(stream.ChunkSize - k + 1) {
		part := c.chunk[:min(stream.ChunkSize, c.Size()-at)]
		if err := c.Load(part, at); err != nil {
			return err
		}
		clean = clean[:0]
		for i := 0; i+k <= len(part); i++ {
			marked := part[i]&kept != 0
			switch {
			case marked && open:
				clean = append(clean, part[i+k-1]&^kept)
			case marked:
				for _, letter := range part[i : i+k] {
					clean = append(clean, letter&^kept)
				}
			case open:
				clean = append(clean, '\n')
			}
			open = marked
		}
		if _, err := w.Write(clean); err != nil {
			return err
		}
	}
	return nil
}
