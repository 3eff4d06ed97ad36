package main

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"

	"github.com/rambo/rambo/bench/internal/process"
	"github.com/rambo/rambo/bench/internal/workload"
)

// planner holds the planner to its promises: sizes, error rates, skewed collections, read sets and size limits.
type planner struct {
	Rates       []plannedRate `json:"rates"`
	GiantShare  float64       `json:"giant_share"`  // of terms, against those of the other documents
	GiantGrowth float64       `json:"giant_growth"` // of the file
	GenomeBytes int64         `json:"genome_bytes"`
	ReadsBytes  int64         `json:"read_set_bytes"`
	Smallest    string        `json:"smallest_size"` // what the refusal of a tiny --max-size offered
	AtSmallest  outcome       `json:"at_smallest"`
}

type plannedRate struct {
	Workload  string  `json:"workload"`
	Asked     float64 `json:"asked"`
	Measured  float64 `json:"measured"`
	Predicted int64   `json:"predicted_bytes"`
	Bytes     int64   `json:"bytes"`
}

func (m *planner) measure(l *lab) {
	m.rates(l)
	m.giants(l)
	m.readSet(l)
	m.tooSmall(l)
}

func (m *planner) rates(l *lab) {
	const unrelated = 20_000
	rng := seeded(1)
	var kmers []byte
	for i := range unrelated {
		kmers = append(kmers, workload.Record(strconv.Itoa(i), workload.RandomDNA(rng, workload.K))...)
	}
	queries := writeFile(l.scratch("unrelated.fa"), kmers)
	for _, r := range []plannedRate{{Workload: "genomes", Asked: 1e-2}, {Workload: "strains", Asked: 1e-4}, {Workload: "many", Asked: 1e-6}} {
		c, flag := l.reference(r.Workload), fmt.Sprint("--fpr=", r.Asked)
		r.Predicted = parseJSON[info](l.output(l.ctl("plan", "--json", "--list", c.List(), flag))).Size
		x := l.build(l.ours(flag, flag), c)
		r.Bytes = x.Bytes
		_, found := l.runWithStats(l.query(x, queries))
		r.Measured = float64(found.Hits) / unrelated / float64(references[r.Workload].Docs)
		m.Rates = append(m.Rates, r)
	}
}

// info is the part of plan --json and inspect --json that the benchmarks read.
type info struct {
	Size      int64    `json:"size"`
	StopWords []string `json:"stop_words"`
}

func (m *planner) giants(l *lab) {
	many, rng := l.reference("many"), seeded(2)
	paths := must(many.Paths())
	others := countTerms(paths)
	var giants []string
	for i := range 5 {
		name := fmt.Sprint("giant", i)
		giants = append(giants, writeFile(l.scratch(name+".fa"), workload.Record(name, workload.RandomDNA(rng, 1000*references["many"].Length))))
	}
	m.GiantShare = ratio(countTerms(giants), others)
	m.GiantGrowth = ratio(l.build(l.auto(), l.listed("giants", slices.Concat(paths, giants)...)).Bytes, l.kept(l.auto(), many).Bytes) - 1
}

// countTerms estimates the k-mers in generated documents, which have 80 bases a line and next to no repeats.
func countTerms(paths []string) (terms int64) {
	for _, path := range paths {
		terms += sizeOf(path)*80/81 - workload.K
	}
	return terms
}

func (m *planner) readSet(l *lab) {
	const length, readLength, depth = 2_000_000, 150, 30
	rng := seeded(3)
	genome := workload.RandomDNA(rng, length)
	var reads []byte
	for i := range depth * length / readLength {
		at := rng.IntN(length - readLength)
		reads = append(reads, workload.Record(strconv.Itoa(i), genome[at:at+readLength])...)
	}
	m.GenomeBytes = l.build(l.auto(), l.listed("genome", writeFile(l.scratch("genome.fa"), workload.Record("genome", genome)))).Bytes
	m.ReadsBytes = l.build(l.auto(), l.listed("reads", writeFile(l.scratch("reads.fa"), reads))).Bytes
}

var offeredSize = regexp.MustCompile(`smallest useful size is (\d+) bytes`)

func (m *planner) tooSmall(l *lab) {
	c := l.generate(smallDocuments(4096))
	_, _, err := l.ctl("plan", "--list", c.List(), "--max-size", "1M").Run(l.ctx, l.wrapper)
	refusal, refused := errors.AsType[*process.ExitError](err)
	if !refused || !offeredSize.MatchString(refusal.Stderr) {
		check(errors.Join(errors.New("--max-size 1M was not refused with a size that works"), err))
	}
	m.Smallest = offeredSize.FindStringSubmatch(refusal.Stderr)[1]
	m.AtSmallest = l.evaluate(l.build(l.ours("smallest", "--max-size", m.Smallest), c), c, querySets...)
}

func (m *planner) report(p *page) {
	for _, r := range m.Rates {
		what := fmt.Sprintf("%s at `--fpr %g`: ", r.Workload, r.Asked)
		p.atMost("planner", what+"error of `plan`'s size", 100*math.Abs(ratio(r.Predicted, r.Bytes)-1), 5, "%")
		p.atMost("planner", what+"measured rate against it", r.Measured/r.Asked, 2, "×")
	}
	p.atMost("planner", "many with five documents 1,000 times the median: growth against their share of terms", m.GiantGrowth/m.GiantShare, 2, "×")
	p.atMost("planner", "30-fold reads of a 2 Mbp genome: difference from the genome's size", 100*math.Abs(ratio(m.ReadsBytes, m.GenomeBytes)-1), 10, "%")
	p.row("smallest", "Bytes offered|"+outcomeColumns, append([]string{m.Smallest}, m.AtSmallest.cells()...)...)
}
