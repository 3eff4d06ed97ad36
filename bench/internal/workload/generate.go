package workload

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
)

const (
	geneLength = 1000
	mobilePool = 2000 // genes that move between families
)

// A Spec describes a generated collection. With no families the documents are unrelated, so a query matches at most
// one. Otherwise they are strains of families with Zipf-like sizes, 0.1-1% away from their ancestor. Each has lost a
// stretch and gained a few mobile genes, so a query matches anything from one document to thousands.
type Spec struct {
	Name     string
	Docs     int
	First    int // the number in the first document's name
	Length   int // the median; lengths are log-normal, sigma 0.5
	Families int
	Reads    int // there are twice as many single k-mers, and a tenth as many genes
	Seed     uint64
}

type querySet struct {
	name          string
	length, count int
	errorRate     float64
	records       [][]byte
}

// Generate writes the collection into a folder under root, unless it is there already.
func (s Spec) Generate(root string) (Collection, error) {
	c := Collection{s.Name, filepath.Join(root, s.Name)}
	if c.Complete() {
		return c, nil
	}
	rng := rand.New(rand.NewPCG(s.Seed, 0))
	ancestors := make([][]byte, s.Families)
	for i := range ancestors {
		ancestors[i] = Genome(rng, s.Length)
	}
	mobile := RandomDNA(rng, mobilePool*geneLength)
	sets := []*querySet{
		{name: "kmers", length: K, count: 2 * s.Reads},
		{name: "reads", length: 150, count: s.Reads, errorRate: 0.002},
		{name: "genes", length: geneLength, count: s.Reads / 10, errorRate: 0.001},
	}
	paths := make([]string, s.Docs)
	for d := range paths {
		var seq []byte
		if s.Families == 0 {
			seq = Genome(rng, s.Length)
		} else {
			seq = strain(rng, ancestors[zipf(rng, s.Families)], mobile)
		}
		name := fmt.Sprintf("d%06d", s.First+d)
		var err error
		if paths[d], err = c.WriteDocument(name, Record(name, seq)); err != nil {
			return c, err
		}
		for _, set := range sets {
			set.draw(rng, seq, d*set.count/2/s.Docs, (d+1)*set.count/2/s.Docs)
		}
	}
	for _, set := range sets {
		// Neighbouring queries must not come from one document, whose rows would still be in cache.
		rng.Shuffle(len(set.records), func(i, j int) { set.records[i], set.records[j] = set.records[j], set.records[i] })
		if err := c.WriteQueries(set.name, bytes.Join(set.records, nil)); err != nil {
			return c, err
		}
	}
	return c, c.WriteList(paths)
}

// draw adds pairs of queries: one cut from seq, one found nowhere.
func (s *querySet) draw(rng *rand.Rand, seq []byte, from, to int) {
	for i := from; i < to; i++ {
		at := rng.IntN(len(seq) - s.length)
		present := mutate(rng, seq[at:at+s.length], s.errorRate)
		s.records = append(s.records,
			fmt.Appendf(nil, ">p%d\n%s\n", i, present),
			fmt.Appendf(nil, ">n%d\n%s\n", i, RandomDNA(rng, s.length)))
	}
}

// WriteDocument stores FASTA text as a document and returns its path.
func (c Collection) WriteDocument(name string, text []byte) (string, error) {
	path := filepath.Join(c.Dir, "docs", name+".fa")
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return "", err
	}
	return path, os.WriteFile(path, text, 0o644)
}

// WriteQueries stores FASTA text as a set of queries.
func (c Collection) WriteQueries(set string, text []byte) error {
	return os.WriteFile(filepath.Join(c.Dir, set+".fa"), text, 0o644)
}

// Genome returns a random sequence whose length is log-normal around median.
func Genome(rng *rand.Rand, median int) []byte {
	return RandomDNA(rng, max(2*geneLength, int(float64(median)*math.Exp(0.5*rng.NormFloat64()))))
}

func strain(rng *rand.Rand, ancestor, mobile []byte) []byte {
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

// RandomDNA returns n random bases.
func RandomDNA(rng *rand.Rand, n int) []byte {
	seq := make([]byte, n)
	var bits uint64
	for i := range seq {
		if i%32 == 0 {
			bits = rng.Uint64()
		}
		seq[i] = "ACGT"[bits&3]
		bits >>= 2
	}
	return seq
}

// mutate returns a copy of seq with each base substituted with the given probability.
func mutate(rng *rand.Rand, seq []byte, rate float64) []byte {
	out := slices.Clone(seq)
	if rate == 0 {
		return out
	}
	for i := int(rng.ExpFloat64() / rate); i < len(out); i += 1 + int(rng.ExpFloat64()/rate) {
		out[i] = "ACGT"[(bytes.IndexByte([]byte("ACGT"), out[i])+1+rng.IntN(3))%4]
	}
	return out
}

// Record returns a FASTA record with 80 bases a line.
func Record(name string, seq []byte) []byte {
	out := fmt.Appendf(make([]byte, 0, len(seq)+len(seq)/80+32), ">%s\n", name)
	for line := range slices.Chunk(seq, 80) {
		out = append(append(out, line...), '\n')
	}
	return out
}
