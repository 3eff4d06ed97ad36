package main

import (
	"github.com/rambo/rambo/bench/internal/process"
	"github.com/rambo/rambo/bench/internal/workload"
)

// tenfold builds the genomes workload, and one with ten times its documents.
type tenfold struct {
	Costs [2]cost          `json:"costs"`
	Reads [2]process.Usage `json:"reads"`
}

func (m *tenfold) measure(l *lab) {
	spec := references["genomes"]
	spec.Docs *= 10
	spec.Name = "genomes, ten times the documents"
	for i, c := range []workload.Collection{l.reference("genomes"), must(spec.Generate(l.scratch("data")))} {
		x := l.build(l.ours(c.Name), c)
		warm(x.path)
		m.Costs[i], m.Reads[i] = x.cost, l.fastest(l.query(x, must(c.Queries("reads", 0)).Path))
	}
}

func (m *tenfold) report(p *page) {
	usual, large := m.Costs[0], m.Costs[1]
	p.row("builds", costColumns, large.cells()...)
	p.atMost("scale", "Ten times the documents: build time", large.Build.Wall/usual.Build.Wall, 10, "×")
	p.atMost("scale", "Ten times the documents: build memory", ratio(large.Build.PeakBytes, usual.Build.PeakBytes), 10, "×")
	p.atMost("scale", "Ten times the documents: time for the reads", m.Reads[1].Wall/m.Reads[0].Wall, 10, "×")
}
