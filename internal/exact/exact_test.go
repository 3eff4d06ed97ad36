package exact_test

import (
	"bytes"
	"errors"
	"io"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rambo/rambo/format"
	"github.com/rambo/rambo/internal/exact"
	"github.com/rambo/rambo/simd"
)

var kernels, _ = simd.Select()

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

var complement = strings.NewReplacer("A", "T", "C", "G", "G", "C", "T", "A")

func otherStrand(s string) string {
	other := []byte(s)
	slices.Reverse(other)
	return complement.Replace(string(other))
}

// kmersOf is the oracle: the smaller strand of each window of k bases, in order.
func kmersOf(text string, k int) (kmers []string) {
	for run := range strings.FieldsFuncSeq(text, func(r rune) bool { return !strings.ContainsRune("ACGT", r) }) {
		other := otherStrand(run)
		for i := 0; i+k <= len(run); i++ {
			kmers = append(kmers, min(run[i:i+k], other[len(run)-i-k:][:k]))
		}
	}
	return kmers
}

func countsOf(kmers []string) map[string]int {
	counts := map[string]int{}
	for _, kmer := range kmers {
		counts[kmer]++
	}
	return counts
}

func bases(random *rand.Rand, n int) string {
	text := make([]byte, n)
	for i := range text {
		text[i] = "ACGT"[random.IntN(4)]
	}
	return string(text)
}

// changed returns a sequence with a few changes of the kinds that genomes and their assemblies have.
func changed(random *rand.Rand, s string) string {
	for range random.IntN(5) {
		from := random.IntN(len(s) + 1)
		to := min(len(s), from+random.IntN(150))
		before, piece, after := s[:from], s[from:to], s[to:]
		s = before + []string{
			bases(random, 1) + piece[min(1, len(piece)):],
			bases(random, 1+random.IntN(90)) + piece,
			"",
			otherStrand(piece),
			piece + piece,
			piece + otherStrand(piece), // a palindrome
			strings.Repeat(bases(random, 1+random.IntN(3)), 40) + piece,
			"N" + piece,
			"\n" + piece + "\n", // a contig, often too short for a k-mer
		}[random.IntN(9)] + after
	}
	return s
}

// shredded returns pieces of a sequence in any order and on either strand, as reads and graphs bring them.
func shredded(random *rand.Rand, s string, k int) (reads string) {
	for _, i := range random.Perm(len(s) / 3) {
		read := s[3*i : min(len(s), 3*i+k+random.IntN(5))]
		reads += []string{read, otherStrand(read)}[random.IntN(2)] + "\n"
	}
	return reads
}

// family returns relatives of an ancestor, each a clean stream.
func family(random *rand.Rand, members, length, k int) []string {
	documents := []string{bases(random, length)}
	for len(documents) < members {
		documents = append(documents, changed(random, documents[random.IntN(len(documents))]))
	}
	for i, document := range documents {
		if random.IntN(6) == 0 && length < 1000 {
			document = shredded(random, document, k)
		}
		documents[i] = document + "\n"
	}
	return documents
}

func build(t testing.TB, documents []string, k, chunk int) []byte {
	builder := exact.NewBuilder(kernels, k, 0)
	for _, document := range documents {
		for piece := range slices.Chunk([]byte(document), chunk) {
			_, err := builder.Write(piece)
			must(t, err)
		}
		must(t, builder.EndDocument())
	}
	data, _ := builder.Finish(exact.Label{})
	return data
}

// checkQuery compares a query's counts, and the k-mers that each cell is said to hold, with those of plain sets.
func checkQuery(t *testing.T, block *exact.Block, sets []map[string]int, all map[string]int, text string, k int) {
	var query exact.Query
	query.Set(kernels, []byte(text), k)
	kmers, matcher, anywhere := kmersOf(text, k), &exact.Matcher{Kernels: kernels}, 0
	for _, kmer := range kmers {
		anywhere += min(all[kmer], 1)
	}
	for _, need := range []int{anywhere + 1, anywhere} {
		if enough, err := matcher.Match(block, &query, need); err != nil || enough != (need == anywhere) || query.Total != len(kmers) {
			t.Fatalf("the block has %d of the %d k-mers of %q, but for %d of %d Match gives %t, %v", anywhere, len(kmers), text, need, query.Total, enough, err)
		}
	}
	counts, most, err := matcher.Counts()
	must(t, err)
	for cell, set := range sets {
		want, held := 0, 0
		for _, kmer := range kmers {
			want += min(set[kmer], 1)
		}
		for stretch := range matcher.Held(cell) {
			held += stretch.Terms
		}
		if int(counts[cell]) != want || held != want || most != slices.Max(counts[:len(sets)]) {
			t.Fatalf("cell %d has %d k-mers of %q, but is given %d, and %d in stretches; the most is %d", cell, want, text, counts[cell], held, most)
		}
	}
}

