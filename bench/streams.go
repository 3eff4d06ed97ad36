package main

import (
	"bytes"
	"fmt"
	"os"

	"github.com/rambo/rambo/bench/internal/process"
	"github.com/rambo/rambo/bench/internal/workload"
)

// streams checks that neither the number nor the length of queries is limited by memory.
type streams struct {
	Runs []stream `json:"runs"` // of ever more reads, and then of one genome
}

type stream struct {
	Label string        `json:"label"`
	Usage process.Usage `json:"usage"`
	Stats stats         `json:"stats"`
}

func (m *streams) measure(l *lab) {
	c := l.reference("genomes")
	x, reads := l.kept(l.auto(), c), must(c.Queries("reads", 0))
	warm(x.path)
	m.add(l, "10,000 reads", l.query(x, must(c.Queries("reads", reads.Count/10)).Path))
	for _, times := range []int{1, 10, 100} {
		path := writeFile(l.scratch("reads.fa"), bytes.Repeat(must(os.ReadFile(reads.Path)), times))
		m.add(l, count(times*reads.Count)+" reads", l.query(x, path))
	}

	const length = 5_000_000
	genome := writeFile(l.scratch("whole.fa"), workload.Record("whole", workload.RandomDNA(seeded(5), length)))
	m.add(l, "A 5 Mbp genome", l.query(l.build(l.auto(), l.listed("with-genome", append(must(c.Paths()), genome)...)), genome))
	want := fmt.Appendf(nil, "\nwhole\twhole\t%d\t%[1]d\t", length-workload.K+1)
	l.expect(bytes.Contains(must(os.ReadFile(l.hits())), want), "a 5 Mbp genome does not match itself with exact counts")
}

func (m *streams) add(l *lab, label string, c process.Command) {
	usage, stats := l.runWithStats(c)
	m.Runs = append(m.Runs, stream{label, usage, stats})
}

func (m *streams) report(p *page) {
	for _, s := range m.Runs {
		p.row("streams", "Queries|Time, s|CPU, s|Peak heap, MB", s.Label, num(s.Usage.Wall), num(s.Usage.CPU), mb(s.Stats.PeakHeap))
	}
	few, usual, tenfold, most := m.Runs[0], m.Runs[1], m.Runs[2], m.Runs[3]
	p.atMost("scale", "Heap for ten million reads against ten thousand", ratio(most.Stats.PeakHeap, few.Stats.PeakHeap), 1, "×")
	p.atMost("scale", "Ten times the reads: time", tenfold.Usage.Wall/usual.Usage.Wall, 10, "×")
}
