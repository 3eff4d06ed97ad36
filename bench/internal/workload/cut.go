package workload

import (
	"bytes"
	"cmp"
	"fmt"
	"math/rand/v2"
)

// The sets of queries that are cut from a collection's documents.
const (
	Kmers = "kmers"
	Reads = "reads"
	Genes = "genes"
)

// The sets that are searched at a low threshold.
const (
	ReadsAtHalf  = "reads-0.5"
	ReadsAtThird = "reads-0.3"
	LongReads    = "long-reads"
)

// LooseSets lists the sets that CutLoose writes.
var LooseSets = []string{ReadsAtHalf, ReadsAtThird, LongReads}

// Threshold returns the percent of a query's k-mers that a document must hold to be a hit in a set.
func Threshold(set string) int {
	return cmp.Or(map[string]int{ReadsAtHalf: 50, ReadsAtThird: 30, LongReads: 10}[set], UsualThreshold)
}

const (
	readLength     = 150
	readErrorRate  = 0.002
	geneLength     = 1000
	longReadLength = 10_000
)

// Cut is the source of a collection of plain FASTA files that exist, with queries cut from them.
// There are twice as many single k-mers as reads, and a tenth as many genes.
func Cut(paths []string, reads int, seed uint64) Source {
	return newCutter(rand.New(rand.NewPCG(seed, 2)), len(paths), reads).from(paths)
}

// CutLoose is like Cut for the sets of a low threshold: short reads, and a fiftieth as many long ones with 5% errors.
func CutLoose(paths []string, reads int) Source {
	return cutter{Seeded(7), len(paths), []*querySet{
		{name: ReadsAtHalf, length: readLength, count: reads, errorRate: readErrorRate},
		{name: ReadsAtThird, length: readLength, count: reads, errorRate: readErrorRate},
		{name: LongReads, length: longReadLength, count: reads / 50, errorRate: 0.05},
	}}.from(paths)
}

func (c cutter) from(paths []string) Source {
	return func(to Collection) ([]string, error) {
		for d, path := range paths {
			parts, err := contigs(path)
			if err != nil {
				return nil, err
			}
			genome := bytes.Join(parts, nil)
			if len(genome) <= geneLength {
				return nil, fmt.Errorf("%s is not a plain FASTA file of more than %d bases", path, geneLength)
			}
			c.cut(d, genome)
		}
		return paths, c.write(to)
	}
}

// A cutter takes queries evenly from a collection's documents.
type cutter struct {
	rng       *rand.Rand
	documents int
	sets      []*querySet
}

type querySet struct {
	name          string
	length, count int
	errorRate     float64
	records       [][]byte
}

func newCutter(rng *rand.Rand, documents, reads int) cutter {
	return cutter{rng, documents, []*querySet{
		{name: Kmers, length: K, count: 2 * reads},
		{name: Reads, length: readLength, count: reads, errorRate: readErrorRate},
		{name: Genes, length: geneLength, count: reads / 10, errorRate: 0.001},
	}}
}

// cut adds document d's share of each set, in pairs: one query from its genome, one found nowhere.
func (c cutter) cut(d int, genome []byte) {
	for _, s := range c.sets {
		length := min(s.length, len(genome)-1)
		for i := d * s.count / 2 / c.documents; i < (d+1)*s.count/2/c.documents; i++ {
			at := c.rng.IntN(len(genome) - length)
			present := mutate(c.rng, genome[at:at+length], s.errorRate)
			s.records = append(s.records,
				fmt.Appendf(nil, ">p%d\n%s\n", i, present),
				fmt.Appendf(nil, ">n%d\n%s\n", i, RandomDNA(c.rng, length)))
		}
	}
}

func (c cutter) write(to Collection) error {
	for _, s := range c.sets {
		// Neighbouring queries must not come from one document, whose rows would still be in cache.
		c.rng.Shuffle(len(s.records), func(i, j int) { s.records[i], s.records[j] = s.records[j], s.records[i] })
		if err := to.WriteQueries(s.name, bytes.Join(s.records, nil)); err != nil {
			return err
		}
	}
	return nil
}
