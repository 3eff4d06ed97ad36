package workload

import (
	"math"
	"math/rand/v2"
	"slices"
)

const mobilePool = 2000 // genes that move between families

// A Spec describes a generated collection.
type Spec struct {
	Docs   int
	Length int
	Groups int // families for Scatter, species for Evolve
	Reads  int // there are twice as many single k-mers, and a tenth as many genes
	Seed   uint64
}

// Scatter is the source of documents whose lengths are log-normal around Length, with a sigma of 0.5.
// With no families they are unrelated, so a query matches at most one. Otherwise they are strains of families with
// Zipf-like sizes, 0.1-1% away from their ancestor. Each has lost a stretch and gained a few mobile genes, so a query
// matches anything from one document to thousands.
func Scatter(s Spec) Source {
	return func(c Collection) (paths []string, err error) {
		rng := rand.New(rand.NewPCG(s.Seed, 0))
		ancestors := make([][]byte, s.Groups)
		for i := range ancestors {
			ancestors[i] = randomGenome(rng, s.Length)
		}
		mobile, queries := RandomDNA(rng, mobilePool*geneLength), newCutter(rng, s.Docs, s.Reads)
		paths = make([]string, s.Docs)
		for d := range paths {
			var seq []byte
			if s.Groups == 0 {
				seq = randomGenome(rng, s.Length)
			} else {
				seq = descendant(rng, ancestors[zipf(rng, s.Groups)], mobile)
			}
			name := numbered(d)
			if paths[d], err = c.WriteDocument(name, Record(name, seq)); err != nil {
				return nil, err
			}
			queries.cut(d, seq)
		}
		return paths, queries.write(c)
	}
}

func randomGenome(rng *rand.Rand, median int) []byte {
	return RandomDNA(rng, max(2*geneLength, int(float64(median)*math.Exp(0.5*rng.NormFloat64()))))
}

func descendant(rng *rand.Rand, ancestor, mobile []byte) []byte {
	seq := mutate(rng, ancestor, 0.001+0.009*rng.Float64())
	lost := rng.IntN(len(seq) / 10)
	from := rng.IntN(len(seq) - lost)
	seq = slices.Delete(seq, from, from+lost)
	for range 1 + len(seq)/50_000 {
		at := zipf(rng, mobilePool) * geneLength
		seq = append(seq, mobile[at:at+geneLength]...)
	}
	return seq
}

func zipf(rng *rand.Rand, n int) int { return int(math.Pow(float64(n+1), rng.Float64())) - 1 }
