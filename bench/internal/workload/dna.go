package workload

import (
	"bytes"
	"fmt"
	"iter"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
)

const bases = "ACGT"

// Seeded returns a generator that always gives the same numbers for a seed.
func Seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 1)) }

// RandomDNA returns n random bases.
func RandomDNA(rng *rand.Rand, n int) []byte {
	seq := make([]byte, n)
	var bits uint64
	for i := range seq {
		if i%32 == 0 {
			bits = rng.Uint64()
		}
		seq[i] = bases[bits&3]
		bits >>= 2
	}
	return seq
}

// RandomRecords returns FASTA records of random DNA, named by their numbers from 0.
func RandomRecords(rng *rand.Rand, count, length int) [][]byte {
	records := make([][]byte, count)
	for i := range records {
		records[i] = Record(strconv.Itoa(i), RandomDNA(rng, length))
	}
	return records
}

// mutate returns a copy of seq with each base substituted with the given probability.
func mutate(rng *rand.Rand, seq []byte, rate float64) []byte {
	out := slices.Clone(seq)
	if rate == 0 {
		return out
	}
	for i := int(rng.ExpFloat64() / rate); i < len(out); i += 1 + int(rng.ExpFloat64()/rate) {
		out[i] = substitute(rng, out[i])
	}
	return out
}

func substitute(rng *rand.Rand, base byte) byte {
	return bases[(strings.IndexByte(bases, base)+1+rng.IntN(3))%4]
}

// eitherStrand turns seq into its reverse complement, in place, half of the time.
func eitherStrand(rng *rand.Rand, seq []byte) []byte {
	if rng.IntN(2) == 0 {
		slices.Reverse(seq)
		for i, base := range seq {
			seq[i] = bases[3-strings.IndexByte(bases, base)]
		}
	}
	return seq
}

// Record returns a FASTA record with 80 bases a line.
func Record(name string, seq []byte) []byte {
	out := fmt.Appendf(make([]byte, 0, len(seq)+len(seq)/80+32), ">%s\n", name)
	for line := range slices.Chunk(seq, 80) {
		out = append(append(out, line...), '\n')
	}
	return out
}

// Records yields the name and the sequence, line ends included, of each record of FASTA text.
func Records(text []byte) iter.Seq2[string, []byte] {
	return func(yield func(string, []byte) bool) {
		for record := range bytes.SplitSeq(bytes.TrimPrefix(text, []byte(">")), []byte("\n>")) {
			header, seq, _ := bytes.Cut(record, []byte("\n"))
			if words := bytes.Fields(header); len(words) > 0 && !yield(string(words[0]), seq) {
				return
			}
		}
	}
}

// contigs returns the records of a plain FASTA file, in capitals and with nothing but bases.
func contigs(path string) (all [][]byte, err error) {
	text, err := os.ReadFile(path)
	for _, seq := range Records(text) {
		all = append(all, slices.DeleteFunc(bytes.ToUpper(seq), notBase))
	}
	return all, err
}

func notBase(c byte) bool { return !isBase[c] }

var isBase = [256]bool{'A': true, 'C': true, 'G': true, 'T': true}
