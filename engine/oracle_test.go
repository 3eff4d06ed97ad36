package engine_test

import (
	"bytes"
	"maps"
	"math/rand/v2"
	"slices"

	"pgregory.net/rapid"

	"github.com/rambo/rambo/engine"
)

func must(t rapid.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// randomDNA returns bases that depend only on the seed; a shorter result is a prefix of a longer one.
func randomDNA(seed uint64, length int) []byte {
	random := rand.New(rand.NewPCG(seed, 0))
	bases := make([]byte, length)
	for i := range bases {
		bases[i] = "ACGT"[random.Uint64()%4]
	}
	return bases
}

func reverseComplement(sequence []byte) []byte {
	reverse := make([]byte, len(sequence))
	for i, base := range sequence {
		reverse[len(sequence)-1-i] = "TGCAN"[bytes.IndexByte([]byte("ACGTN"), base)]
	}
	return reverse
}

// A corpus is upper-case DNA by name, and the plain oracle of what an index of it should answer.
type corpus map[string][]byte

func (c corpus) names() []string { return slices.Sorted(maps.Keys(c)) }

func (c corpus) inputs() engine.Inputs {
	return engine.Inputs{Documents: func(yield func(engine.Document) bool) {
		for _, name := range c.names() {
			if !yield(engine.Document{Name: name, Records: func(yield func([]byte, error) bool) { yield(c[name], nil) }}) {
				return
			}
		}
	}}
}

// matched returns how many of the query's k-mers the document holds, on either strand.
func (c corpus) matched(name string, query []byte, k int) int {
	reverse, count := reverseComplement(query), 0
	for i := 0; i+k <= len(query); i++ {
		if bytes.Contains(c[name], query[i:i+k]) || bytes.Contains(c[name], reverse[len(query)-i-k:][:k]) {
			count++
		}
	}
	return count
}