func checkFamily(t *testing.T, random *rand.Rand, documents []string, k int) {
	data := build(t, documents, k, 1<<20)
	if !bytes.Equal(data, build(t, documents, k, 1+random.IntN(100))) {
		t.Error("the block depends on where its input was cut")
	}
	block, err := exact.Open(data, k, len(documents))
	must(t, err)
	must(t, block.Check())

	sets, all := make([]map[string]int, len(documents)), map[string]int{}
	for cell, document := range documents {
		sets[cell] = map[string]int{}
		for _, kmer := range kmersOf(document, k) {
			sets[cell][kmer], all[kmer] = 1, 1
		}
		var text strings.Builder
		if must(t, block.WriteCell(&text, cell)); !maps.Equal(countsOf(kmersOf(text.String(), k)), sets[cell]) {
			t.Fatalf("cell %d does not spell each of its document's k-mers once", cell)
		}
	}
	var text strings.Builder
	if must(t, block.WriteAll(&text)); !maps.Equal(countsOf(kmersOf(text.String(), k)), all) || block.Parts().Kmers != int64(len(all)) {
		t.Fatal("the strings do not have each k-mer once")
	}

	// Strings that lie side by side spell k-mers that no document need have.
	queries := []string{strings.ReplaceAll(text.String(), "\n", ""), bases(random, 200), ""}
	for range 6 {
		query := changed(random, documents[random.IntN(len(documents))])
		queries = append(queries, query, otherStrand(query[random.IntN(len(query)+1):]))
	}
	for _, query := range queries {
		checkQuery(t, block, sets, all, query, k)
	}
}

func TestBlocksAgreeWithPlainSetsAtEveryK(t *testing.T) {
	for k := 11; k <= 64; k++ {
		for seed := range uint64(3) {
			random := rand.New(rand.NewPCG(uint64(k), seed))
			checkFamily(t, random, family(random, 1+random.IntN(12), random.IntN(700), k), k)
		}
	}
}

func TestWideAndLongBlocksAgreeWithPlainSets(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	checkFamily(t, random, family(random, 600, 150, 31), 31)  // steps of two bytes
	checkFamily(t, random, family(random, 2, 70_000, 32), 32) // runs of several pieces
}

func TestReadsTakeLittleMoreRoomThanTheirGenome(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 3))
	genome := bases(random, 6000)
	var reads strings.Builder
	for _, start := range random.Perm(len(genome) - 31) {
		reads.WriteString(genome[start:start+32] + "\n")
	}
	if whole, pieces := build(t, []string{genome}, 31, 1<<20), build(t, []string{reads.String()}, 31, 1<<20); len(pieces) > len(whole)*11/10 {
		t.Errorf("the genome takes %d bytes, and its reads %d", len(whole), len(pieces))
	}
}

// FuzzBlock changes bytes of a sound block: three bytes of damage name a place and what to put there.
// Nothing may panic, every error is one of damage, and a block that passes Check gives none.
func FuzzBlock(f *testing.F) {
	ks, random := []int{11, 31, 64}, rand.New(rand.NewPCG(1, 4))
	documents := family(random, 5, 400, 31)
	var originals [][]byte
	for i, k := range ks {
		originals = append(originals, build(f, documents, k, 1<<20))
		for place := 0; place < len(originals[i]); place += 29 {
			f.Add(uint8(i), []byte{byte(place), byte(place >> 8), 0xe3})
		}
	}
	f.Fuzz(func(t *testing.T, original uint8, damage []byte) {
		k, data := ks[int(original)%len(ks)], bytes.Clone(originals[int(original)%len(ks)])
		for d := range slices.Chunk(damage[:len(damage)/3*3], 3) {
			data[(int(d[0])+int(d[1])<<8)%len(data)] = d[2]
		}
		block, err := exact.Open(data, k, len(documents))
		faults := []error{err}
		if err == nil {
			faults = useAll(block, documents, k)
			if err := errors.Join(faults...); err != nil && block.Check() == nil {
				t.Errorf("Check passed, but then: %v", err)
			}
		}
		for _, err := range faults {
			if err != nil && !errors.Is(err, format.ErrDamaged) {
				t.Errorf("%v does not say that the index is damaged", err)
			}
		}
	})
}

func useAll(block *exact.Block, documents []string, k int) []error {
	faults, matcher := []error{block.Check(), block.WriteAll(io.Discard)}, &exact.Matcher{Kernels: kernels}
	var query exact.Query
	for cell, document := range documents {
		query.Set(kernels, []byte(document+otherStrand(document)), k)
		enough, err := matcher.Match(block, &query, 0)
		if enough {
			if _, _, err = matcher.Counts(); err == nil {
				_ = slices.Collect(matcher.Held(cell))
			}
		}
		faults = append(faults, err, block.WriteCell(io.Discard, cell))
	}
	return faults
}
